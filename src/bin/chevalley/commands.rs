//! Each command: read, call the library, write.

use chevalley::{Group, Options, Report, Solution, System};
use clap::CommandFactory;

use crate::arguments::{Arguments, Command, Invariants, Running, Solve};
use crate::failure::{Failure, Result};
use crate::output::Output;
use crate::{input, progress};

/// The significant digits of the text output, unless `--digits` is given.
const TEXT_DIGITS: usize = 10;

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Solve(arguments) => solve(&arguments, chevalley::solve),
        Command::Invariants(arguments) => invariants(&arguments),
        Command::Completions { shell } => Output::open(None, &[])?.write(|out| {
            // The generator panics when a write fails, which a buffer never does.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "chevalley", &mut script);
            out.write_all(&script)
        }),
    }
}

/// Starts the threads, which serve reading and printing too.
fn start(running: &Running) -> Result<Options> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(running.threads.unwrap_or(0));
    (pool.use_current_thread().build_global())
        .map_err(|error| Failure::Other(format!("cannot start the threads: {error}")))?;
    Ok(Options::new().seed(running.seed))
}

fn solve(
    arguments: &Solve,
    job: fn(&System, &Options) -> chevalley::Result<Solution>,
) -> Result<()> {
    let Solve { problem, destination, plot, digits, .. } = arguments;
    let options = start(&arguments.running)?
        .digits(digits.unwrap_or(Options::DEFAULT_DIGITS))
        .real_only(arguments.real)
        .regular_only(arguments.regular)
        .full(arguments.full)
        .full_limit(arguments.full_limit)
        .method(arguments.method.into());
    let options = arguments.eval.iter().fold(options, Options::evaluate);
    let (system, text) = input::system(&problem.source, problem.group.as_deref())?;
    let (file, path) = (problem.source.file.as_deref(), destination.output.as_deref());
    let output = Output::open(path, &[file])?;
    let picture =
        plot.as_deref().map(|plot| Output::open(Some(plot), &[file, path])).transpose()?;

    let solution = text.explain(progress::watch(options, |options| job(&system, options)))?;
    // The picture comes first, as a closed pipe ends the run; its failure must not lose the answer.
    let drawn = picture.map_or(Ok(()), |picture| picture.print(solution.plot()?));
    let report = Report::new(&solution, destination.format())
        .all_points(arguments.all)
        .shortened(digits.unwrap_or(TEXT_DIGITS));
    drawn.and(output.write(|out| report.write(out)))
}

fn invariants(Invariants { group, expand, destination }: &Invariants) -> Result<()> {
    let output = Output::open(destination.output.as_deref(), &[Some(group.as_ref())])?;
    output.print(group.parse::<Group>()?.export_invariants(destination.format(), *expand)?)
}

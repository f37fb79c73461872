//! The numerical engine: its growth, its threads and kernels, and its gain over the exact parts.

mod support;

use std::path::PathBuf;
use std::process::Command;

use clap::Parser;
use support::family::Family;
use support::run::{best, chevalley, instruction_sets, medians};
use support::{head, rounded, row};

#[derive(Parser)]
struct Arguments {
    /// Names like S4-degree-15 or harmonics-12
    #[arg(default_values = ["S4-degree-12", "S4-degree-15", "S4-degree-24", "harmonics-12"])]
    cases: Vec<String>,
    /// Compare one thread with two, and the portable kernels with each set of the processor
    #[arg(long)]
    parallel: bool,
    /// Compare with a solve that has the exact parts
    #[arg(long)]
    exact: bool,
    /// Seconds after which a run is stopped
    #[arg(long, default_value_t = 600.0)]
    limit: f64,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

struct Case {
    family: Family,
    file: PathBuf,
    limit: f64,
}

impl Case {
    fn solve(&self, threads: &str, options: &[&str]) -> Command {
        let mut command = chevalley();
        command.arg("solve").arg(&self.file).args(["--group", &self.family.group()]);
        command.args(["--format", "json", "--threads", threads]).args(options);
        command
    }

    fn with_kernels(&self, threads: &str, kernels: &str) -> Command {
        let mut command = self.solve(threads, &["--no-exact"]);
        command.env("CHEVALLEY_KERNELS", kernels);
        command
    }

    /// How many times as long the first takes as the second, in runs that take turns.
    fn ratio(&self, commands: [Command; 2]) -> String {
        medians(commands, self.limit)
            .map_or("–".into(), |[slow, fast]| format!("{}×", rounded(slow / fast)))
    }
}

fn main() {
    let (arguments, folder) = (Arguments::parse(), tempfile::tempdir().unwrap());
    let sets = Vec::from_iter(instruction_sets().into_iter().filter(|set| *set != "ifma"));
    let mut titles = vec!["case", "orbits", "time, s", "ms per orbit", "memory, MB"];
    if arguments.parallel {
        titles.extend([&["two threads"], &sets[..]].concat());
    }
    titles.extend(arguments.exact.then_some("with exact parts"));
    head(&titles);
    for name in &arguments.cases {
        let case = Case {
            family: name.parse().unwrap(),
            file: folder.path().join(name),
            limit: arguments.limit,
        };
        std::fs::write(&case.file, case.family.text()).unwrap();
        let Some(run) = best(&mut case.solve("2", &["--no-exact"]), case.limit) else {
            row(&[name.clone(), "–".into(), format!("> {}", case.limit)]);
            continue;
        };
        let orbits = run.orbit_count();
        let mut cells = vec![name.clone(), orbits.to_string(), rounded(run.seconds)];
        cells.extend([rounded(1000.0 * run.seconds / orbits as f64), run.memory()]);
        if arguments.parallel {
            cells.push(case.ratio(["1", "2"].map(|threads| case.with_kernels(threads, ""))));
            cells.extend(sets.iter().map(|set| {
                case.ratio(["portable", set].map(|kernels| case.with_kernels("2", kernels)))
            }));
        }
        if arguments.exact {
            cells.push(case.ratio([case.solve("2", &[]), case.solve("2", &["--no-exact"])]));
        }
        row(&cells);
    }
}

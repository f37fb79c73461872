//! Whole solves beside msolve, and how they scale. It prints the tables of `docs/performance.md`.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use chevalley::{Group, System};
use clap::Parser;
use support::family::Family;
use support::run::{best, chevalley, medians, msolve};
use support::{compared, head, rounded, row};

const CASES: &str = "B4-degree-12 S4-degree-6 S3-degree-9 harmonics-7 S6-degree-6 S4-degree-8 \
                     harmonics-9 S5-degree-9 noon-7";

#[derive(Parser)]
struct Arguments {
    /// Names like S4-degree-6, B4-degree-12, harmonics-9 or noon-7
    #[arg(default_values = CASES.split(' '))]
    cases: Vec<String>,
    /// The msolve binary to race
    #[arg(long)]
    msolve: Option<PathBuf>,
    /// Give msolve the system as written too, and not only the rewritten one
    #[arg(long)]
    as_written: bool,
    /// Measure only time, memory and the size of the output
    #[arg(long)]
    growth: bool,
    /// Measure --full beside a solve without the group
    #[arg(long)]
    full: bool,
    /// Seconds after which a run is stopped
    #[arg(long, default_value_t = 120.0)]
    limit: f64,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

struct Case {
    family: Family,
    system: System,
    file: PathBuf,
    limit: f64,
}

impl Case {
    /// Dense systems are given expanded, so that finding their structure is part of the time.
    fn new(name: &str, folder: &Path, limit: f64) -> Self {
        let (family, file): (Family, _) = (name.parse().unwrap(), folder.join(name));
        let system: System = family.text().parse().unwrap();
        let text = match family {
            Family::Dense { .. } => system.to_msolve().unwrap(),
            _ => family.text(),
        };
        fs::write(&file, text).unwrap();
        Self { family, system, file, limit }
    }

    /// h in msolve's format; `None` if the system is not invariant. It is in the catalogue's
    /// invariants, since msolve is many times slower on power sums.
    fn rewritten(&self) -> Option<String> {
        let group: Group = self.family.group().parse().unwrap();
        let h = group.rewrite(self.system.equations()).ok()?;
        let names = (1..=h.input_count()).map(|i| format!("y{i}"));
        Some(System::new(names, h).unwrap().to_msolve().unwrap())
    }

    fn solve(&self, threads: &str, options: &[&str]) -> Command {
        let mut command = chevalley();
        command.arg("solve").arg(&self.file).args(["--group", &self.family.group()]);
        command.args(["--format", "json", "--threads", threads]).args(options);
        command
    }

    /// Seconds for an exact parametrization and the real solutions, on two threads.
    fn msolve(&self, binary: &Path, text: &str, limit: f64) -> Option<f64> {
        let input = self.file.with_extension("ms");
        fs::write(&input, text).unwrap();
        Some(best(&mut msolve(binary, &input), limit)?.seconds)
    }

    /// [`Self::msolve`] with the variables forwards or backwards, whichever is faster.
    fn msolve_in_better_order(&self, binary: &Path, text: &str) -> Option<f64> {
        let (names, rest) = text.split_once('\n').unwrap();
        let reversed = Vec::from_iter(names.split(',').map(str::trim).rev()).join(",");
        let backwards = self.msolve(binary, &format!("{reversed}\n{rest}"), self.limit);
        let forwards = self.msolve(binary, text, backwards.unwrap_or(self.limit));
        backwards.into_iter().chain(forwards).reduce(f64::min)
    }

    fn race(&self, msolve: &Path, as_written: bool, ours: f64) -> Vec<String> {
        let on_h = self.rewritten().map(|h| self.msolve_in_better_order(msolve, &h));
        let f = as_written.then(|| self.system.to_msolve().unwrap());
        let on_f = f.map(|f| self.msolve(msolve, &f, self.limit));
        [on_h, on_f].map(|peer| compared(peer, ours, self.limit)).concat()
    }

    /// One parametrization of all points, with the group and without.
    fn full(&self) -> Vec<String> {
        let full = best(&mut self.solve("2", &["--real", "--full"]), self.limit);
        let Some(full) = full else { return vec!["–".into(), format!("> {}", self.limit)] };
        let mut plain = chevalley();
        plain.arg("solve").arg(&self.file).args(["--group", "1", "--real"]);
        let plain = best(plain.args(["--format", "json", "--threads", "2"]), self.limit);
        let (seconds, size) = (full.seconds, full.output_megabytes());
        let own =
            [full.count("solutions"), rounded(seconds), rounded(size), rounded(seconds / size)];
        [&own[..], &compared(Some(plain.map(|run| run.seconds)), seconds, self.limit)].concat()
    }

    /// The time for all complex orbits, and on one thread, as multiples of the usual time.
    fn variations(&self) -> [String; 2] {
        let runs =
            [self.solve("2", &["--real"]), self.solve("2", &[]), self.solve("1", &["--real"])];
        match medians(runs, self.limit) {
            Some([usual, others @ ..]) => others.map(|seconds| format!("{:.2}×", seconds / usual)),
            None => ["–".into(), "–".into()],
        }
    }
}

fn main() {
    let (arguments, folder) = (Arguments::parse(), tempfile::tempdir().unwrap());
    if arguments.full {
        head(&["case", "points", "time, s", "output, MB", "s per MB", "no group, s", "ratio"]);
        for name in &arguments.cases {
            let cells = Case::new(name, folder.path(), arguments.limit).full();
            row(&[vec![name.clone()], cells].concat());
        }
        return;
    }
    let mut titles = vec!["case", "orbits", "time, s", "memory, MB"];
    titles.extend(match arguments.growth {
        true => ["output, MB", "s per MB"],
        false => ["all complex", "one thread"],
    });
    if arguments.msolve.is_some() {
        titles.extend(["msolve on h, s", "ratio", "msolve on f, s", "ratio"]);
    }
    head(&titles);
    for name in &arguments.cases {
        let case = Case::new(name, folder.path(), arguments.limit);
        let run = best(&mut case.solve("2", &["--real"]), case.limit);
        let Some(run) = run else {
            row(&[name.clone(), "–".into(), format!("> {}", case.limit)]);
            continue;
        };
        let seconds = run.seconds;
        let mut cells = vec![name.clone(), run.count("orbits"), rounded(seconds), run.memory()];
        let size = run.output_megabytes();
        cells.extend(match arguments.growth {
            true => [rounded(size), rounded(seconds / size)],
            false => case.variations(),
        });
        if let Some(msolve) = &arguments.msolve {
            cells.extend(case.race(msolve, arguments.as_written, seconds));
        }
        row(&cells);
    }
}

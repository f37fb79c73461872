//! The composed solve beside solves of the expanded system, and the crossovers of the two engines.
//! It prints the tables of `docs/composable.md`.

mod support;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use chacha20::ChaCha8Rng;
use chacha20::rand_core::SeedableRng;
use chevalley::System;
use clap::Parser;
use support::family::dense_polynomial;
use support::run::{Measurement, best, chevalley, msolve};
use support::{head, rounded, row};

const PRIME: u64 = 1_073_741_827;
const MODULAR_CASES: &str = "3,3,3/2,2,2 5,5,5/2,2,2 4,4,4/3,3,3 3,3,3,3/2,2,2,2 7,7,7/2,2,2";
const RATIONAL_CASES: &str = "2,2,2/2,2,2 3,3,3/2,2,2 5,5,5/2,2,2";

#[derive(Parser)]
struct Arguments {
    /// The degrees of h and of g, as in 5,5,5/2,2,2
    cases: Vec<String>,
    /// The msolve binary to race
    #[arg(long)]
    msolve: Option<PathBuf>,
    /// Compare the engines instead
    #[arg(long)]
    engines: bool,
    /// Seconds after which a run is stopped
    #[arg(long, default_value_t = 15.0)]
    limit: f64,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

fn field_line(prime: Option<u64>) -> String {
    prime.map_or(String::new(), |prime| format!("field: {prime}\n"))
}

/// A random h∘g with the degrees that the case names.
fn composition(case: &str, prime: Option<u64>) -> String {
    let degrees = |list: &str| Vec::from_iter(list.split(',').map(|d| d.parse().unwrap()));
    let (h, g) = case.split_once('/').expect("a case looks like 5,5,5/2,2,2");
    let (h, g) = (degrees(h), degrees(g));
    let (mut text, mut random) = (field_line(prime), ChaCha8Rng::seed_from_u64(1));
    for (i, &degree) in g.iter().enumerate() {
        writeln!(
            text,
            "inner y{} = {}",
            i + 1,
            dense_polynomial('x', g.len(), degree, &mut random)
        )
        .unwrap();
    }
    h.iter().for_each(|&d| {
        writeln!(text, "{}", dense_polynomial('y', g.len(), d, &mut random)).unwrap()
    });
    text
}

/// n short sums of powers of linear forms: one of each of these degrees, and then linear ones.
fn powers(n: usize, degrees: &[usize], prime: Option<u64>) -> String {
    let (mut text, mut random) = (field_line(prime), ChaCha8Rng::seed_from_u64(1));
    for i in 0..n {
        let degree = degrees.get(i).unwrap_or(&1);
        let [a, b, c] = [(); 3].map(|()| dense_polynomial('x', n, 1, &mut random));
        writeln!(text, "({a})^{degree} + ({b})^{degree} = {c}").unwrap();
    }
    text
}

struct Runner<'a> {
    folder: &'a Path,
    limit: f64,
}

impl Runner<'_> {
    fn file(&self, text: &str) -> PathBuf {
        let path = self.folder.join("system");
        fs::write(&path, text).unwrap();
        path
    }

    fn solve(&self, text: &str, options: &[&str]) -> Option<Measurement> {
        let mut command = chevalley();
        command.arg("solve").arg(self.file(text)).args(["--group", "1", "--real"]);
        best(command.args(["--format", "json", "--threads", "2"]).args(options), self.limit)
    }

    fn msolve(&self, binary: &Path, text: &str) -> Option<Measurement> {
        best(&mut msolve(binary, &self.file(text)), self.limit)
    }

    /// A time in units of `unit` seconds.
    fn cell(&self, run: &Option<Measurement>, unit: f64) -> String {
        match run {
            Some(run) => rounded(run.seconds / unit),
            None => format!("> {}", rounded(self.limit / unit)),
        }
    }

    fn race(&self, case: &str, prime: Option<u64>, msolve: Option<&Path>) -> Vec<String> {
        let text = composition(case, prime);
        let mut cells = vec![case.replace('/', " over "), field_name(prime)];
        let Some(composed) = self.solve(&text, &[]) else {
            return [cells, vec!["–".into(), self.cell(&None, 1.0)]].concat();
        };
        let full = self.solve(&text, &["--full", "--full-limit", "1000000"]);
        let homotopy = self.solve(&text, &["--method", "homotopy"]);
        let expanded = text.parse::<System>().unwrap().to_msolve().unwrap();
        let plain = self.solve(&expanded, &[]);
        for other in plain.iter().chain(&homotopy) {
            assert_eq!(counts(other), counts(&composed));
        }
        cells.extend([solutions(&composed), rounded(composed.seconds), self.cell(&full, 1.0)]);
        cells.push(self.cell(&homotopy, 1.0));
        for peer in [plain].into_iter().chain(msolve.map(|binary| self.msolve(binary, &expanded))) {
            cells.extend([self.cell(&peer, 1.0), self.cell(&peer, composed.seconds)]);
        }
        cells
    }

    fn engines(&self, n: usize, degrees: &[usize], prime: Option<u64>) -> Vec<String> {
        let text = powers(n, degrees, prime);
        let runs = ["groebner", "homotopy", "auto"].map(|m| self.solve(&text, &["--method", m]));
        let count = runs.iter().flatten().next().map_or("–".into(), solutions);
        let listed = Vec::from_iter(degrees.iter().map(usize::to_string)).join(",");
        let cells = [listed, n.to_string(), field_name(prime), count];
        cells.into_iter().chain(runs.iter().map(|run| self.cell(run, 1.0))).collect()
    }
}

fn field_name(prime: Option<u64>) -> String {
    prime.map_or("Q", |_| "F_p").into()
}

fn counts(run: &Measurement) -> serde_json::Value {
    serde_json::from_slice::<serde_json::Value>(&run.output).unwrap()["counts"].take()
}

fn solutions(run: &Measurement) -> String {
    counts(run)["solutions"].as_str().unwrap().to_owned()
}

fn main() {
    let (arguments, folder) = (Arguments::parse(), tempfile::tempdir().unwrap());
    let runner = Runner { folder: folder.path(), limit: arguments.limit };
    if arguments.engines {
        head(&[
            "degrees",
            "variables",
            "field",
            "solutions",
            "groebner, s",
            "homotopy, s",
            "auto, s",
        ]);
        let modular: [(usize, &[usize]); 6] = [
            (3, &[8, 8, 8]),
            (2, &[30, 30]),
            (2, &[100, 100]),
            (6, &[6, 6]),
            (8, &[8, 3]),
            (10, &[10]),
        ];
        modular.iter().for_each(|(n, degrees)| row(&runner.engines(*n, degrees, Some(PRIME))));
        let rational: [(usize, &[usize]); 3] = [(2, &[12, 12]), (6, &[6, 6]), (10, &[10])];
        rational.iter().for_each(|(n, degrees)| row(&runner.engines(*n, degrees, None)));
        return;
    }
    let mut titles = vec!["degrees of h over g", "field", "C·D", "composed, s", "with --full, s"];
    titles.extend(["homotopy, s", "expanded f, s", "ratio"]);
    titles.extend(arguments.msolve.iter().flat_map(|_| ["msolve on f, s", "ratio"]));
    head(&titles);
    for (prime, defaults) in [(Some(PRIME), MODULAR_CASES), (None, RATIONAL_CASES)] {
        let defaults = defaults.split(' ').filter(|_| arguments.cases.is_empty());
        for case in arguments.cases.iter().map(String::as_str).chain(defaults) {
            row(&runner.race(case, prime, arguments.msolve.as_deref()));
        }
    }
}

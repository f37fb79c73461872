//! Classical systems as they stand, without a group, beside msolve. It prints the tables of
//! `docs/performance.md`.

mod support;

use std::fs;
use std::path::PathBuf;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::SeedableRng;
use chevalley::System;
use clap::Parser;
use support::family::{Family, dense_polynomial};
use support::run::{best, chevalley, msolve};
use support::{compared, head, rounded, row};

const CASES: &str = "cyclic-6 cyclic-7 eco-11 katsura-8 katsura-9 reimer-6 noon-5 dense-3-6";

#[derive(Parser)]
struct Arguments {
    /// Names like katsura-8, or dense-3-6 for three equations of degree 6
    #[arg(default_values = CASES.split(' '))]
    cases: Vec<String>,
    /// The msolve binary to race
    #[arg(long)]
    msolve: Option<PathBuf>,
    /// Solve modulo this prime
    #[arg(long)]
    field: Option<u64>,
    /// Seconds after which a run is stopped
    #[arg(long, default_value_t = 120.0)]
    limit: f64,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

fn sum(terms: impl Iterator<Item = String>) -> String {
    terms.fold("0".into(), |sum, term| format!("{sum} + {term}"))
}

fn cyclic(n: usize) -> Vec<String> {
    let run = |i, k| Vec::from_iter((i..i + k).map(|j| format!("x{}", j % n + 1))).join("*");
    let sums = (1..n).map(|k| sum((0..n).map(|i| run(i, k))));
    sums.chain([run(0, n) + " - 1"]).collect()
}

fn eco(n: usize) -> Vec<String> {
    let products = |k| sum((1..n - k).map(|i| format!("x{i}*x{}", i + k)));
    let equations = (1..n).map(|k| format!("(x{k} + {})*x{n} - {k}", products(k)));
    equations.chain([sum((1..n).map(|i| format!("x{i}"))) + " + 1"]).collect()
}

fn katsura(n: i32) -> Vec<String> {
    let u = |i: i32| format!("x{}", i.abs() + 1);
    let products = |m| sum((m - n..=n).map(|i| format!("{}*{}", u(i), u(m - i))));
    let equations = (0..n).map(|m| format!("{} - {}", products(m), u(m)));
    equations.chain([sum((-n..=n).map(u)) + " - 1"]).collect()
}

fn reimer(n: usize) -> Vec<String> {
    let powers = |k| sum((1..=n).map(|i| format!("({})*x{i}^{k}", [-2, 2][i % 2])));
    (2..n + 2).map(|k| powers(k) + " - 1").collect()
}

/// The expanded system, in the format that both programs read.
fn expanded(name: &str, field: Option<u64>) -> String {
    let (family, sizes) = name.split_once('-').expect("a case looks like katsura-8");
    let sizes = Vec::from_iter(sizes.split('-').map(|size| size.parse::<usize>().unwrap()));
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let equations = match (family, &sizes[..]) {
        ("cyclic", &[n]) => cyclic(n),
        ("eco", &[n]) => eco(n),
        ("katsura", &[n]) => katsura(n as i32),
        ("reimer", &[n]) => reimer(n),
        ("noon", &[n]) => vec![Family::Noon(n).text()],
        ("dense", &[n, d]) => (0..n).map(|_| dense_polynomial('x', n, d, &mut random)).collect(),
        _ => panic!("{name} is no known case"),
    };
    let text = format!("field: {}\n{}", field.unwrap_or(0), equations.join("\n"));
    text.parse::<System>().unwrap().to_msolve().unwrap()
}

fn main() {
    let (arguments, folder) = (Arguments::parse(), tempfile::tempdir().unwrap());
    let Arguments { cases, field, limit, .. } = &arguments;
    head(&["case", "solutions", "time, s", "memory, MB", "msolve, s", "ratio"]);
    for name in cases {
        let file = folder.path().join(name);
        fs::write(&file, expanded(name, *field)).unwrap();
        let mut command = chevalley();
        command.arg("solve").arg(&file).args(["--group", "1", "--real"]);
        let Some(run) = best(command.args(["--format", "json", "--threads", "2"]), *limit) else {
            row(&[name.clone(), "–".into(), format!("> {limit}")]);
            continue;
        };
        let peer = arguments.msolve.as_ref().map(|binary| best(&mut msolve(binary, &file), *limit));
        let peer = compared(peer.map(|run| run.map(|run| run.seconds)), run.seconds, *limit);
        let own = [name.clone(), run.count("solutions"), rounded(run.seconds), run.memory()];
        row(&[&own[..], &peer].concat());
    }
}

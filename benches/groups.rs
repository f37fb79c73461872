//! Solves under groups that are not of reflections, beside solves with no group and beside msolve.

mod support;

use std::fs;
use std::path::PathBuf;

use chevalley::Reader;
use clap::Parser;
use support::run::{best, chevalley, msolve};
use support::{compared, head, rounded, row};

#[derive(Parser)]
struct Arguments {
    /// Names like cyclic-7, gauss-5, lattice-3 or mixture-3
    #[arg(default_values = ["cyclic-7", "gauss-5", "gauss-10", "lattice-3", "mixture-2"])]
    cases: Vec<String>,
    /// The msolve binary to race
    #[arg(long)]
    msolve: Option<PathBuf>,
    /// Leave out the exact parts
    #[arg(long)]
    no_exact: bool,
    /// Seconds after which a run is stopped
    #[arg(long, default_value_t = 120.0)]
    limit: f64,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

fn system(name: &str) -> String {
    let (family, n) = name.split_once('-').expect("a name has a family and a size");
    let n: usize = n.parse().expect("a size is a number");
    let resized = |example: &str| example.replace("const n = 5", &format!("const n = {n}"));
    match family {
        "cyclic" => resized(include_str!("../examples/cyclic.poly")),
        "gauss" => resized(include_str!("../examples/gauss.poly")),
        "lattice" => lattice(n),
        "mixture" => mixture(n),
        _ => panic!("there is no family {family}"),
    }
}

/// The stationary points of a quartic field on a periodic n by n lattice.
fn lattice(n: usize) -> String {
    let x = |i: usize, j: usize| format!("x{}", i % n * n + j % n + 1);
    let equation = |(i, j): (usize, usize)| {
        let neighbours = [x(i + 1, j), x(i + n - 1, j), x(i, j + 1), x(i, j + n - 1)].join(" + ");
        format!("{0}^3 - 23*{0} + 4.3*(4*{0} - ({neighbours})) = 0\n", x(i, j))
    };
    format!("group: auto\n{}", String::from_iter((0..n * n).map(|k| equation((k / n, k % n)))))
}

/// The moment equations of n normal laws. Those of one law follow M_k = m·M_(k−1) + (k − 1)·v·M_(k−2).
fn mixture(n: usize) -> String {
    let mut text =
        format!("const n = {n}\nvars: w[1..n], m[1..n], v[1..n]\ngroup: Sn on w, m, v\n");
    for (stem, mean, variance) in
        [("M", "m[i]", "v[i]"), ("P", "(i^2/3 + i - 4)", "((i^2 + 3)/(i + 5))")]
    {
        text += &format!(
            "let {stem}[0, i] = 1 for i in 1..n\nlet {stem}[1, i] = {mean} for i in 1..n\n\
             let {stem}[k, i] = {mean}*{stem}[k-1, i] + (k - 1)*{variance}*{stem}[k-2, i] \
             for k in 2..3*n-1 for i in 1..n\n"
        );
    }
    text + "sum(w[i]*M[k, i] - 2*(i + 1)/(n*(n + 3))*P[k, i], i = 1..n) = 0 for k in 0..3*n-1\n"
}

fn main() {
    let (arguments, folder) = (Arguments::parse(), tempfile::tempdir().unwrap());
    let limit = arguments.limit;
    head(&[
        "case",
        "orbits",
        "complete",
        "time, s",
        "memory, MB",
        "no group, s",
        "ratio",
        "msolve, s",
        "ratio",
    ]);
    for name in &arguments.cases {
        let (text, file) = (system(name), folder.path().join(name));
        fs::write(&file, &text).unwrap();
        let solve = |options: &[&str]| {
            let mut command = chevalley();
            command.arg("solve").arg(&file).args(["--real", "--format", "json", "--threads", "2"]);
            best(command.args(options).args(arguments.no_exact.then_some("--no-exact")), limit)
        };
        let Some(run) = solve(&[]) else {
            row(&[name.clone(), "–".into(), "–".into(), format!("> {limit}")]);
            continue;
        };
        let peer = arguments.msolve.as_ref().map(|binary| {
            let plain = Reader::new().group_name("1").read(text.as_bytes()).unwrap();
            let input = file.with_extension("ms");
            fs::write(&input, plain.to_msolve().unwrap()).unwrap();
            best(&mut msolve(binary, &input), limit)
        });
        let result: serde_json::Value = serde_json::from_slice(&run.output).unwrap();
        let orbits = result["counts"]["orbits"].as_str().unwrap().to_owned();
        let complete = if result["dimension"] == 0 { "yes" } else { "open" };
        let mut cells =
            vec![name.clone(), orbits, complete.into(), rounded(run.seconds), run.memory()];
        for peer in [Some(solve(&["--group", "1"])), peer] {
            cells.extend(compared(peer.map(|run| run.map(|run| run.seconds)), run.seconds, limit));
        }
        row(&cells);
    }
}

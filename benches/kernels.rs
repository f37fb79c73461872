//! The vector kernels against the portable ones, on whole solves with one thread.

mod support;

use support::family::Family;
use support::run::{best, chevalley, instruction_sets};
use support::{head, rounded, row};

const CASES: [&str; 3] = ["S4-degree-8", "harmonics-9", "S5-degree-9"];

fn main() {
    let (folder, sets) = (tempfile::tempdir().unwrap(), instruction_sets());
    head(&[&["case", "portable, s"], sets.as_slice()].concat());
    for name in CASES {
        let (family, file): (Family, _) = (name.parse().unwrap(), folder.path().join(name));
        std::fs::write(&file, family.text()).unwrap();
        let solve = |kernels: &str| {
            let mut command = chevalley();
            command.arg("solve").arg(&file).args(["--group", &family.group(), "--real"]);
            command.args(["--threads", "1", "--format", "json"]).env("CHEVALLEY_KERNELS", kernels);
            best(&mut command, f64::INFINITY).unwrap()
        };
        let portable = solve("portable");
        let mut cells = vec![name.to_owned(), rounded(portable.seconds)];
        for set in &sets {
            let vector = solve(set);
            assert!(vector.output == portable.output, "{set} changes the answer to {name}");
            cells.push(format!("{:.1}×", portable.seconds / vector.seconds));
        }
        row(&cells);
    }
}

//! The vector kernels against the portable ones, on whole solves with one thread.

mod support;

use support::family::Family;
use support::run::{best, chevalley};
use support::{head, rounded, row};

const CASES: [&str; 3] = ["S4-degree-8", "harmonics-9", "S5-degree-9"];

/// The instruction sets of this processor, by the names that `CHEVALLEY_KERNELS` takes.
fn instruction_sets() -> Vec<&'static str> {
    #[cfg(target_arch = "x86_64")]
    let sets = [
        ("avx2", is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")),
        ("avx512", is_x86_feature_detected!("avx512vl")),
        ("ifma", is_x86_feature_detected!("avx512ifma")),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let sets = [("neon", cfg!(target_arch = "aarch64"))];
    sets.into_iter().filter(|set| set.1).map(|set| set.0).collect()
}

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

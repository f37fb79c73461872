//! The dimension of an infinite set, and the isolated solutions beside it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use chevalley::{Decomposition, Error, Exactness, Observer, Options, Solution, solve};
use serde_json::json;

use crate::cli::{answer, assert_has};
use crate::forgeries::assert_rejected;
use crate::input::read;
use crate::verify::{check, replaced, solved};

/// The dimension, and the numbers of solutions and of orbits.
fn summary(text: &str, options: &Options) -> (Option<isize>, String, usize) {
    let solution: Solution =
        solve(&read(text), options).unwrap_or_else(|error| panic!("{text}: {error}"));
    (solution.dimension(), solution.counts().solutions().to_string(), solution.counts().orbits())
}

#[test]
fn a_thick_set_does_not_slow_its_isolated_points() {
    let hyperplane = "x[1]^2*(x[i] - i) = 0 for i in 1..7";
    assert_eq!(
        summary(&format!("vars: x[1..7]\n{hyperplane}"), &Options::new()),
        (Some(6), "1".into(), 1)
    );
    let squares = "vars: x[1..7]\nx[1]^3*(x[i]^2 - i) = 0 for i in 1..7";
    assert_eq!(
        summary(&format!("group: 1\n{squares}"), &Options::new()),
        (Some(6), "128".into(), 128)
    );
    assert_eq!(
        summary("group: 1\nx^10*y\nx^10*z\nx*y^10", &Options::new()),
        (Some(2), "0".into(), 0)
    );
}

#[test]
fn embedded_points_are_not_isolated() {
    // The line x = 0 has embedded points at y = ±1, and beside it lie a simple and a triple point.
    let text = "group: 1\nx^2*(x - 1)*(x - 2)^3\nx*((y^2 - 1)*(x - 1)*(x - 2) + x*(y - 5))";
    let all = solve(&read(text), &Options::new().decomposition(Decomposition::Always)).unwrap();
    let multiplicities =
        Vec::from_iter(all.orbits().iter().map(|own| own.multiplicity().unwrap().to_string()));
    assert_eq!(multiplicities, ["1", "3"]);
    assert_eq!(all.counts().isolated(), Some(&2u32.into()));
    assert_eq!(summary(text, &Options::new()), (Some(1), "1".into(), 1));
    assert_eq!(
        summary(&format!("field: 10007\n{text}"), &Options::new()),
        (Some(1), "1".into(), 1)
    );
}

#[test]
fn each_route_finds_the_same_isolated_points() {
    // A sphere beside the 4³ solutions of x⁴ + x = 3, y⁴ + y = 3 and z⁴ + z = 3.
    let text = "let s = x^2 + y^2 + z^2 - 1\ns*(x^4 + x - 3)\ns*(y^4 + y - 3)\ns*(z^4 + z - 3)";
    for (group, orbits) in [("1", 64), ("S3", 20), ("Z3", 24)] {
        for exactness in [Exactness::Always, Exactness::Never] {
            let found =
                summary(&format!("group: {group}\n{text}"), &Options::new().exactness(exactness));
            assert_eq!(found, (Some(2), "64".into(), orbits), "{group} {exactness:?}");
        }
    }
}

#[test]
fn past_a_limit_the_dimension_is_the_answer() {
    let text = "group: 1\nx*(x^40 - 1)\nx*(y^40 - 2)\nx*(z^40 - 3)\nx*y*(z^40 - 3)";
    let printed = answer("solve -", text);
    assert_has(&printed, "a set of dimension 2");
    assert_has(&printed, "The isolated solutions are left out: ");
    assert_has(&printed, "The number of isolated solutions is unknown");
    let (system, result) = solved(text, &Options::new());
    assert_eq!((&result["dimension"], &result["completeness"]), (&json!(2), &json!("open")));
    assert!(check(&system, &result).is_accepted());
    assert_rejected(&system, &replaced(&result, "/dimension", json!(1)), "dimension");
}

#[test]
fn an_observer_hears_the_dimension_first() {
    struct Impatient(AtomicUsize);
    impl Observer for Impatient {
        fn infinite_set(&self, dimension: usize) {
            self.0.store(dimension, Ordering::Relaxed);
        }
        fn cancelled(&self) -> bool {
            self.0.load(Ordering::Relaxed) > 0
        }
    }
    let observer = Arc::new(Impatient(AtomicUsize::new(0)));
    let system = read("group: 1\nx*(x^3 - 2)\nx*(y^3 - x)\nx*(z^3 - y)");
    assert_eq!(
        solve(&system, &Options::new().observer(observer.clone())).err(),
        Some(Error::Cancelled)
    );
    assert_eq!(observer.0.load(Ordering::Relaxed), 2);
}

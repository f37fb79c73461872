//! Points where a denominator vanishes are no solutions, and the group survives.

use chevalley::{Exactness, Method, Options, Solution, critical, solve};

use crate::cli::{answer, assert_has, refusal};
use crate::input::read;

pub fn solved(text: &str) -> Solution {
    solve(&read(text), &Options::new()).unwrap()
}

/// The solutions, their sum with multiplicity, and the real ones.
pub fn totals(solution: &Solution) -> [u64; 3] {
    let counts = solution.counts();
    [Some(counts.solutions()), counts.with_multiplicity(), counts.real()]
        .map(|n| n.unwrap().try_into().unwrap())
}

/// The real parts of the point of an orbit.
pub fn point(solution: &Solution, orbit: usize) -> Vec<f64> {
    solution.orbits()[orbit].point().iter().map(|x| x.to_complex64().re).collect()
}

#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near = found.len() == expected.len()
        && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(is_near, "{found:?} is not {expected:?}");
}

#[test]
fn clearing_adds_no_solution() {
    let solution = solved("x/y + y/x = 5/2\nx*y = 2*(x + y)/3");
    assert_eq!((totals(&solution), solution.group().to_string()), ([2, 2, 2], "S2".into()));
    assert_near(&point(&solution, 0), &[1.0, 2.0]);
    assert_eq!(totals(&solved("(x^2 - 1)/(x - 1) = 2")), [0, 0, 0]);
    assert_eq!(totals(&solved("x^2 - x + 0/x")), [1, 1, 1]);
    assert_eq!(totals(&solved("(x - 1)^3*x^-2 = 0")), [1, 3, 1]);
}

#[test]
fn an_exclusion_removes_points_and_curves() {
    assert_eq!(totals(&solved("x^2 = y + 2\ny^2 = x + 2\nx != y")), [2, 2, 2]);
    let beside_a_line = solved("(x - y)*(x + y - 3)\n(x - y)*(x*y - 2)\nx != y");
    assert_eq!((beside_a_line.dimension(), totals(&beside_a_line)), (Some(0), [2, 2, 2]));
    let lopsided = "x + y = 3\nx*y = 2\nx != 1";
    assert_near(&point(&solved(lopsided), 0), &[2.0, 1.0]);
    assert_has(&refusal("solve - -g S2", lopsided), "S2");
}

#[test]
fn charges_rest_at_the_zeros_of_a_hermite_polynomial() {
    let solution = solved("x[i] = sum(1/(x[i] - x[j]), j = 1..12, j != i) for i in 1..12");
    assert_eq!((solution.counts().orbits(), totals(&solution)), (1, [479_001_600; 3]));
    let hermite = |x: f64| {
        (0..12).fold((0.0, 1.0), |(before, h), k| (h, x * h - f64::from(k) / 2.0 * before)).1
    };
    assert!(point(&solution, 0).into_iter().all(|x| hermite(x - 1e-9) * hermite(x + 1e-9) < 0.0));
}

/// The oracle has one more variable, the reciprocal of all denominators, and no group.
#[test]
fn every_engine_agrees_with_a_variable_for_the_reciprocal() {
    for (text, oracle) in [
        (
            "x^5 + y^5 = 3 + 1/(x*y)\nx^2*y^2*(x + y)^2 = 1/x + 1/y",
            "x^5 + y^5 = 3 + w\nx^2*y^2*(x + y)^2 = w*(x + y)\nw*x*y = 1",
        ),
        ("x^7 - 1 = 1/(x - y)\ny^7 - 1 = 1/(y - x)", "x^7 - 1 = w\ny^7 - 1 = -w\nw*(x - y) = 1"),
        ("x^2 + y^2 = 2\n1/x^2 + 1/y^2 = 2", "x^2 + y^2 = 2\nw^2*(x^2 + y^2) = 2\nw*x*y = 1"),
    ] {
        let expected = totals(&solved(&format!("group: 1\n{oracle}")));
        for options in [Options::new().full(true), Options::new().exactness(Exactness::Never)] {
            assert_eq!(totals(&solve(&read(text), &options).unwrap()), expected, "{text}");
        }
        assert_eq!(totals(&solved(&format!("group: 1\n{text}"))), expected, "{text}");
        for method in [Method::Homotopy, Method::Numeric] {
            let regular = solve(&read(text), &Options::new().method(method)).unwrap();
            assert_eq!(regular.counts().regular(), solved(oracle).counts().regular(), "{text}");
        }
    }
}

#[test]
fn fractions_have_values_and_critical_points() {
    let text = "x + y + z = 11\n1/x + 1/y + 1/z = 1\nx*y*z = 36";
    assert_has(&answer("solve - --eval 1/x^2+1/y^2+1/z^2", text), " 7/18 ");
    assert_has(&refusal("solve - --eval 1/(x+y+z-11)", text), "divides by zero");
    assert_has(&refusal("rewrite -", text), "no denominators");
    let points = critical(&read("x + y + 8/(x*y)"), &Options::new().real_only(true)).unwrap();
    assert_near(&point(&points, 0), &[2.0, 2.0]);
    assert!(!points.is_global_minimum());
}

#[test]
fn a_prime_field_has_denominators() {
    let solution = solved("field: 101\nx/y + y/x = 5/2\nx*y = 2*(x + y)/3");
    assert_eq!(*solution.counts().solutions(), 2u32.into());
}

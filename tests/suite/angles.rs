//! Angles are counted modulo 2π, and come back as angles.

use std::f64::consts::PI;

use chevalley::{Nature, Options, critical, detect, solve};

use crate::cli::{answer, assert_has};
use crate::denominators::{assert_near, point, solved, totals};
use crate::input::{assert_all_read_as, read};

#[test]
fn every_notation_is_one_system() {
    assert_all_read_as(
        "cos(5*a) + cos(b)^2 = 1",
        &[
            "Cos[5 a] + Cos[b]^2 == 1",
            r"\cos 5a + \cos^2 b = 1",
            r"\cos(-5 a) + \cos\left(b + 2\pi\right)^2 = 1",
        ],
    );
    assert_all_read_as("exp(I*a) = 2", &["E^(I a) == 2", "e^{i a} = 2", "Exp[I a] == 2"]);
}

#[test]
fn counts_are_those_of_the_angles() {
    for (text, expected) in [
        ("cos(3*a) = 1/2", [6, 6, 6]),
        ("cos(a) = 1", [1, 2, 1]),
        ("cos(2*a) = 1", [2, 4, 2]),
        ("cos(a) = -2", [2, 2, 0]),
        ("sin(a) = 1", [1, 2, 1]),
        ("sin(a) = 2", [2, 2, 0]),
        ("tan(2*a) = 1", [4, 4, 4]),
        ("tan(a)*cos(a) = 1", [0, 0, 0]),
        ("r*cos(a) = 3\nr*sin(a) = 4", [2, 2, 2]),
        ("sin(a) = sin(b)\ncos(a + b) = 1/2\na != b", [0, 0, 0]),
    ] {
        assert_eq!(totals(&solved(text)), expected, "{text}");
    }
}

/// The oracle has a cosine and a sine for each angle.
#[test]
fn oscillators_agree_with_their_cosines_and_sines() {
    let solution = solved("0.3 = sin(t[i]) + sum(sin(t[i] - t[j]), j = 1..3) for i in 1..3");
    let oracle = "group: 1\n0.3 = s[i] + sum(s[i]*c[j] - c[i]*s[j], j = 1..3) for i in 1..3\n\
                  c[i]^2 + s[i]^2 = 1 for i in 1..3";
    assert_eq!(
        (totals(&solution), solution.group().to_string()),
        (totals(&solved(oracle)), "S3".into())
    );
}

#[test]
fn all_points_solve_the_equations_within_one_turn() {
    let solution =
        solved("cos(a) + cos(b) = -3/2\ncos(2*a) + cos(2*b) = c\n(c - 1/2)*(c - 9)*(c - 1/4)");
    let mut seen = Vec::new();
    for orbit in solution.orbits() {
        for x in solution.points(orbit) {
            let [a, b, c] = [0, 1, 2].map(|i| x[i].to_complex64());
            assert!(
                (a.cos() + b.cos() + 1.5).norm() + ((2.0 * a).cos() + (2.0 * b).cos() - c).norm()
                    < 1e-9
            );
            assert!([a, b].iter().all(|angle| -PI + 1e-9 < angle.re && angle.re < PI + 1e-9));
            assert_eq!(orbit.is_real(), a.im == 0.0 && b.im == 0.0);
            assert!(!seen.contains(&[a, b]));
            seen.push([a, b]);
        }
    }
    assert_eq!(seen.len() as u64, totals(&solution)[0]);
}

#[test]
fn alternating_notches_are_one_orbit() {
    let system = read(include_str!("../../examples/notches.poly"));
    let found = detect(&system, &Options::new()).unwrap();
    assert_eq!(found.group().to_string(), "S11[1,-2,3,-4,5,-6,7,-8,9,-10,11]");
    let solution = solve(&system, &Options::new()).unwrap();
    assert_eq!((solution.counts().orbits(), solution.counts().feasible_orbits()), (1, Some(1)));
    let angles = point(&solution, 0);
    let harmonic = |k: f64| angles.iter().rev().fold(0.0, |rest, a| (k * a).cos() - rest);
    assert_near(&[1.0, 3.0, 21.0].map(harmonic), &[0.6, 0.0, 0.0]);
    assert!(angles.is_sorted() && angles[0] > 0.0 && angles[10] < PI / 2.0);
}

#[test]
fn a_group_with_negated_variables_can_be_named() {
    let equations = "x - y + z = 6\nx^2 + y^2 + z^2 = 14\nx*y*z = -6";
    for header in ["", "group: S3[1,-2,3]\n"] {
        let solution = solved(&format!("{header}{equations}"));
        assert_eq!((solution.counts().orbits(), totals(&solution)), (1, [6; 3]));
        assert_near(&point(&solution, 0), &[1.0, -2.0, 3.0]);
    }
}

#[test]
fn a_spin_triangle_has_its_ground_state() {
    let points = critical(&read("cos(a) + cos(b) + cos(a - b)"), &Options::new()).unwrap();
    let [lowest] = points.lowest() else { panic!("{points}") };
    assert_eq!(
        (lowest.nature(), lowest.values()[0].exact()),
        (Some(Nature::Minimum), Some(&"-3/2".parse().unwrap()))
    );
    assert_near(&point(&points, 0), &[-2.0 * PI / 3.0, 2.0 * PI / 3.0]);
    assert!(points.is_global_minimum());
}

#[test]
fn reports_show_angles() {
    let text = "cos(a) + cos(b) = 1/2\ncos(a)*cos(b) = 0\n0 < a < b < pi";
    assert_has(
        &answer("solve - --degrees", text),
        "(angles in degrees)\n     1     8  1              1  (60.0, 90.0)",
    );
    assert_has(&answer("solve - --eval sin(b-a)+a/pi", text), " 0.8333333333 ");
    let json = answer("solve - --degrees -f json", text);
    for part in [
        r#""coordinates": ["cos(a)","cos(b)"]"#,
        "1.047197551196",
        "= cos(a) + cos(b)",
        r#""feasible_orbits": "1""#,
    ] {
        assert_has(&json, part);
    }
    assert_has(&answer("solve - -f maple", text), "# x1cosa is cos(a)");
    assert_eq!(solved(text).plot().unwrap().matches("<circle").count(), 8 + 1);
}

//! `verify` on systems that are not real polynomials, and on the claims about a minimum.

use chevalley::{Format, Options, Report, Status, critical};
use serde_json::{Value, json};

use crate::forgeries::{assert_confirmed, assert_rejected};
use crate::input::read;
use crate::verify::{check, replaced, solved};

const ANGLES: &str = "cos(a) + cos(b) = 1\ncos(5*a) + cos(5*b) = 0\n0 < a < b < 1.4";
const OSCILLATORS: &str = "sin(a) + sin(a - b) = 0.3\nsin(b) + sin(b - a) = 0.3";

fn critical_points(text: &str) -> Value {
    let mut bytes = Vec::new();
    let points = critical(&read(text), &Options::new()).unwrap();
    Report::new(&points, Format::Json).all_points(true).write(&mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
fn true_results_are_confirmed() {
    let fractions = "x/y + y/x = 5/2\nx*y = 2*(x + y)/3";
    for text in [ANGLES, OSCILLATORS, fractions, "x + y = I\n(x*y - 2)^2", "cos(2*a) = 1\na > 3"] {
        let value = if text.contains('x') { "1/(x + y)" } else { "sin(a) + a" };
        for options in [Options::new().full(true), Options::new().real_only(true).evaluate(value)] {
            let (system, result) = solved(text, &options);
            assert_confirmed(&system, &result);
        }
    }
    for text in ["cos(a) + cos(b) + cos(a - b)", "x + pi*y\nx^2 + y^2 = 1", "x^4 + y^4 - 4*x*y"] {
        assert_confirmed(&read(text), &critical_points(text));
    }
}

#[test]
fn each_false_claim_is_rejected() {
    let (system, result) = solved(ANGLES, &Options::new().evaluate("a + b").full(true));
    let [a, b] = [0, 1].map(|i| result["orbits"][0]["point"][i].clone());
    for (pointer, value, cause) in [
        ("/orbits/0/point", json!([b, a]), "does not meet the inequalities"),
        ("/orbits/0/point/0/re", json!("0.7"), "no solution"),
        ("/orbits/0/size", json!("2"), "size"),
        ("/orbits/0/multiplicity", json!("2"), "multiplicity"),
        ("/orbits/0/stabilizer_generators", json!(["cos(a) <-> cos(b)"]), "generator"),
        ("/orbits/0/values/0/re", json!("2"), "false value"),
        ("/orbits", json!([]), "lists 0 of 1"),
        ("/orbits", json!([result["orbits"][0], result["orbits"][0]]), "repeats"),
        ("/counts/feasible_orbits", json!("2"), "feasible orbits"),
        ("/counts/feasible_orbits", json!(null), "feasible orbits"),
        ("/counts/real", json!("8"), "real solutions"),
        ("/dimension", json!(1), "dimension"),
        ("/exact/0/inner/0", json!("inner g1 = 2*cos(a) + 2*cos(b)"), "exact parts"),
    ] {
        assert_rejected(&system, &replaced(&result, pointer, value), cause);
    }
    let (system, result) = solved(OSCILLATORS, &Options::new());
    assert_rejected(&system, &replaced(&result, "/orbits/0/real", json!(false)), "real flag");
}

#[test]
fn a_root_of_a_denominator_is_rejected() {
    let (_, cleared) = solved("x^2 + y^2 = 5/2*x*y\nx*y = 2*(x + y)/3", &Options::new());
    assert_rejected(&read("x/y + y/x = 5/2\nx*y = 2*(x + y)/3"), &cleared, "no solution");
}

#[test]
fn a_global_minimum_needs_a_proof() {
    let (system, result) = (read("x^3 - 3*x"), critical_points("x^3 - 3*x"));
    assert_eq!((&result["lowest"], &result["global_minimum"]), (&json!([0]), &json!(false)));
    assert_rejected(&system, &replaced(&result, "/lowest", json!([1])), "not the lowest");
    let claimed = check(&system, &replaced(&result, "/global_minimum", json!(true)));
    assert!(claimed.findings().iter().any(|finding| finding.status() == Status::Unchecked));
}

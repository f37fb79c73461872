//! `verify` rejects results that are consistent in themselves, but not true.

use chevalley::{Format, Options, Report, Solution, Status, System, critical, solve};
use serde_json::{Value, json};

use crate::cli::assert_has;
use crate::solve::assert_cancellable;
use crate::verify::{COMPOSED, check, json_of, replaced, solved};

/// Fewer solutions than its Bézout number, in three parts of different multiplicities.
const DEFICIENT: &str = "group: S2\nx*y*(x + y) = 6\n(x*y - 1)*(x*y - 2)^2*(x*y - 3)^3 = 0";

#[track_caller]
pub fn assert_rejected(system: &System, result: &Value, cause: &str) {
    let verification = check(system, result);
    assert!(!verification.is_accepted(), "{verification}");
    assert_has(&verification.to_string(), cause);
}

#[track_caller]
pub fn assert_confirmed(system: &System, result: &Value) {
    let verification = check(system, result);
    let is_confirmed = |finding: &chevalley::Finding| finding.status() <= Status::Probable;
    assert!(verification.findings().iter().all(is_confirmed), "{verification}");
}

fn with_all_points(solution: &Solution) -> Value {
    let mut bytes = Vec::new();
    Report::new(solution, Format::Json).all_points(true).write(&mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

fn with_exact(result: &Value, pointer: &str, exact: &str) -> Value {
    let mut changed = result.clone();
    changed.pointer_mut(pointer).unwrap()["exact"] = exact.into();
    changed
}

#[test]
fn a_false_stabilizer_or_generator() {
    let (system, result) = solved("x^2 = x\ny^2 = y\nz^2 = z", &Options::new());
    assert_confirmed(&system, &result);
    for (k, orbit) in result["orbits"].as_array().unwrap().iter().enumerate() {
        let name = format!("/orbits/{k}/stabilizer");
        assert_rejected(&system, &replaced(&result, &name, json!("E8")), "stabilizer");
        let all = ["x <-> y", "y <-> z", "x <-> z"];
        let other = all.iter().find(|s| orbit["stabilizer_generators"] != json!([s])).unwrap();
        let changed = replaced(&result, &format!("{name}_generators"), json!([other]));
        assert_rejected(&system, &changed, "generator");
    }
}

#[test]
fn a_fraction_that_only_matches_the_digits_of_a_coordinate() {
    // x is 1/10 + 10^-101 + …, or 1 + 10^-80·√2.
    for (text, exact) in [
        ("group: 1\nx^100 = 10*x - 1\ny^2 = 2", "1/10"),
        ("group: S2x1\n(x + y - 4)^2 = 2e-160\n(x - 3)*(y - 3) = 0\nz^2 = 2", "1"),
        ("group: I2(4)x1\nlet a = (x*y)^2 - 2\na^2 = 2e-160\nx^2 + y^2 = 3\nz^2 = 2", "1"),
    ] {
        let (system, result) = solved(text, &Options::new().real_only(true));
        assert_confirmed(&system, &result);
        let target: f64 = if exact == "1" { 1.0 } else { 0.1 };
        let orbits = result["orbits"].as_array().unwrap();
        let is_near = |(k, i): &(usize, usize)| {
            let digits = orbits[*k]["point"][*i]["re"].as_str().unwrap();
            (digits.parse::<f64>().unwrap() - target).abs() < 1e-12
        };
        let (k, i) = (0..orbits.len()).flat_map(|k| [(k, 0), (k, 1)]).find(is_near).unwrap();
        let forged = with_exact(&result, &format!("/orbits/{k}/point/{i}"), exact);
        assert_rejected(&system, &forged, "exact value");
    }
}

#[test]
fn a_false_value_of_an_expression() {
    let options = Options::new().evaluate("(x + y)^2").evaluate("x*y").evaluate("x - y");
    let (system, result) = solved("group: S2\nx + y = 3\n(x*y - 1)^2 = 2e-160", &options);
    assert_confirmed(&system, &result);
    assert_rejected(&system, &with_exact(&result, "/orbits/0/values/1", "1"), "false value");
    for k in 0..3 {
        let changed = replaced(&result, &format!("/orbits/0/values/{k}/re"), json!("7.5"));
        assert_rejected(&system, &changed, "false value");
    }
}

#[test]
fn a_false_list_of_all_points() {
    let system = "group: B3\ng1 = 5\ng2 = 3\ng3*(g3 - 1) = 0".parse().unwrap();
    let result = with_all_points(&solve(&system, &Options::new()).unwrap());
    assert_confirmed(&system, &result);
    let points = |k: usize| result["orbits"][k]["points"].as_array().unwrap();
    for (pointer, value, cause) in [
        ("/orbits/0/points", json!(points(0)[1..]), "of its"),
        ("/orbits/0/points/1", points(0)[0].clone(), "twice"),
        ("/orbits/0/points/1", points(1)[0].clone(), "not in it"),
    ] {
        assert_rejected(&system, &replaced(&result, pointer, value), cause);
    }
}

#[test]
fn a_deleted_real_point_of_an_inner_map() {
    let (system, mut result) = solved(COMPOSED, &Options::new().real_only(true));
    assert_confirmed(&system, &result);
    let orbits = result["orbits"].as_array_mut().unwrap();
    orbits.pop();
    let count = json!(orbits.len().to_string());
    ["real", "real_orbits"].iter().for_each(|key| result["counts"][key] = count.clone());
    assert_rejected(&system, &result, "real solution that is not listed");
}

#[test]
fn a_changed_field() {
    for (text, field) in [
        ("x^2 = 2", json!("65521")),
        ("field: 65521\nx^2 = 2", json!("65537")),
        ("field: 65521\nx^2 = 2", Value::Null),
    ] {
        let (system, result) = solved(text, &Options::new());
        assert_rejected(&system, &replaced(&result, "/field", field), "field");
    }
}

#[test]
fn no_solutions_claimed_for_a_system_that_has_some() {
    let (empty, none) = solved("x*y = 1\nx*y = 2", &Options::new());
    assert_confirmed(&empty, &none);
    let ungrouped = replaced(&none, "/group", json!("1"));
    for text in [DEFICIENT, COMPOSED, "x + y = 1", "group: I2(100)\nvars: x, y\ng1 = 1\ng2^9 = 2"] {
        let system: System = text.parse().unwrap();
        assert_rejected(&system, &ungrouped, "Counted modulo a prime");
    }
    let modular = format!("field: 65521\n{DEFICIENT}").parse().unwrap();
    let (_, none) = solved("group: 1\nfield: 65521\nx*y = 1\nx*y = 2", &Options::new());
    assert_rejected(&modular, &none, "finitely many");
}

#[test]
fn a_deleted_part_or_a_false_dimension() {
    for options in [Options::new(), Options::new().real_only(true)] {
        let (system, mut result) = solved(DEFICIENT, &options);
        assert_confirmed(&system, &result);
        result["exact"].as_array_mut().unwrap().pop();
        result["orbits"].as_array_mut().unwrap().retain(|orbit| orbit["part"] != 2);
        result["counts"] = json!({});
        assert_rejected(&system, &result, "the number of solutions is 6, and the result has 4");
    }
    let (system, result) = solved("x*(x - 1)\nx*(y - 2)\nx*(z - 3)", &Options::new());
    assert_confirmed(&system, &result);
    assert_rejected(&system, &replaced(&result, "/dimension", json!(1)), "dimension 2");
}

#[test]
fn critical_points_are_accepted_unless_changed() {
    for text in [
        "group: B3\nx^4 + y^4 + z^4\nx^2 + y^2 + z^2 = 3",
        "x^4 + y^4 - 4*x*y",
        "group: H3\nvars: x, y, z\ng2\ng1 = 1",
        "x + 2*y + z^3\nx^2 + y^2 = 1\nx*z = 1",
    ] {
        let system: System = text.parse().unwrap();
        let mut result =
            with_all_points(&critical(&system, &Options::new().evaluate("x")).unwrap());
        assert_confirmed(&system, &result);
        let changed = replaced(&result, "/orbits/0/nature", json!("degenerate"));
        assert_rejected(&system, &changed, "nature");
        let changed = replaced(&result, "/orbits/0/values/0/re", json!("77"));
        assert_rejected(&system, &changed, "false value");
        // Files without this field are told by their multipliers or their first value.
        result.as_object_mut().unwrap().remove("command");
        assert_confirmed(&system, &result);
    }
    let degenerate = "x^4 + y^4".parse().unwrap();
    let regular = critical(&degenerate, &Options::new().regular_only(true)).unwrap();
    assert_confirmed(&degenerate, &replaced(&with_all_points(&regular), "/command", Value::Null));

    let system = "x^2 + y^2 - 1".parse().unwrap();
    let solved = json_of(&system, &Options::new());
    assert_rejected(&system, &replaced(&solved, "/command", json!("critical")), "finitely many");
}

#[test]
fn a_cancelled_check_refutes_nothing() {
    // Without its command or an orbit, the file may be of solutions or of critical points.
    let system: System = "x^3 + x".parse().unwrap();
    let points = critical(&system, &Options::new().real_only(true)).unwrap();
    let result = replaced(&with_all_points(&points), "/command", Value::Null);
    assert_confirmed(&system, &result);
    let saved = result.to_string().parse().unwrap();
    assert_cancellable(|options| chevalley::verify(&system, &saved, options));
}

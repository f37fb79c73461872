//! Homogeneous systems in projective space.

use chevalley::{Decomposition, Options, Solution, solve};
use serde_json::json;

use crate::cli::{answer, assert_has, refusal};
use crate::components::shapes;
use crate::forgeries::assert_rejected;
use crate::input::read;
use crate::verify::{check, replaced, solved};

/// The nine flexes of a cubic.
const FLEXES: &str = "x^3 + y^3 + z^3\nx*y*z";

fn projective(text: &str, options: Options) -> Solution {
    solve(&read(text), &options.projective(true)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The solutions, the real ones, and the orbits.
fn counts(text: &str) -> [String; 3] {
    let solution = projective(text, Options::new());
    let counts = solution.counts();
    [
        counts.solutions().to_string(),
        counts.real().unwrap().to_string(),
        counts.orbits().to_string(),
    ]
}

#[test]
fn each_point_counts_once() {
    for (text, expected) in [
        (&*format!("group: 1\n{FLEXES}"), ["9", "3", "9"]),
        (&format!("group: S3\n{FLEXES}"), ["9", "3", "2"]),
        (&format!("group: Z3\n{FLEXES}"), ["9", "3", "3"]),
        (&format!("group: S3\nsymmetry: x -> (sqrt(3)*I - 1)/2*x\n{FLEXES}"), ["9", "3", "1"]),
        // The eigenlines of Coxeter elements are as many as the order over the Coxeter number.
        ("group: H3\nvars: x, y, z\ng1\ng2", ["12", "0", "1"]),
        ("group: S5\nvars: x[1..5]\nsum(x[i]^k, i = 1..5) = 0 for k in 1..4", ["24", "0", "1"]),
        // Real points on which the form of the chart could be negative.
        ("group: B2\nx^4 - 6*x^2*y^2 + y^4", ["4", "4", "1"]),
        ("group: 1\nx^2\ny^2", ["0", "0", "0"]),
        ("x*y*(x - y)\nx != 0", ["2", "2", "2"]),
    ] {
        assert_eq!(counts(text), expected, "{text}");
    }
}

#[test]
fn multiplicities_hold_outside_the_first_chart() {
    // The double point (1 : −1) lies where the linear invariant vanishes, and (1 : ±i) where the quadratic one does.
    let solution = projective("group: S2\n(x + y)^2*(x^2 + y^2)^3*(x - y)^4", Options::new());
    let mut orbits =
        Vec::from_iter(solution.orbits().iter().map(|own| {
            format!("{} {} {}", own.multiplicity().unwrap(), own.size(), own.scalars())
        }));
    orbits.sort();
    assert_eq!(orbits, ["2 1 2", "3 2 1", "4 1 1"]);
    assert_eq!(solution.counts().with_multiplicity(), Some(&12u32.into()));
}

#[test]
fn all_points_come_once_and_end_in_one() {
    let solution =
        projective("group: B3\n(x^2 - y^2)*(y^2 - z^2)*(z^2 - x^2)\nx*y*z", Options::new());
    for orbit in solution.orbits() {
        let exact = |point: Vec<chevalley::Value>| {
            Vec::from_iter(point.iter().map(|x| x.exact().unwrap().to_string()))
        };
        let mut points = Vec::from_iter(solution.points(orbit).map(exact));
        assert!(points.iter().all(|point| point.iter().rfind(|x| *x != "0").unwrap() == "1"));
        points.sort();
        points.dedup();
        assert_eq!(*orbit.size(), points.len().into());
    }
    assert_eq!(*solution.counts().solutions(), 9u32.into());
}

#[test]
fn components_lose_one_dimension() {
    let text = "group: 1\n(x^2 + y^2 - z^2)*x\n(x^2 + y^2 - z^2)*y";
    let solution = projective(text, Options::new().decomposition(Decomposition::Always));
    assert_eq!((solution.dimension(), shapes(&solution)), (Some(1), vec![[1, 2, 1]]));
    assert_eq!(solution.counts().isolated(), Some(&1u32.into()));
}

#[test]
fn it_is_suggested_and_refused_where_that_fits() {
    assert_has(&answer("solve -", FLEXES), "--projective");
    assert!(!answer("solve -", "x*y = 1").contains("--projective"));
    assert_has(&answer("solve - --projective --eval x*y/(x^2+y^2)", "x^2 = 4*y^2"), " 0.4 ");
    for (arguments, text, cause) in [
        ("solve - --projective", "x*y\nx^2 + y", "line 2, column 1"),
        ("solve - --projective", "field: 7\nx*y", "prime field"),
        ("solve - --projective", "x*y\nx > 0", "inequalities"),
        ("solve - --projective --eval x", "x*y", "no value"),
        ("critical - --projective", "x*y", "constraint"),
    ] {
        assert_has(&refusal(arguments, text), cause);
    }
}

#[test]
fn verify_compares_points_up_to_scale() {
    let (system, result) =
        solved(&format!("group: S3\n{FLEXES}"), &Options::new().projective(true));
    assert!(check(&system, &result).is_accepted());
    for (pointer, value, cause) in [
        ("/orbits/0/size", json!("6"), "size"),
        ("/orbits/0/scalars", json!("3"), "scalars"),
        ("/orbits/1", result["orbits"][0].clone(), "repeats"),
        ("/counts/solutions", json!("18"), "count of solutions"),
        ("/dimension", json!(1), "dimension"),
    ] {
        assert_rejected(&system, &replaced(&result, pointer, value), cause);
    }
}

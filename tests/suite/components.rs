//! The irreducible components of an infinite set, up to the group.

use chevalley::{Component, Decomposition, Options, Solution, critical, solve};
use serde_json::json;

use crate::cli::{answer, assert_has, refusal};
use crate::forgeries::{assert_confirmed, assert_rejected};
use crate::input::read;
use crate::verify::{replaced, solved};

const CIRCLES: &str = "group: B3x1\nvars: x, y, z, m\nx*y^2*z^2 = m*x\ny*x^2*z^2 = m*y\nz*x^2*y^2 = m*z\nx^2 + y^2 + z^2 = 1";

fn options() -> Options {
    Options::new().decomposition(Decomposition::Always)
}

fn decomposed(text: &str) -> Solution {
    solve(&read(text), &options()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The dimension, degree and size of each orbit of components, sorted.
pub fn shapes(solution: &Solution) -> Vec<[usize; 3]> {
    let components = solution.components().unwrap_or_else(|| panic!("{:?}", solution.notes()));
    let mut shapes =
        Vec::from_iter(components.iter().map(|own| [own.dimension(), own.degree(), own.size()]));
    shapes.sort();
    shapes
}

fn equations(component: &Component) -> Vec<String> {
    component.equations().unwrap().iter().map(ToString::to_string).collect()
}

#[test]
fn known_decompositions_are_found() {
    let cyclic = "a + b + c + d\na*b + b*c + c*d + d*a\na*b*c + b*c*d + c*d*a + d*a*b\na*b*c*d = 1";
    let cases: [(&str, &[[usize; 3]], u32); 11] = [
        ("(x - y)*(y - z)*(z - x)", &[[2, 1, 3]], 0),
        (CIRCLES, &[[1, 2, 3]], 8),
        (&format!("group: Dih4\n{cyclic}"), &[[1, 2, 2]], 0),
        (&format!("group: 1\n{cyclic}"), &[[1, 2, 1], [1, 2, 1]], 0),
        ("group: 1\nx^10*y\nx^10*z\nx*y^10", &[[1, 1, 1], [2, 1, 1]], 0),
        ("group: S2\n(x*y - 1)*(x + y)\n(x*y - 1)*x*y", &[[1, 2, 1]], 1),
        // Irreducible over the rationals, and not over the complex numbers.
        ("group: 1\n(x^2 + y^2 - 1)^2 - 2*x^2", &[[1, 2, 1], [1, 2, 1]], 0),
        ("group: Z3\nx^3 + y^3 + z^3 = 3*x*y*z", &[[2, 1, 1], [2, 1, 1], [2, 1, 1]], 0),
        // A twisted cubic and a line, on which neither equation is regular.
        ("group: 1\n(y^2 - x*z)^2\n(x*y - z)^3", &[[1, 1, 1], [1, 3, 1]], 0),
        ("group: 1\n(x^2 + y^2 - 1)*(x^2 + y^2 - 1 - 1/10^12)", &[[1, 2, 1], [1, 2, 1]], 0),
        ("group: 1\nx*y*(x - 1)\nx*y*(y - 1)\nx != 0", &[[1, 1, 1]], 1),
    ];
    for (text, expected, isolated) in cases {
        let solution = decomposed(text);
        assert_eq!(shapes(&solution), expected, "{text}");
        assert_eq!(solution.counts().isolated(), Some(&isolated.into()), "{text}");
    }
}

#[test]
fn planted_curves_are_found_under_any_seed() {
    for seed in 1..=4 {
        let text =
            format!("group: 1\n(y^2 - x^3 - {seed})^2*(x*y - {seed})*(x^2 - {seed}*y^2)*(y - x^4)");
        let solution = solve(&read(&text), &options().seed(seed)).unwrap();
        assert_eq!(shapes(&solution), [1, 1, 2, 3, 4].map(|degree| [1, degree, 1]));
    }
}

#[test]
fn short_equations_define_the_component() {
    let only = |text: &str| equations(&decomposed(text).components().unwrap()[0]);
    assert_eq!(only("(2*x^2 + 3*y^2 - 1)^3"), ["2*x^2 + 3*y^2 - 1"]);
    assert_eq!(only("group: 1\nx*y - z\ny^2 - x*z\nx^2 - y"), ["x^2 - y", "x*y - z"]);
    assert!(only("group: B1x1\nx^2 = 2\ny - y")[0].contains("sqrt(2)"));
    assert_has(&answer("solve -", "(x - y)*(y - z)*(z - x)"), "\n3 planes like ");
}

#[test]
fn a_real_point_is_preferred() {
    let is_real = |text: &str| decomposed(text).components().unwrap()[0].is_real();
    assert!(is_real("group: 1\n(x - 100)^2 + (y + 70)^2 = 1/100"));
    assert!(is_real("cos(a) + cos(b) = 1") && is_real("sin(a) + cos(b) + sin(b) = 1"));
    assert!(!is_real("x^2 + y^2 + 1"));
    assert_has(&answer("solve -", "x^2 + y^2 + 1"), "no real point found");
    let circle = decomposed("x^2 + y^2 = 3");
    let point = circle.components().unwrap()[0].point().iter().map(|x| x.to_complex64().powi(2));
    assert!((point.sum::<num_complex::Complex64>() - 3.0).norm() < 1e-12);
}

#[test]
fn a_critical_circle_has_its_value() {
    let points = critical(&read("(x^2 + y^2 - 1)^2 + 5"), &options()).unwrap();
    assert_eq!((shapes(&points), points.orbits().len()), (vec![[1, 2, 1]], 1));
    assert!((points.components().unwrap()[0].values()[0].to_complex64() - 5.0).norm() < 1e-12);
    assert!(!points.is_global_minimum());
}

#[test]
fn a_finite_set_has_none() {
    let (_, result) = solved("x^2\ny - 1", &options());
    assert_eq!((&result["components"], &result["counts"]["isolated"]), (&json!([]), &json!("1")));
    assert_eq!(solved("x*y", &Options::new()).1.get("components"), None);
}

#[test]
fn what_cannot_be_described_is_said() {
    assert_has(
        &refusal("solve - --components --method numeric", "x*y\nx*y^2"),
        "singular solutions",
    );
    assert_has(
        &answer("solve - --components", "field: 101\nx*y"),
        "The components are not described",
    );
    assert_has(&answer("solve - --components", "x*y = pi"), "The components are not described");
    assert_has(&answer("solve - --components", "x*y = 1\nx > 0"), "ignore the inequalities");
}

#[test]
fn each_format_has_them() {
    let text = "group: S2\n(x*y - 1)*(x + y)\n(x*y - 1)*x*y";
    let printed = |format| answer(&format!("solve - --components --format {format}"), text);
    assert_has(
        &printed("json"),
        r#""dimension": 1, "degree": "2", "size": "1", "real": true, "equations": ["x*y = 1"]"#,
    );
    assert_has(&printed("singular"), "ideal component1 = x*y - 1;");
    assert_has(&printed("csv"), "real,dimension,degree,");
    assert_has(&printed("csv"), "\n2,1,,,true,1,2,");
}

#[test]
fn a_plot_draws_the_real_points_of_a_thick_curve() {
    let picture = decomposed("(x^2 + y^2 - 1)^2*(x^2 + y^2 + 4)").plot().unwrap();
    let path = picture.lines().find(|line| line.contains("stroke-linecap")).unwrap();
    let places =
        path.split('"').nth(1).unwrap().split(['M', 'L']).filter_map(|pair| pair.split_once(' '));
    let radii = Vec::from_iter(places.map(|(x, y)| {
        (x.parse::<f64>().unwrap() - 260.0).hypot(y.parse::<f64>().unwrap() - 304.0)
    }));
    assert!(radii.len() > 100 && radii.iter().all(|radius| (radius - radii[0]).abs() < 0.2));
    assert!(!decomposed("x^2 + y^2 + 4").plot().unwrap().contains("real curves"));
}

#[test]
fn verify_rejects_each_false_claim() {
    let (system, result) = solved(CIRCLES, &options().evaluate("m"));
    assert_confirmed(&system, &result);
    for (pointer, value, cause) in [
        ("/components/0/size", json!("6"), "sizes claimed"),
        ("/components/0/degree", json!("4"), "sizes claimed"),
        ("/components/0/point/3", json!({"re": "0.5", "im": "0"}), "no solution"),
        ("/components/0/equations/0", json!("x = 5"), "do not define it"),
        ("/components/0/values/0/re", json!("1"), "false value"),
        ("/components", json!([]), "do not fit the dimension"),
        ("/counts/isolated", json!("9"), "isolated"),
        ("/orbits", json!([]), "lists 0 of 1"),
    ] {
        assert_rejected(&system, &replaced(&result, pointer, value), cause);
    }
}

//! The procedures of the composable solver, on the paper's examples and on degenerate maps.

use chevalley::composable::{self, GeometricResolution, Settings};
use chevalley::{Error, Number, Program, Resolution, System};

fn program(variables: &str, polynomials: &[&str]) -> Program {
    let system: System = format!("vars: {variables}\n{}", polynomials.join("\n")).parse().unwrap();
    system.equations().clone()
}

fn numbers(text: &str) -> Vec<Number> {
    text.split_whitespace().map(|number| number.parse().unwrap()).collect()
}

/// Rows are separated by commas.
fn table(text: &str) -> Vec<Vec<Number>> {
    text.split(',').map(numbers).collect()
}

fn fields() -> [Settings<'static>; 3] {
    let modulo = |p| Settings::new().modulus(p).unwrap();
    [Settings::new(), modulo(65521), modulo((1 << 62) - 57)]
}

fn sum_and_product() -> Program {
    program("x1, x2", &["x1 + x2", "x1*x2"])
}

#[test]
fn the_first_example_lifts_a_fibre() {
    let system = program("x1, x2, t", &["x1 + x2 - t - 1", "x1*x2 - t"]);
    let start =
        GeometricResolution::new(numbers("1 3"), numbers("3 -4 1"), table("3/2 -1/2, -1/2 1/2"));
    let lifted = composable::newton_hensel(&system, &start, 2, &Settings::new()).unwrap();
    assert_eq!(lifted.q(), table("3 10, -4 -4, 1"));
    assert_eq!(lifted.w(), [table("3/2 3/2, -1/2"), table("-1/2 -1/2, 1/2")]);
}

#[test]
fn the_second_example_lifts_a_curve() {
    let settings = Settings::new();
    let fibre = program("x1, x2", &["x1 + x2 - 1", "x1*x2"]);
    let start = composable::homotopy(&fibre, &[1, 1], Some(&[1, 3]), &settings).unwrap();
    let geometric = composable::to_geometric(&start, &settings).unwrap();
    assert_eq!(geometric.q(), numbers("3 -4 1"));
    assert_eq!(geometric.w(), table("3/2 -1/2, -1/2 1/2"));
    assert_eq!(composable::to_rational(&geometric, &settings).unwrap(), start);

    let curve =
        composable::parametric(&sum_and_product(), &table("1 1, 0 1"), &[1, 3], &settings).unwrap();
    assert_eq!(curve.q(), table("3 10 3, -4 -4, 1"));
    let series = composable::expand(&curve, 9, &settings).unwrap();
    assert_eq!(series.w(), [table("3/2 3/2, -1/2"), table("-1/2 -1/2, 1/2")]);
}

#[test]
fn the_third_example_solves_a_composition() {
    let (settings, g) = (Settings::new(), sum_and_product());
    let h = program("y1, y2", &["y1 - y2 - 1", "y2^2 + y2"]);
    let outer = composable::homotopy(&h, &[1, 2], Some(&[0, 1]), &settings).unwrap();
    let outer = composable::to_geometric(&outer, &settings).unwrap();
    assert_eq!((outer.q(), outer.w()), (&numbers("0 1 1")[..], &table("1 1, 0 1")[..]));

    let curve = composable::parametric(&g, outer.w(), &[1, 3], &settings).unwrap();
    let merged = composable::merge(&curve, outer.q(), &settings).unwrap();
    let points = composable::remove_singular(
        &program("x1, x2", &["x1 + x2 - x1*x2 - 1", "x1^2*x2^2 + x1*x2"]),
        &merged,
        &settings,
    )
    .unwrap();
    assert_eq!(composable::solve(&h, &g, Some(&[1, 3]), &settings).unwrap(), points);
    let points = composable::to_geometric(&points, &settings).unwrap();
    assert_eq!(points.q(), numbers("-12 16 -1 -4 1"));
    assert_eq!(points.w(), table("18/5 -21/10 -9/10 2/5, -6/5 31/30 3/10 -2/15"));
}

#[test]
fn the_homotopy_keeps_exactly_the_regular_solutions() {
    let cases: [(&[&str], &str); 8] = [
        // Two branches go to infinity, along a direction that the form does not see.
        (&["x*y - 1", "x*y + x - 3"], "-2 1"),
        (&["(x - 1)^2*(x - 5)", "y - x"], "-5 1"),
        // A line and a point.
        (&["(x - y)*(x - 7)", "(x - y)*(y - 2)"], "-7 1"),
        (&["x*y - 1", "x*y - 2"], "1"),
        (&["x^2 - 4", "y - 1", "x*y - 2"], "-2 1"),
        (&["x^2 + y^2 - 1"], "1"),
        (&["x - y", "3"], "1"),
        (&["x^2 - sqrt(5)*y", "y - 2"], "-2*sqrt(5) 0 1"),
    ];
    for (equations, q) in cases {
        let system = program("x, y", equations);
        for weights in [[1, 1], [2, 3]] {
            let points = composable::homotopy(&system, &weights, Some(&[1, 0]), &Settings::new());
            assert_eq!(points.unwrap().q(), numbers(q), "{equations:?}");
        }
    }
}

#[test]
fn degenerate_inner_maps_agree_with_the_plain_homotopy() {
    let cases: [([&str; 2], [&str; 2], usize); 5] = [
        // An empty fibre, and then a fibre that is a line.
        (["a", "a*b"], ["a^3 - a", "b^2 - a - 3"], 4),
        (["a", "a*b"], ["a^2 - a", "b - 2*a"], 1),
        (["a + b^2", "(a + b^2)^2 + b^2 + b"], ["a^2 + b - 7", "a*b - 3"], 6),
        // One outer point lies on the mirror, and then all do.
        (["a + b", "a*b"], ["a - 2", "b^2 - 1"], 2),
        (["a + b", "a*b"], ["a^2 - 4*b", "a^2 - 1"], 0),
    ];
    for (g, h, count) in cases {
        let f = h.map(|h| {
            h.replace('a', "A")
                .replace('b', &format!("({})", g[1]))
                .replace('A', &format!("({})", g[0]))
        });
        let [f, g, h] =
            [[f[0].as_str(), &f[1]], g, h].map(|polynomials| program("a, b", &polynomials));
        for settings in fields() {
            let composed = composable::solve(&h, &g, Some(&[7, 2]), &settings).unwrap();
            assert_eq!(composed.degree(), count);
            assert_eq!(
                composed,
                composable::homotopy(&f, &[1, 1], Some(&[7, 2]), &settings).unwrap()
            );
        }
    }
}

#[test]
fn a_curve_has_a_denominator_where_a_branch_escapes() {
    // a = T and a·b = 1, so T·U = T² + 1.
    let (g, settings) = (program("a, b", &["a", "a*b"]), Settings::new());
    let curve = composable::parametric(&g, &table("0 1, 1"), &[1, 1], &settings).unwrap();
    assert_eq!(curve.q(), table("-1 0 -1, 0 1"));
    assert_eq!(
        composable::merge(&curve, &numbers("0 -2 1"), &settings).unwrap().q(),
        numbers("-5/2 1")
    );
    assert!(composable::expand(&curve, 3, &settings).is_err());
}

#[test]
fn bad_input_to_a_procedure_is_explained() {
    fn fails<T: std::fmt::Debug>(result: Result<T, Error>, words: &str) {
        let error = result.unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let (settings, g) = (Settings::new(), sum_and_product());
    let grid = program("x, y", &["x^3 - x", "y^3 - y"]);
    fails(composable::homotopy(&grid, &[1, 1], Some(&[1, 1]), &settings), "does not separate");
    fails(composable::homotopy(&grid, &[1, 1], Some(&[1]), &settings), "1 coefficients");
    fails(composable::homotopy(&grid, &[1, 0], None, &settings), "positive weight");
    fails(composable::homotopy(&grid, &[1, 1], None, &settings.modulus(7).unwrap()), "too small");
    let huge = program("x, y", &["x^9000 - y", "y^9000 - 2"]);
    fails(composable::homotopy(&huge, &[1, 1], None, &settings), "limit");
    fails(settings.modulus(91), "not a prime");
    fails(composable::parametric(&g, &table("1 1, 0 1"), &[1, 1], &settings), "does not separate");
    let repeated = Resolution::new(numbers("1"), numbers("0 0 1"), table("0"));
    fails(composable::to_geometric(&repeated, &settings), "square-free");
    let singular = GeometricResolution::new(numbers("1"), numbers("0 1"), table("0"));
    let fold = program("x, t", &["x^2 - t"]);
    fails(composable::newton_hensel(&fold, &singular, 4, &settings), "regular solutions");
    fails(composable::newton_hensel(&g, &singular, 4, &settings), "needs 1 in 2");
    let modular = composable::homotopy(&grid, &[1, 1], None, &fields()[1]).unwrap();
    fails(composable::to_geometric(&modular, &settings), "modulo 65521");
}

//! Critical points of invariant functions.

use chevalley::{Error, Options, Solution, critical};

fn critical_points(text: &str) -> Solution {
    critical(&text.parse().unwrap(), &Options::new()).unwrap()
}

/// The size, exact value and nature of each real orbit, in order.
fn real_orbits(solution: &Solution) -> Vec<String> {
    let described = solution.orbits().iter().filter_map(|orbit| {
        let nature = orbit.nature()?;
        Some(format!("{} {} {nature}", orbit.size(), orbit.values()[0].exact().unwrap()))
    });
    described.collect()
}

#[test]
fn finds_the_minimum_of_a_landau_potential() {
    let solution = critical_points(
        "group: B3\nlet r = x^2 + y^2 + z^2\n\
         -0.1722883*r - 0.073*(x^4 + y^4 + z^4) + 0.75*(x^2*y^2 + y^2*z^2 + z^2*x^2) \
         + 0.26*(x^6 + y^6 + z^6) + 0.61*(x^4*(y^2 + z^2) + y^4*(x^2 + z^2) + z^4*(x^2 + y^2)) \
         - 3.67*x^2*y^2*z^2",
    );
    assert_eq!(solution.counts().solutions().to_string(), "125");
    let natures: Vec<_> = solution.orbits().iter().filter_map(|orbit| orbit.nature()).collect();
    let natures: Vec<_> = natures.iter().map(ToString::to_string).collect();
    assert_eq!(natures, ["minimum", "saddle", "saddle", "maximum"]);
    let point = solution.orbits()[0].point();
    let length: f64 = point.iter().map(|x| x.to_complex64().norm()).sum();
    assert!((length - 0.756_834_832_1).abs() < 1e-10);
}

#[test]
fn classifies_along_the_constraints() {
    let sphere = "x^4 + y^4 + z^4\nx^2 + y^2 + z^2 = 1";
    for group in ["group: B3\n", ""] {
        let found = real_orbits(&critical_points(&format!("{group}{sphere}")));
        assert_eq!(found, ["8 1/3 minimum", "12 1/2 saddle", "6 1 maximum"]);
    }
    let circle = critical_points("group: S3\nx*y*z\nx + y + z = 0\nx^2 + y^2 + z^2 = 6");
    assert_eq!(real_orbits(&circle), ["3 -2 minimum", "3 2 maximum"]);
    assert_eq!(circle.variables(), ["x", "y", "z", "mu1", "mu2"]);
}

#[test]
fn separates_the_faces_edges_and_vertices_of_the_icosahedron() {
    let solution = critical_points("group: H3\nvars: x, y, z\ng2\ng1 = 1");
    let orbits = solution.orbits().iter().filter_map(|o| Some((o.size(), o.nature()?)));
    let found: Vec<_> = orbits.map(|(size, nature)| format!("{size} {nature}")).collect();
    assert_eq!(found, ["20 minimum", "30 saddle", "12 maximum"]);
}

#[test]
fn tells_degenerate_from_nearly_degenerate() {
    assert_eq!(real_orbits(&critical_points("x^4 + y^2")), ["1 0 degenerate"]);
    let nearly = critical_points("group: 1\n(x + y - 1/3)^2 - (x - y)^2/10^90");
    assert_eq!(real_orbits(&nearly), ["1 0 saddle"]);
}

#[test]
fn says_what_it_may_miss() {
    let says =
        |solution: &Solution, words| solution.notes().iter().any(|note| note.contains(words));
    let hat = critical_points("group: B2\n(x^2 + y^2 - 1)^2");
    assert_eq!((hat.dimension(), real_orbits(&hat)), (Some(1), vec!["1 1 maximum".into()]));
    assert!(says(&hat, "not listed"));
    assert!(says(&critical_points("x\ny^2 = x^3"), "can miss"));
    assert!(!says(&critical_points("x\ny^2 = x^3 + 1"), "can miss"));
}

#[test]
fn refuses_what_is_no_optimisation_problem() {
    for text in ["group: S2\nx^2 + y", "field: 101\nx^2 + y^2", "x*y\nx + y = 1\nx - y = 2"] {
        let result = critical(&text.parse().unwrap(), &Options::new());
        assert!(matches!(result, Err(Error::Input { .. })), "{text}");
    }
}

#[test]
fn a_global_minimum_is_claimed_only_where_there_is_one() {
    for (text, is_global) in [
        ("x^4 + y^4 - 4*x*y", true),
        ("x^6 + y^2 - x*y", true),
        ("(x^2 + y^2)^2 + 2*x^3*y - x^2 - y^2", true),
        ("x*y*z\nx^2 + 2*y^2 + 3*z^2 = 1", true),
        ("r^4 - r*cos(a) + sin(a)", true),
        ("x^3 - 3*x", false),
        ("x^4 + y^4 - 3*x^2*y^2 + x^2 + y^2", false),
        ("x^2 + y^2*(1 + x)^3", false),
        ("x + y\nx*y = 1", false),
        ("x + (x - 3)^2/100 + y^2\ny^2 = x^3", false),
    ] {
        let points = critical(&text.parse().unwrap(), &Options::new()).unwrap();
        assert_eq!(points.is_global_minimum(), is_global, "{text}");
    }
    let level = critical(&"group: 1\n(x^2 - 1)^2".parse().unwrap(), &Options::new()).unwrap();
    assert_eq!(level.lowest().len(), 2);
    assert!(
        level.to_string().contains("lowest value is 0, at solutions 1 and 2. It is the global")
    );
}

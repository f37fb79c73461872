//! Inner maps, full resolutions and the two engines, each against a solve of the system as it stands.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use chevalley::composable::{self, Settings};
use chevalley::{Error, Group, Method, Observer, Options, Program, Solution, System, solve};

const FIELDS: [&str; 3] = ["", "field: 65521\n", "field: 4611686018427387847\n"];

fn solved(text: &str, options: &Options) -> Solution {
    solve(&text.parse().unwrap(), options).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// The answer without the system's group or inner map.
fn as_it_stands(text: &str, options: &Options) -> Solution {
    let system: System = text.replace("inner ", "let ").parse().unwrap();
    let trivial = Group::trivial(system.variables().len());
    solve(&system.with_group(trivial).unwrap(), options).unwrap()
}

/// A random polynomial of at most this degree.
fn dense(variables: &[&str], degree: u32, random: &mut ChaCha8Rng) -> String {
    let Some((last, rest)) = variables.split_last() else {
        return ((random.next_u32() % 19) as i32 * 2 - 19).to_string();
    };
    let terms = (0..=degree).map(|e| format!("({})*{last}^{e}", dense(rest, degree - e, random)));
    Vec::from_iter(terms).join(" + ")
}

/// The counts agree, and each point of one answer is near a like point of the other.
fn assert_same(ours: &Solution, theirs: &Solution, text: &str) {
    assert_eq!((ours.dimension(), ours.counts()), (theirs.dimension(), theirs.counts()), "{text}");
    assert_eq!(ours.orbits().len(), theirs.orbits().len());
    for orbit in theirs.orbits() {
        let is_found = ours.orbits().iter().any(|own| {
            let mut pairs = own.point().iter().zip(orbit.point());
            let is_near = pairs.all(|(a, b)| {
                (a.to_complex64() - b.to_complex64()).norm()
                    < 1e-9 * (1.0 + b.to_complex64().norm())
            });
            is_near
                && (own.is_real(), own.multiplicity()) == (orbit.is_real(), orbit.multiplicity())
        });
        assert!(is_found, "{:?} is missing in\n{text}", orbit.point());
    }
}

/// The full resolution has a distinct point for each solution, and the regular ones solve the system.
fn assert_full(text: &str, options: &Options, count: usize) {
    let (system, solution) =
        (text.parse::<System>().unwrap(), solved(text, &options.clone().full(true)));
    let points = solution.resolution().unwrap();
    assert_eq!((points.degree(), solution.counts().solutions()), (count, &count.into()), "{text}");
    let prime = system.characteristic().unwrap_or((1 << 61) - 1);
    let settings = Settings::new().modulus(prime).unwrap();
    let regular = composable::remove_singular(system.equations(), points, &settings).unwrap();
    assert_eq!(Some(&regular.degree().into()), solution.counts().regular(), "{text}");
}

#[test]
fn degenerate_inner_maps_lose_nothing() {
    let cases = [
        // An empty fibre, a fibre that is a line, and fibres of 2 points where 8 could be.
        ("a", "a*b", "u^3 - u\nv^2 - u - 3", 4),
        ("a", "a*b", "u^2 - u\nv - 2*u", 1),
        ("a + b^2", "(a + b^2)^2 + b^2 + b", "u^2 + v - 7\nu*v - 3", 6),
        // A fibre loses one of its two points.
        ("a", "a*b^2 + b", "u^3 - 4*u\nv^2 - 2", 10),
        // Singular fibres: one of several, all, and one above a double outer solution.
        ("a + b", "a*b", "u - 2\nv^3 - 1", 5),
        ("a + b", "a*b", "u^2 - 4*v\nu^2 - 3", 2),
        ("a^2", "b^3 - a*b", "u^2*(u - 1)^2\nv*(v - 1)", 16),
        // A curve of outer solutions that g misses, no solutions, and surplus equations.
        ("a", "a*b - 1", "u*(u - 1)\nu*(v - 2) + (u - 1)*u", 1),
        ("a^2 + b", "b^2", "u*v - 1\nu*v - 2", 0),
        ("a^2 + b", "b^2", "u^2 - 1\nv - 4\nu*v - 4", 4),
        // h has to be derived, and the outer solutions share a coordinate.
        ("a^2 - b", "a*b", "(a^2 - b)^2 - 1\na^2*b^2 + 3*v - 5", 12),
    ];
    for (u, v, h, count) in cases {
        for field in FIELDS {
            let text = format!("{field}vars: a, b\ninner u = {u}\ninner v = {v}\n{h}");
            for options in [Options::new(), Options::new().regular_only(true)] {
                assert_same(&solved(&text, &options), &as_it_stands(&text, &options), &text);
            }
            assert_full(&text, &Options::new(), count);
            let homotopy = Options::new().method(Method::Homotopy);
            let [ours, theirs] = [solved, as_it_stands].map(|solve| solve(&text, &homotopy));
            assert_eq!(ours.counts().solutions(), theirs.counts().solutions(), "{text}");
        }
    }
}

/// The number of paths in each homotopy.
#[derive(Default)]
struct Paths(Mutex<BTreeSet<usize>>);

impl Observer for Paths {
    fn progress(&self, stage: &str, _: usize, total: Option<usize>) {
        self.0.lock().unwrap().extend(total.filter(|_| stage == "following branches"));
    }
}

#[test]
fn the_homotopy_on_an_inner_map_is_vus_algorithm_with_weights() {
    let (h, g) = (["u^4 + v^2 + u*v - 3", "u^2*v + 2*v^2 + u - 5"], ["a + b", "a*b"]);
    let text = format!("vars: a, b\ninner u = {}\ninner v = {}\n{}", g[0], g[1], h.join("\n"));
    let (by_solve, by_procedure) = (Arc::new(Paths::default()), Paths::default());
    let solution =
        solved(&text, &Options::new().method(Method::Homotopy).observer(by_solve.clone()));
    assert_same(&solution, &as_it_stands(&text, &Options::new()), &text);
    let [h, g] = [(h, ["u", "v"]), (g, ["a", "b"])].map(|(f, x)| Program::parse(&f, &x).unwrap());
    let points = composable::solve(&h, &g, None, &Settings::new().observer(&by_procedure));
    assert_eq!(points.unwrap().degree(), 16);
    // Without weights h would take 12 paths, and f as it stands 16. A fibre of g takes 2.
    for paths in [&by_solve, &by_procedure] {
        assert_eq!(*paths.0.lock().unwrap(), BTreeSet::from([2, 8]));
    }
}

#[test]
fn many_points_are_certified_fibre_by_fibre() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut dense = |variables: [&str; 2], degree| dense(&variables, degree, &mut random);
    let maps = [
        [dense(["a", "b"], 2), dense(["a", "b"], 3)],
        ["a*b + a".into(), "a^2*b + b^2 + sqrt(5)*b".into()],
        ["a^3".into(), "b^2/1000000".into()],
    ];
    for ([u, v], real_only) in maps.into_iter().zip([false, true, false]) {
        let h = [4, 5].map(|degree| dense(["u", "v"], degree)).join("\n");
        let text = format!("vars: a, b\ninner u = {u}\ninner v = {v}\n{h}");
        let options = Options::new().real_only(real_only).digits(40);
        let solution = solved(&text, &options);
        assert_eq!(solution.parts()[0].resolution().degree(), 20, "{text}");
        assert_same(&solution, &as_it_stands(&text, &options), &text);
    }
}

#[test]
fn points_that_doubles_cannot_part_are_found_exactly() {
    let text = "inner u = a^2 - 2*a\ninner v = b^3\n(u + 1 - 1e-60)*(u^3 - 5)\nv^3 - u*v - 7";
    let solution = solved(text, &Options::new());
    assert_eq!(solution.parts()[0].resolution().degree(), 72);
    assert_same(&solution, &as_it_stands(text, &Options::new()), text);
}

#[test]
fn a_faulty_inner_map_is_explained() {
    for (text, words) in [
        ("inner u = a + b\ninner v = (a + b)^2\nu - 1\nv - a^0", "algebraically dependent"),
        ("inner u = a + b\ninner v = a*b\nu - 1\na - 2", "line 4, column 1: equation 2 is outside"),
    ] {
        let error = solve(&text.parse().unwrap(), &Options::new()).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let too_few = solved("vars: a, b\ninner u = a*b\nu^2 - 2", &Options::new());
    assert_eq!(too_few.dimension(), Some(1));
}

#[test]
fn a_small_prime_gives_the_answer_or_says_why_not() {
    // The second map is inseparable modulo 3.
    for (prime, v) in [(5, "a*b"), (3, "b^3")] {
        let text = format!("field: {prime}\ninner u = a + b\ninner v = {v}\nu^2 - 2\nv^2 - u");
        assert_same(&solved(&text, &Options::new()), &as_it_stands(&text, &Options::new()), &text);
    }
    let grid: System = "field: 5\ninner u = a^2\ninner v = b^2\nu^2 - 1\nv^2 - 1".parse().unwrap();
    for method in [Method::Auto, Method::Homotopy] {
        let error = solve(&grid, &Options::new().method(method).full(true)).unwrap_err();
        assert!(error.to_string().contains("too small"), "{error}");
    }
}

#[test]
fn the_full_resolution_holds_every_orbit() {
    let cases = [
        ("S3", "x, y, z", "x + y + z = 3\nx^2 + y^2 + z^2 = 5\n(x*y*z)^2 = x*y*z", 12),
        ("B2xS2", "a, b, c, d", "g1^2 = 4\ng2*(g2 - 1)\ng3 = g1\ng4 = 3", 32),
        // Two classes of mirrors, and the origin.
        ("G2", "x, y", "g1*(g1 - 1)\ng2^2 = g1", 13),
        // The two larger fields lack the matrices of this group.
        ("I2(7)", "x, y", "g1 = 1\n(g2 - 1)*(g2 - 5)", 21),
        ("D4", "a, b, c, d", "g1 = 4\ng2 = 6\ng3 = 4\ng4^2 = 1", 16),
        ("S9", "a, b, c, d, e, f, g, h, i", "g1^2 = 4\ng2 = 1\ng3\ng4\ng5\ng6\ng7\ng8\ng9", 72),
        // The group permutes the equations.
        ("S3", "x, y, z", "x^2 + y + z = 1\nx + y^2 + z = 1\nx + y + z^2 = 1", 5),
        // The solutions beside a curve.
        ("S2", "x, y", "(g1 - 1)*(g1 - 5)\n(g1 - 1)*(g2 - 3)", 2),
        ("S2", "x, y", "g1\ng1 - 1", 0),
    ];
    for (group, variables, equations, count) in cases {
        for field in FIELDS {
            let text = format!("{field}group: {group}\nvars: {variables}\n{equations}");
            assert_full(&text, &Options::new(), count);
        }
    }
    assert_full("group: S2\nx + y = sqrt(5)\nx^3 + y^3 = x^2*y^2", &Options::new(), 4);
    let large = "field: 65521\ngroup: S5\nvars: a, b, c, d, e\ng1 - 1\ng2\ng3 - 2\ng4\ng5 - 3";
    for method in [Method::Auto, Method::Homotopy] {
        assert_full(large, &Options::new().method(method), 120);
    }
}

#[test]
fn power_sums_give_the_resolution_that_the_lift_gives() {
    let cases = [
        ("S4", "a, b, c, d", "g1 = 1\ng2^2 = 3\ng3 = g2\ng4 = 5", 48),
        ("B3", "a, b, c", "g1 = 1\ng2 = 2\ng3^2 = 3*g3", 72),
        ("D3", "a, b, c", "g1 = 1\ng2 = 2\ng3^2 = 3", 48),
        ("D4", "a, b, c, d", "g1 = 3\ng2 = 3\ng3 = 1\ng4 = 0", 32),
        ("S2xB2x1", "a, b, c, d, e", "g1 = 2\ng2^2 = 1\ng3 = 1\ng4 = 3\ne^2 = 2", 48),
    ];
    for (group, variables, equations, count) in cases {
        let text = format!("group: {group}\nvars: {variables}\n{equations}");
        assert_full(&text, &Options::new(), count);
    }
    // The second group acts in a frame of its own.
    for text in
        ["group: S3\nvars: x, y, z\ng1^2 = 2\ng2 = 1\ng3 = 4", "x - y = 3\nx^3 - y^3 = 7 + x*y"]
    {
        let [by_sums, lifted] = [Method::Auto, Method::Homotopy]
            .map(|method| solved(text, &Options::new().method(method).full(true)));
        assert_eq!(by_sums.resolution().unwrap(), lifted.resolution().unwrap());
    }
}

#[test]
fn a_large_resolution_is_refused() {
    let system: System = "group: S3\nvars: x, y, z\ng1 = 1\ng2 = 2\ng3^2 = 3".parse().unwrap();
    let limited = |limit| solve(&system, &Options::new().full(true).full_limit(limit));
    let error = limited(11).unwrap_err();
    assert!(matches!(error, Error::Limit { .. }) && error.to_string().contains("degree 12"));
    assert_eq!(limited(12).unwrap().resolution().unwrap().degree(), 12);
}

#[test]
fn the_engines_agree_on_random_systems() {
    let (mut random, xyz) = (ChaCha8Rng::seed_from_u64(2), ["x", "y", "z"]);
    for round in 0..18 {
        let variables = &xyz[..2 + round / 9];
        let mut dense = |degree| dense(variables, degree, &mut random);
        // A common factor of the top forms puts solutions at infinity; a square makes some singular.
        let common = dense(1);
        let equations = Vec::from_iter((0..variables.len()).map(|i| match round % 3 {
            0 => dense(2 + u32::from(i == 0)),
            1 => format!("({common})*({}) + {}", dense(1 + u32::from(i == 0)), dense(1)),
            _ if i == 0 => format!("({common})^2*({})", dense(1)),
            _ => dense(2),
        }));
        let text = format!("{}{}", FIELDS[round / 3 % 3], equations.join("\n"));
        let options = Options::new().seed(round as u64).regular_only(true);
        let [homotopy, groebner] = [Method::Homotopy, Method::Groebner]
            .map(|method| as_it_stands(&text, &options.clone().method(method)));
        assert_eq!(homotopy.dimension(), (round % 3 == 0).then_some(0), "{text}");
        assert_eq!(homotopy.counts().solutions(), groebner.counts().solutions(), "{text}");
        assert_eq!(homotopy.parts()[0].resolution(), groebner.parts()[0].resolution(), "{text}");
    }
}

#[test]
fn auto_is_as_complete_as_groebner_on_large_expansions() {
    let linear = "a - b\nb - 2*c\nc + d\nd - e\ne - 3*f\nf - g";
    let sum = "(a + b + c + d + e + f + g + 1)";
    for (equation, distinct) in [(format!("{sum}^8 - a"), 8u32), (format!("{sum}^7*a"), 2)] {
        let solution =
            as_it_stands(&format!("field: 65521\n{linear}\n{equation}"), &Options::new());
        let counts = solution.counts();
        assert_eq!(counts.solutions(), &distinct.into());
        assert_eq!(
            (solution.dimension(), counts.with_multiplicity()),
            (Some(0), Some(&8u32.into()))
        );
    }
}

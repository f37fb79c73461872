//! The numerical engine, against the exact one and against planted points.

use std::sync::{Arc, Mutex};

use chevalley::{
    Error, Exactness, Format, Method, Nature, Observer, Options, Orbit, Report, Solution, critical,
    solve,
};
use serde_json::{Value, json};

use crate::cli::{answer, assert_has, refusal};
use crate::forgeries::{assert_confirmed, assert_rejected};
use crate::solve::{assert_cancellable, dense};
use crate::verify::{COMPOSED, check, json_of, replaced};

fn numeric() -> Options {
    Options::new().method(Method::Numeric)
}

fn no_exact() -> Options {
    Options::new().exactness(Exactness::Never)
}

fn solved(text: &str, options: &Options) -> Solution {
    solve(&text.parse().unwrap(), options).unwrap()
}

/// Random equations of one degree in the invariants of a group.
fn dense_system(group: &str, degree: u32) -> String {
    let degrees = group.parse::<chevalley::Group>().unwrap().degrees().to_vec();
    let variables = Vec::from_iter((1..=degrees.len()).map(|i| format!("x{i}"))).join(", ");
    let equations =
        (1..=degrees.len() as u64).map(|seed| dense("g", &degrees, degree, seed) + "\n");
    format!("group: {group}\nvars: {variables}\n{}", String::from_iter(equations))
}

/// A random system of degree 7 under S3 that holds wherever the three conditions do. Each comes
/// with its degree.
fn planted(conditions: [(&str, u32); 3], seed: u64) -> String {
    let equation = |i: u64| {
        let term = |(j, (text, degree)): (u64, (&str, u32))| {
            format!("({})*({text})", dense("g", &[1, 2, 3], 7 - degree, 100 * seed + 10 * i + j))
        };
        Vec::from_iter((1..).zip(conditions).map(term)).join(" + ") + "\n"
    };
    format!("group: S3\nvars: x, y, z\n{}", String::from_iter((0..3).map(equation)))
}

/// Σ cos(k·a_i) = 0 for k = 5, 7, 11, …, with x = cos a and the polynomials expanded.
fn harmonics(angles: usize) -> String {
    let sum = |k: usize| Vec::from_iter((1..=angles).map(|i| format!("x{i}^{k}"))).join(" + ");
    let (mut previous, mut chebyshev) = (vec![1i64], vec![0, 1]);
    let mut lines = vec![format!("group: S{angles}"), format!("{} = {angles}*0.8", sum(1))];
    while lines.len() <= angles {
        let mut next = Vec::from_iter([0].into_iter().chain(chebyshev.iter().map(|c| 2 * c)));
        next.iter_mut().zip(&previous).for_each(|(c, earlier)| *c -= earlier);
        previous = std::mem::replace(&mut chebyshev, next);
        if matches!((chebyshev.len() - 1) % 6, 1 | 5) {
            let terms = chebyshev.iter().enumerate().skip(1).step_by(2);
            lines.push(
                terms.fold("0 = 0".into(), |line, (k, c)| format!("{line} + ({c})*({})", sum(k))),
            );
        }
    }
    lines.join("\n")
}

/// What does not depend on the choice of a point: for each orbit its kind, and an expression's value.
fn described(solution: &Solution) -> Vec<String> {
    let describe = |orbit: &Orbit| {
        let values = orbit.values().iter().map(|value| value.to_complex64());
        let values = Vec::from_iter(
            values.map(|v| format!("{:.7e} {:.7e}", v.re + v.norm() * 2.0, v.im + v.norm() * 2.0)),
        );
        let kind = (orbit.size(), orbit.multiplicity(), orbit.is_real(), orbit.nature());
        format!("{kind:?} {} {values:?}", orbit.stabilizer())
    };
    let mut all = Vec::from_iter(solution.orbits().iter().map(describe));
    all.sort();
    all
}

#[track_caller]
fn assert_same(found: &Solution, exact: &Solution) {
    assert_eq!((found.dimension(), found.counts()), (exact.dimension(), exact.counts()));
    assert_eq!(described(found), described(exact));
    assert!(
        found.parts().is_empty() && found.orbits().iter().all(|orbit| orbit.exact_part().is_none())
    );
}

const PERMUTED: &str = "group: S4\nlet p = a + b + c + d\na^3 + p*a^2 - 2*p^2 + a = 3\nb^3 + p*b^2 - 2*p^2 + b = 3\n\
                        c^3 + p*c^2 - 2*p^2 + c = 3\nd^3 + p*d^2 - 2*p^2 + d = 3";
const GRADIENT: &str = "group: I2(3)\nvars: x, y\nx*(g1^2 - 3) + x^2 - y^2\ny*(g1^2 - 3) - 2*x*y";
const ALTERNATING: &str = "group: S2\n(x - y)*(x^4 + y^4 - 3)\nx^5*y^5 + x + y = 7";
/// Its orbits have a coordinate 0, which is on no mirror.
const EVEN_SIGNED: &str =
    "group: D3\nx*y*z*(x*y*z - 1)\nx^2 + y^2 + z^2 = 7\n(x^4 + y^4 + z^4)^2 = 900";
const SPARSE: &str = "group: 1\nx^7*y^6 + z = 1\nx^6*y^7 - x*z = 2\nx^6*y^6*z + y = 3";

#[test]
fn every_route_agrees_with_the_exact_engine_and_is_verified() {
    let invariant = [("S3", 7), ("B2", 14), ("I2(5)", 16), ("H3", 20), ("A3", 8), ("S2xB1", 5)];
    let invariant = invariant.map(|(group, degree)| (dense_system(group, degree), "g1 + g2"));
    let others = [
        (harmonics(6), "g3"),
        (PERMUTED.into(), "g2"),
        (GRADIENT.into(), "g2"),
        (ALTERNATING.into(), "g1"),
        (EVEN_SIGNED.into(), "g2"),
        (SPARSE.into(), "x + y"),
        (COMPOSED.into(), "x - y"),
    ];
    for (text, label) in invariant.into_iter().chain(others) {
        let [exact, alone, fastest] =
            [Options::new(), numeric(), no_exact()].map(|o| solved(&text, &o.evaluate(label)));
        assert_same(&alone, &exact);
        assert_same(&fastest, &exact);
        assert_has(alone.guarantee(), "is missing");
        let system = text.parse().unwrap();
        assert_confirmed(&system, &json_of(&system, &numeric().evaluate(label)));
    }
}

#[test]
fn critical_points_keep_their_natures() {
    let function = dense("g", &[2, 4], 18, 3);
    for text in [
        format!("group: B2\nvars: x, y\n{function}"),
        "group: B3\nx^4 + y^4 + z^4\nx^2 + y^2 + z^2 = 3".into(),
    ] {
        let [exact, alone, fastest] = [Options::new(), numeric(), no_exact()]
            .map(|o| critical(&text.parse().unwrap(), &o).unwrap());
        assert_same(&alone, &exact);
        assert_same(&fastest, &exact);
    }
    // The second derivative is 2e-60, far below the digits that are tried first.
    let flat =
        critical(&"x^3/3 - 2*x^2 + (4 - 10^-120)*x + x^2*10^-200".parse().unwrap(), &numeric())
            .unwrap();
    let mut natures = Vec::from_iter(flat.orbits().iter().map(Orbit::nature));
    natures.sort_by_key(|nature| *nature == Some(Nature::Maximum));
    assert_eq!(natures, [Some(Nature::Minimum), Some(Nature::Maximum)]);
}

/// The orbits whose coordinates are near these, in ascending order.
fn near(solution: &Solution, point: [f64; 3]) -> Vec<&Orbit> {
    let is_near = |orbit: &&Orbit| {
        orbit
            .point()
            .iter()
            .zip(point)
            .all(|(x, planted)| (x.to_complex64() / planted - 1.0).norm() < 1e-9)
    };
    solution.orbits().iter().filter(is_near).collect()
}

#[test]
fn planted_points_are_neither_lost_nor_merged() {
    let (second, third) = (("g2 - 11", 2), ("g3 - 6", 3));
    let large = [("g1 - 6*10^20", 1), ("g2 - 11*10^40", 2), ("g3 - 6*10^60", 3)];
    let small = [("g1 - 6*10^-20", 1), ("g2 - 11*10^-40", 2), ("g3 - 6*10^-60", 3)];
    // Each has the planted point, and whether the orbits there are real.
    let cases: [(_, _, &[bool]); 6] = [
        ([("(g1 - 6)*(g1 - 6 - 10^-30)", 2), second, third], [1.0, 2.0, 3.0], &[true, true]),
        ([("(g1 - 6)^2 + 10^-60", 2), second, third], [1.0, 2.0, 3.0], &[false, false]),
        ([("g1 - 4", 1), ("g2 - 5", 2), ("g3 - 2 - 10^-60", 3)], [1.0, 1.0, 2.0], &[false]),
        ([("g1 - 4", 1), ("g2 - 5", 2), ("g3 - 2 + 10^-60", 3)], [1.0, 1.0, 2.0], &[true]),
        (large, [1e20, 2e20, 3e20], &[true]),
        (small, [1e-20, 2e-20, 3e-20], &[true]),
    ];
    for (seed, (conditions, point, are_real)) in (1..).zip(cases) {
        let text = planted(conditions, seed);
        let (exact, options) = (solved(&text, &Options::new()), numeric().seed(seed).digits(80));
        for found in [solved(&text, &options), solved(&text, &no_exact().seed(seed))] {
            assert_same(&found, &exact);
            assert_eq!(
                Vec::from_iter(near(&found, point).into_iter().map(Orbit::is_real)),
                are_real,
                "{conditions:?}"
            );
        }
        let system = text.parse().unwrap();
        assert!(check(&system, &json_of(&system, &options)).is_complete(), "{conditions:?}");
    }
}

#[test]
fn scales_beyond_doubles_are_taken_out() {
    let text =
        "group: 1\n10^400*((x*10^-350)^7 + y*10^320 - 3)\n(y*10^320)^7 - x*10^-350*y*10^320 = 1";
    let (found, exact) = (solved(text, &no_exact()), solved(text, &Options::new()));
    assert_eq!((found.dimension(), found.counts()), (Some(0), exact.counts()));
    assert_has(found.guarantee(), "attains a bound");
}

#[test]
fn a_recurrence_is_not_expanded_into_cancelling_terms() {
    let steps = (3..=120).map(|k| format!("let t{k} = 2*x*t{} - t{}\n", k - 1, k - 2));
    let text = format!("let t1 = x\nlet t2 = 2*x^2 - 1\n{}t120 = 1/3", String::from_iter(steps));
    let found = solved(&text, &numeric());
    assert_eq!((found.dimension(), found.counts().real()), (Some(0), Some(&120u32.into())));
}

#[test]
fn singular_solutions_go_to_the_exact_engine_or_are_said_to_be_left_out() {
    let on_mirror = [("g1 - 4", 1), ("g2 - 5", 2), ("g3 - 2", 3)];
    let double = [("(g1 - 6)^2", 2), ("g2 - 11", 2), ("g3 - 6", 3)];
    for (conditions, point) in [(on_mirror, [1.0, 1.0, 2.0]), (double, [1.0, 2.0, 3.0])] {
        let text = planted(conditions, 7);
        let (found, exact) = (solved(&text, &no_exact()), solved(&text, &Options::new()));
        assert_same(&found, &exact);
        assert_has(found.guarantee(), "Each point is certified");
        assert_eq!(near(&found, point)[0].multiplicity(), Some(&2u32.into()));
        let alone = solved(&text, &numeric());
        assert_eq!((alone.dimension(), near(&alone, point).len()), (None, 0));
        assert_eq!(Some(alone.counts().solutions()), exact.counts().regular());
        assert_has(&alone.to_string(), "at least");
        assert_has(alone.guarantee(), "no regular solution is missing");
        let system = text.parse().unwrap();
        let verification = check(&system, &json_of(&system, &no_exact()));
        assert!(verification.is_accepted());
        for claims in ["stabilizers", "multiplicities", "real flags"] {
            assert_has(&verification.to_string(), &format!("unchecked  Some {claims}"));
        }
        assert_confirmed(&system, &json_of(&system, &numeric()));
    }
}

#[test]
fn a_curve_or_a_lost_point_leaves_completeness_open() {
    let curve = "group: 1\n(x*y - 1)*(x^6 + y - 3)\n(x*y - 1)*(y^7 - x + 2)";
    let too_close = "group: 1\n(x - 1)*(x - 1 - 10^-400)*(x^50 - 2)";
    for (text, found) in [(curve, 42), (too_close, 50)] {
        assert_same(&solved(text, &no_exact()), &solved(text, &Options::new()));
        let alone = solved(text, &numeric());
        assert_eq!((alone.dimension(), alone.counts().orbits()), (None, found));
        assert_has(alone.guarantee(), "Completeness is open");
        let system = text.parse().unwrap();
        let verification = check(&system, &json_of(&system, &numeric()));
        assert!(verification.is_accepted() && !verification.is_complete());
    }
}

#[test]
fn points_and_values_have_any_number_of_digits() {
    let (text, expression) = (dense_system("S2", 6), "g1^2 + g2");
    let system = text.parse().unwrap();
    for digits in [1, 30, 3000] {
        let options = numeric().digits(digits).evaluate(expression);
        assert!(check(&system, &json_of(&system, &options)).is_accepted());
    }
    assert_confirmed(&system, &json_of(&system, &numeric().digits(3000)));
    // The expression cancels to 2, from terms of size 10^60.
    let cancelling = solved("group: 1\nx^2 = 2", &numeric().evaluate("10^60*(x^2 - 2) + 2"));
    assert!((cancelling.orbits()[0].values()[0].to_complex64() - 2.0).norm() < 1e-15);
    let rational = solved("group: S2\nx + y = 5/2\nx*y = 1", &numeric());
    assert_eq!(rational.orbits()[0].point()[1].exact(), Some(&2.into()));
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_threads() {
    for text in [dense_system("S3", 8), harmonics(7), GRADIENT.into(), COMPOSED.into()] {
        let [one, three] = [1, 3].map(|threads| {
            let mut bytes = Vec::new();
            let solution = solved(&text, &numeric().seed(5).threads(threads));
            Report::new(&solution, Format::Json).write(&mut bytes).unwrap();
            bytes
        });
        assert!(one == three, "{text}");
    }
}

#[derive(Default)]
struct OrbitReports(Mutex<Vec<(usize, Option<usize>)>>);

impl Observer for OrbitReports {
    fn progress(&self, stage: &str, done: usize, total: Option<usize>) {
        self.0.lock().unwrap().extend((stage == "finding orbits").then_some((done, total)));
    }
}

#[test]
fn an_observer_sees_the_orbits_found_and_can_cancel() {
    let (text, reports) = (harmonics(7), Arc::new(OrbitReports::default()));
    solved(&text, &numeric().observer(reports.clone()));
    let reports = reports.0.lock().unwrap();
    assert!(reports.is_sorted() && reports[0].0 < 27 && reports.last() == Some(&(27, Some(27))));
    let system = dense_system("S3", 6).parse().unwrap();
    assert_cancellable(|options| {
        solve(&system, &options.clone().method(Method::Numeric).threads(1))
    });
}

#[test]
fn verify_rejects_a_false_result_without_parts() {
    let system = dense_system("S2", 5).parse().unwrap();
    let result = json_of(&system, &numeric());
    assert!(check(&system, &result).is_complete());
    let orbits = result["orbits"].as_array().unwrap();
    let (last, count) = (orbits.len() - 1, orbits.len());
    let moved = orbits[last]["point"][0]["re"].as_str().unwrap().parse::<f64>().unwrap() + 1e-12;
    let mut swapped = orbits[last].clone();
    swapped["point"].as_array_mut().unwrap().reverse();
    for (pointer, value, cause) in [
        (format!("/orbits/{last}/point/0/re"), json!(moved.to_string()), "no solution within"),
        (format!("/orbits/{last}/multiplicity"), json!("2"), "multiplicity 1"),
        (format!("/orbits/{last}/size"), json!("1"), "has 2 points"),
        (format!("/orbits/{last}/real"), json!(true), "imaginary part"),
        (format!("/orbits/{}", last - 1), swapped, "repeats orbit"),
        ("/counts/solutions".into(), json!("1"), "count of solutions"),
        ("/dimension".into(), json!(1), "dimension"),
    ] {
        assert_rejected(&system, &replaced(&result, &pointer, value), cause);
    }
    let mut shorter = replaced(&result, "/orbits", json!(orbits[..last]));
    for (key, count) in [
        ("solutions", 2 * last),
        ("regular", 2 * last),
        ("with_multiplicity", 2 * last),
        ("orbits", last),
    ] {
        shorter["counts"][key] = json!(count.to_string());
    }
    assert_rejected(&system, &shorter, &format!("the number of solutions is {}", 2 * count));
}

#[test]
fn the_command_line_leaves_out_slow_parts_and_refuses_clearly() {
    let (large, small) = (dense_system("S2", 17), dense_system("S2", 4));
    let result: Value =
        serde_json::from_str(&answer("solve - --no-exact -f json", &small)).unwrap();
    assert_eq!((&result["exact"], &result["orbits"][0]["part"]), (&json!([]), &Value::Null));
    assert_has(&answer("solve - --real", &large), "exact parametrization would be slow");
    assert_has(&answer("solve - --real", &small), "exact parametrization has degree 8");
    assert_has(&answer("solve - --method numeric --plot -", &small), "</svg>");
    for (arguments, input, cause) in [
        ("--method numeric", "field: 101\nx^2 = 2", "not a prime field"),
        ("--method numeric", "x^2 = 1\nx^3 = 1", "as many equations as unknowns"),
        ("--method numeric --full", "x^2 = 2", "--full needs the exact parts"),
        ("--no-exact --format sympy", "x^2 = 2", "prints the exact parts"),
    ] {
        assert_has(&refusal(&format!("solve - {arguments}"), input), cause);
    }
    let both = solve(&"x^2 = 2".parse().unwrap(), &no_exact().full(true));
    assert!(matches!(both, Err(Error::Input { .. })));
}

//! Solving under groups that are not of reflections.

use chevalley::{
    Error, Exactness, Format, Method, Nature, Number, Options, Orbit, Reader, Report, Solution,
    System, critical, solve,
};
use num_bigint::BigUint;
use num_complex::Complex64;
use serde_json::json;

use crate::cli::assert_has;
use crate::forgeries::{assert_confirmed, assert_rejected};
use crate::solve::assert_cancellable;
use crate::verify::{replaced, solved};

const CYCLIC: &str = include_str!("../../examples/cyclic.poly");
const GAUSS: &str = include_str!("../../examples/gauss.poly");
const RING: &str = "group: Dih5\nsymmetry: x[i] -> -x[i] for i in 1..5\n\
    x1^3 - 2*x1 + x5 + x2 = 0\nx5^3 - 2*x5 + x4 + x1 = 0\nx[i]^3 - 2*x[i] + x[i-1] + x[i+1] = 0 for i in 2..4";

/// Each with a part of the note that names its route, or with none for the route by paths.
const SYSTEMS: [(&str, &str); 15] = [
    (CYCLIC, ""),
    ("group: Z3\nx^2 + y = 3\ny^2 + z = 3\nz^2 + x = 3", ""),
    ("group: Z3\nx + y + z = 1\nx*y*z = 2\nx^2*y + y^2*z + z^2*x = 3", ""),
    ("symmetry: x -> y, y -> -x\nx^3 + 2*y = x\n2*(y^3 - 2*x - y) = x^3 + 2*y - x", ""),
    ("symmetry: x -> zeta(3)*x, y -> zeta(3)^2*y\nx^3 + I*y^3 = 2\nx*y = 3 + x^3", ""),
    ("symmetry: x -> y, y -> y - x\nx^2 - x*y + y^2 = 2\n(x^3 - 3*x^2*y + y^3)^2 = 3", ""),
    ("group: Z3\nx + 1/y = 3\ny + 1/z = 3\nz + 1/x = 3", ""),
    ("group: Z3\nx^2 + sqrt(2)*y = 3\ny^2 + sqrt(2)*z = 3\nz^2 + sqrt(2)*x = 3", ""),
    ("group: S2 on x, w\nx1^2 + w2 = 1\nx2^2 + w1 = 1\nw1 = 3*x1\nw2 = 3*x2", ""),
    (RING, "singular solutions were found one by one"),
    (
        "group: S3 on x, w\nsum(w[i]*x[i]^k, i = 1..3) = k^3 + 1/(k + 1) for k in 0..4\nx1^3 + x2^3 + x3^3 = 2",
        "moments",
    ),
    (
        "group: S3\nvars: x, y, z\nsymmetry: x -> -x, y -> -y, z -> -z\ng1^2 = 2\ng2 = 3*g1*g3\ng3^2 = 1",
        "reflection subgroup S3",
    ),
    (
        "group: S3\nsymmetry: x -> zeta(3)*x, y -> zeta(3)*y, z -> zeta(3)*z\nx^3 = y*z*x + 1\ny^3 = x*y*z + 1\nz^3 = 1 + x*y*z\n",
        "",
    ),
    ("group: Z3\nx^2 = y\ny^2 = z\nz^2 = x\nx*y*z*(x*y*z - 1) = 0", "sorted into orbits"),
    ("symmetry: x -> -x, y -> -y\n(x*y - 1)*(x^2 - 2) = 0\n(x*y - 1)*(y^2 - 3) = 0", ""),
];

fn solution(text: &str, options: &Options) -> Solution {
    solve(&text.parse().unwrap(), options).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

fn floats(point: &[chevalley::Value]) -> Vec<Complex64> {
    point.iter().map(|x| x.to_complex64()).collect()
}

fn is_near(a: &[Complex64], b: &[Complex64]) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).norm() < 1e-9)
}

/// The solutions that are found with no group, by their orbit.
fn assert_orbits_hold_the_points(found: &Solution, text: &str, options: &Options) {
    let lines =
        text.replace("g1", "(x+y+z)").replace("g2", "(x*y+y*z+z*x)").replace("g3", "(x*y*z)");
    let plain =
        solve(&Reader::new().group_name("1").read(lines.as_bytes()).unwrap(), options).unwrap();
    let totals = |all: &Solution| {
        let counts = all.counts();
        (
            all.dimension(),
            counts.solutions().clone(),
            [counts.with_multiplicity(), counts.real()].map(|own| own.cloned()),
        )
    };
    assert_eq!(totals(found), totals(&plain), "{text}");
    let mut left = Vec::from_iter(plain.orbits());
    for orbit in found.orbits() {
        let points = Vec::from_iter(found.points(orbit).map(|x| floats(&x)));
        let is_inside = |own: &mut &Orbit| points.iter().any(|x| is_near(x, &floats(own.point())));
        let own = Vec::from_iter(left.extract_if(.., is_inside));
        assert_eq!(
            [own.len(), points.len()].map(BigUint::from),
            [0; 2].map(|_| orbit.size().clone()),
            "{text}"
        );
        assert!(own.iter().all(|point| point.multiplicity() == orbit.multiplicity()), "{text}");
        assert_eq!(
            orbit.real_points(),
            own.iter().filter(|point| point.is_real()).count().into(),
            "{text}"
        );
        assert_eq!(
            orbit.stabilizer().order() * orbit.size(),
            found.finite_group().unwrap().order()
        );
        assert_eq!(
            orbit.is_real(),
            floats(orbit.point()).iter().all(|x| x.im.abs() < 1e-12),
            "{text}"
        );
    }
    assert!(left.is_empty(), "{text}");
}

#[test]
fn orbits_hold_the_solutions_that_are_found_with_no_group() {
    for (text, route) in SYSTEMS {
        let found = solution(text, &Options::new());
        assert_has(&found.notes().join(" "), route);
        assert_orbits_hold_the_points(&found, text, &Options::new().exactness(Exactness::Never));
        let roots: usize = found.parts().iter().map(|part| part.resolution().degree()).sum();
        assert_eq!(roots, found.counts().orbits(), "{text}");
    }
}

#[test]
fn every_method_and_option_gives_those_orbits() {
    let regular = Options::new().regular_only(true);
    for (text, _) in [1, 9, 10, 11].map(|k| SYSTEMS[k]) {
        let expected = solution(text, &regular);
        for options in [
            regular.clone().method(Method::Groebner),
            regular.clone().method(Method::Numeric),
            regular.clone().exactness(Exactness::Never),
            regular.clone().real_only(true).seed(7),
        ] {
            let counts = |all: &Solution| {
                (
                    all.counts().solutions().clone(),
                    all.counts().orbits(),
                    all.counts().real_orbits(),
                )
            };
            assert_eq!(counts(&solution(text, &options)), counts(&expected), "{text}\n{options:?}");
        }
    }
    let full = solution(SYSTEMS[2].0, &Options::new().full(true));
    assert_eq!(full.resolution().unwrap().degree(), 9);
}

#[test]
fn both_ways_to_the_exact_parts_agree() {
    let [by_digits, by_primes] = [Method::Auto, Method::Groebner]
        .map(|method| solution(SYSTEMS[2].0, &Options::new().method(method)));
    assert_eq!(by_digits.parts()[0].resolution().degree(), 3);
    assert_eq!(by_digits.parts()[0].resolution(), by_primes.parts()[0].resolution());
}

#[test]
fn a_value_near_a_short_fraction_is_not_taken_for_it() {
    let text = "symmetry: x -> -x, y -> -y\nx^2 = 2 + z^8\nx*y = 3\nz = 1e-60";
    let found = solution(text, &Options::new().evaluate("x^2"));
    let expected: Number = "2 + 1e-480".parse().unwrap();
    assert_eq!(found.orbits()[0].values()[0].exact(), Some(&expected));
}

#[test]
fn twelve_triples_are_one_orbit() {
    let mut text = "group: S12 on x, w, v\nvars: x[1..12], w[1..12], v[1..12]\n".to_owned();
    text += "sum(w[i]*x[i]^k - (i + 1)*(i/4)^k, i = 1..12) = 0 for k in 0..23\n";
    text += "sum(v[i]*x[i]^k - i^2*(i/4)^k, i = 1..12) = 0 for k in 0..11\n";
    let found = solution(&(text + "x[i] > x[i+1] for i in 1..11"), &Options::new());
    assert_eq!((found.dimension(), found.counts().solutions()), (Some(0), &479_001_600u32.into()));
    let first = [0, 12, 24].map(|i| found.orbits()[0].point()[i].exact().cloned());
    assert_eq!(first, [3, 13, 144].map(|c| Some(c.into())));
}

#[test]
fn tuples_whose_equations_are_permuted_are_not_taken_for_moments() {
    let text = "group: S8 on x, w\nvars: x[1..8], w[1..8]\nx[i]^2 + sum(w[j], j = 1..8)/7 = 3 for i in 1..8\nw[i] = 2*x[i] + 1 for i in 1..8";
    let counts = solution(text, &Options::new().exactness(Exactness::Never)).counts().clone();
    assert_eq!((counts.solutions(), counts.orbits()), (&256u32.into(), 9));
}

#[test]
fn equal_nodes_are_left_to_the_paths() {
    let text =
        "group: S2 on x, w\nw1 + w2 = 2\nw1*x1 + w2*x2 = 3\nx1 + x2 = 2\nx1*x2*(x1*x2 - 1) = 0";
    let found = solution(text, &Options::new());
    assert_eq!((found.counts().solutions(), found.notes()), (&2u32.into(), &[][..]));
}

#[test]
fn invariant_values_are_exact_and_others_are_marked() {
    let options = Options::new().evaluate("sum(x[i]^5, i = 1..5)").evaluate("x1");
    let found = solution(CYCLIC, &options);
    let values =
        Vec::from_iter(found.orbits().iter().map(|orbit| orbit.values()[0].exact().cloned()));
    assert_eq!(values, [-120, 5, 5].map(|c| Some(c.into())));
    assert_eq!(found.notes(), ["x1 may not be invariant: its value is that at the listed point."]);
}

#[test]
fn inequalities_find_the_real_point_that_meets_them() {
    let found = solution(&format!("{CYCLIC}x2 < x3 < 0"), &Options::new());
    assert_eq!(
        (found.counts().feasible_orbits(), found.orbits()[0].real_points()),
        (Some(1), 10u32.into())
    );
    let point = floats(found.orbits()[0].point());
    assert!(point[1].re < -2.0 && point[2].re < 0.0, "{point:?}");
    assert_eq!(solution(&format!("{CYCLIC}x1 < 0\nx3 < 0"), &Options::new()).orbits().len(), 0);
}

#[test]
fn angles_and_pi_keep_their_counts() {
    for lines in [
        "2*sin(a) + sin(a - b) = 1/2\n2*sin(b) + sin(b - c) = 1/2\n2*sin(c) + sin(c - a) = 1/2",
        "cos(2*a) = cos(b)/3\ncos(2*b) = cos(c)/3\ncos(2*c) = cos(a)/3",
        "a^2 + b = pi\nb^2 + c = pi\nc^2 + a = pi",
    ] {
        let [under, plain] =
            ["Z3", "1"].map(|group| solution(&format!("group: {group}\n{lines}"), &Options::new()));
        assert_eq!(under.counts().solutions(), plain.counts().solutions(), "{lines}");
        assert_eq!(under.counts().real(), plain.counts().real(), "{lines}");
        assert!(under.counts().orbits() < plain.counts().orbits());
    }
}

#[test]
fn a_prime_field_has_the_same_orbits() {
    for text in [CYCLIC, GAUSS, RING] {
        let [modular, exact] = ["field: 1000081\n", ""]
            .map(|field| solution(&format!("{field}{text}"), &Options::new()));
        let counts =
            |all: &Solution| (all.counts().orbits(), all.counts().with_multiplicity().cloned());
        assert_eq!(counts(&modular), counts(&exact));
        let roots: usize = modular.parts().iter().map(|part| part.resolution().degree()).sum();
        assert_eq!(roots, exact.counts().orbits());
    }
    let error = solve(&format!("field: 5\n{RING}").parse().unwrap(), &Options::new()).unwrap_err();
    assert_has(&error.to_string(), "divides the order");
}

#[test]
fn critical_points_have_their_values_and_natures() {
    let lines = "x^2*y + y^2*z + z^2*x\nx^2 + y^2 + z^2 = 3";
    for group in ["Z3", "auto"] {
        let found = critical(&format!("group: {group}\n{lines}").parse().unwrap(), &Options::new())
            .unwrap();
        let lowest = &found.lowest()[0];
        assert_eq!((found.counts().orbits(), lowest.values()[0].exact()), (6, Some(&(-3).into())));
        assert_eq!((lowest.nature(), found.is_global_minimum()), (Some(Nature::Minimum), true));
        let mut json = Vec::new();
        Report::new(&found, Format::Json).write(&mut json).unwrap();
        assert_confirmed(&lines.parse().unwrap(), &serde_json::from_slice(&json).unwrap());
    }
    let odd = format!("symmetry: x -> -x, y -> -y, z -> -z\n{lines}");
    let error = critical(&odd.parse().unwrap(), &Options::new()).unwrap_err();
    assert_has(&error.to_string(), "z -> -z changes equation 1");
}

#[test]
fn a_group_of_reflections_takes_their_routes() {
    let found =
        solution("group: Dih3\nx + y + z = 6\nx^2 + y^2 + z^2 = 14\nx*y*z = 6", &Options::new());
    assert_eq!((found.group().to_string(), found.finite_group().is_none()), ("S3".into(), true));
    let (system, result) = solved(
        "symmetry: a <-> b\nsymmetry: a -> a + b, b -> -b\na^2 + a*b + b^2 = 7\n(a*b*(a + b))^2 = 36",
        &Options::new(),
    );
    assert_eq!(
        (&result["counts"]["solutions"], result.get("group_generators")),
        (&json!("12"), None)
    );
    assert_confirmed(&system, &result);
}

#[test]
fn verify_accepts_true_results_and_rejects_false_ones() {
    for (text, _) in [2, 4, 9, 10, 11].map(|k| SYSTEMS[k]) {
        let (system, result) = solved(text, &Options::new());
        assert!(crate::verify::check(&system, &result).is_accepted(), "{text}");
    }
    let (system, result) = solved(CYCLIC, &Options::new());
    assert_confirmed(&system, &result);
    for (pointer, value, cause) in [
        ("/group_order", json!("100"), "50 elements"),
        ("/group", json!("Z50"), "50 elements"),
        ("/group_generators/1", json!("x1 -> 2*x1"), "infinite order"),
        ("/orbits/0/real_points", json!("20"), "real points"),
        ("/orbits/1/size", json!("5"), "size"),
        ("/orbits/1/stabilizer", json!("Z2"), "stabilizer"),
        ("/orbits/1/stabilizer_generators", json!(["x1 <-> x5, x2 <-> x4"]), "generator"),
        ("/orbits/1/stabilizer_generators", json!([]), "stabilizer"),
        ("/orbits/0/part", json!(0), "no root"),
        ("/orbits/2", result["orbits"][1].clone(), "repeats"),
        ("/exact/0/v/0/0", json!("26"), "no root"),
        ("/counts/real", json!("50"), "real"),
    ] {
        assert_rejected(&system, &replaced(&result, pointer, value), cause);
    }
    let (system, result) = solved(CYCLIC, &Options::new().real_only(true));
    assert_rejected(&system, &replaced(&result, "/exact/0/v/0/0", json!("26")), "exact parts");
    let other: System = "x^2 + y = 3\ny^2 + z = 3\nz^2 + x = 4".parse().unwrap();
    assert_rejected(&other, &solved(SYSTEMS[1].0, &Options::new()).1, "equation 2");
}

#[test]
fn plots_and_tables_show_every_orbit() {
    let found = solution(CYCLIC, &Options::new());
    let plot = found.plot().unwrap();
    assert_has(&plot, "10 points, stabilizer Z5");
    // The first orbit is real in part, so it has rings in its colour beside its discs.
    assert_has(&plot, r##"<g fill="none" stroke="#1f6fb2">"##);
    let mut csv = Vec::new();
    Report::new(&found, Format::Csv).all_points(true).write(&mut csv).unwrap();
    let csv = String::from_utf8(csv).unwrap();
    assert_eq!((csv.lines().count(), csv.matches("\n1,50,1,1,true,10,").count()), (71, 50));
    let large = Reader::new().set("n", "8").read(GAUSS.as_bytes()).unwrap();
    assert_has(
        &solve(&large, &Options::new()).unwrap().plot().unwrap(),
        "40,320 points, 2000 drawn",
    );
}

#[test]
fn one_seed_gives_the_same_bytes_and_a_solve_can_be_cancelled() {
    let [one, two] = [1, 2].map(|threads| solved(RING, &Options::new().threads(threads)).1);
    assert_eq!(one, two);
    let system: System = CYCLIC.parse().unwrap();
    assert_cancellable(|options| -> Result<_, Error> {
        solve(&system, &options.clone().threads(1))
    });
}

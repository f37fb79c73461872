//! The orbits with a point over a prime field, and fields too small for one linear form.

use std::collections::BTreeSet;

use chevalley::{
    Format, Group, Language, Method, Number, Options, Report, Solution, System, solve,
};
use num_bigint::{BigInt, BigUint};
use serde_json::json;

use crate::forgeries::{assert_confirmed, assert_rejected};
use crate::input::read;
use crate::verify::{check, replaced, solved};

const LARGE: u64 = (1 << 61) - 1;

fn residue(value: &Number, prime: u64) -> u64 {
    let (value, prime) = (value.to_rational().unwrap(), BigInt::from(prime));
    let scaled = value.numer() * value.denom().modinv(&prime).unwrap();
    ((scaled % &prime + &prime) % &prime).try_into().unwrap()
}

fn numbers(point: &[u64]) -> Vec<Number> {
    point.iter().map(|&x| BigInt::from(x).into()).collect()
}

fn solution(text: &str, options: &Options) -> Solution {
    solve(&read(text), options).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

fn listed(solution: &Solution) -> Vec<(Vec<u64>, BigUint)> {
    let orbits = solution.field_orbits().unwrap_or_else(|| panic!("{solution}"));
    orbits.iter().map(|orbit| (orbit.point().to_vec(), orbit.size().clone())).collect()
}

/// The zeros of the equations among all points of the field.
fn search(system: &System) -> BTreeSet<Vec<u64>> {
    let (prime, n) = (system.characteristic().unwrap(), system.variables().len() as u32);
    let point = |k: u64| Vec::from_iter((0..n).map(|i| k / prime.pow(i) % prime));
    let is_zero = |x: &Vec<u64>| {
        system.equations().evaluate(&numbers(x)).unwrap().iter().all(|y| residue(y, prime) == 0)
    };
    (0..prime.pow(n)).map(point).filter(is_zero).collect()
}

/// The listed orbits must share out the points that a search finds. The matrices must be rational.
#[track_caller]
fn assert_as_searched(text: &str, options: &Options) -> Solution {
    let (system, solution) = (read(text), solution(text, options));
    let (prime, mut left) = (system.characteristic().unwrap(), search(&system));
    let generators = match solution.finite_group() {
        Some(group) => group.generators(),
        None => solution.group().generators(),
    };
    for (point, size) in listed(&solution) {
        let (mut orbit, mut pending) = (BTreeSet::new(), vec![point]);
        while let Some(x) = pending.pop() {
            if orbit.insert(x.clone()) {
                assert!(left.remove(&x), "{text}\n{x:?} is false or repeated");
                let column = nalgebra::DVector::from_vec(numbers(&x));
                let images = generators.iter().map(|matrix| matrix * &column);
                pending.extend(images.map(|y| y.iter().map(|c| residue(c, prime)).collect()));
            }
        }
        assert_eq!(size, orbit.len().into(), "{text}");
    }
    assert_eq!(left, BTreeSet::new(), "{text}");
    assert_confirmed(&system, &solved(text, options).1);
    solution
}

/// The system whose one orbit is that of the point.
fn planted(name: &str, prime: u64, point: &[u64]) -> String {
    let group = Group::named(name, point.len()).unwrap();
    let values = group.invariants().evaluate(&numbers(point)).unwrap();
    let lines = values.iter().zip(1..).map(|(y, i)| format!("g{i} = {y}\n"));
    format!(
        "field: {prime}\ngroup: {name}\nvars: x[1..{}]\n{}",
        point.len(),
        String::from_iter(lines)
    )
}

#[test]
fn messages_come_back_from_their_power_sums() {
    let many = (1..=37u64).map(|k| k.pow(11) % LARGE).chain([0, 2048, 2048]);
    for mut messages in [vec![1_618_033_988_749_894, 271_828, 31_415_926_535], many.collect()] {
        let n = messages.len();
        let sum = |k| messages.iter().map(|&m| BigUint::from(m).pow(k)).sum::<BigUint>() % LARGE;
        let lines = (1..=n as u32).map(|k| format!("sum(m[i]^{k}, i = 1..{n}) = {}\n", sum(k)));
        let text = format!("field: {LARGE}\nvars: m[1..{n}]\n{}", String::from_iter(lines));
        let found = solution(&text, &Options::new());
        messages.sort_unstable();
        assert_eq!(listed(&found), [(messages, found.counts().solutions().clone())]);
    }
}

#[test]
fn every_route_lists_the_points_that_a_search_finds() {
    for text in [
        "field: 7\ngroup: S3\nvars: x, y, z\ng1^2 = 1\ng2^3 = g2\ng3^2 = g3",
        "field: 7\ngroup: B3\nvars: x, y, z\ng1^3 = g1\ng2^3 = g2\ng3^2 = g3",
        "field: 5\ngroup: D3\nvars: x, y, z\ng1^3 = g1\ng2^3 = g2\ng3^3 = g3",
        "field: 7\ngroup: A2\nvars: x, y\ng1^7 = g1\ng2^7 = g2",
        "field: 7\ngroup: A1xS2\nvars: x, y, z\ng1^3 = g1\ng2 = 3\ng3^2 = 4",
        "field: 7\ngroup: F4\nvars: a, b, c, d\ng1 = 1\ng2 = 4\ng3^7 = g3\ng4^7 = g4",
        "field: 13\nx - y = 5\nx*y = -6",
        "field: 19\nx^2 + y + z = 1\nx + y^2 + z = 1\nx + y + z^2 = 1",
        "field: 11\nx^3 = x\ny^3 = y",
        "field: 13\ninner u = x^2 + y\ninner v = y^3 + x\nu^4 = 1\nv^3 = v + u - 1",
        "field: 13\ngroup: Z3\nx^2 = y + 2\ny^2 = z + 2\nz^2 = x + 2",
        "field: 5\ngroup: Dih4\nvars: x[1..4]\nx1^2 = x2*x4\nx2^2 = x1*x3\nx3^2 = x2*x4\nx4^2 = x1*x3\nx1*x2*x3*x4 = 1",
        "field: 7\ngroup: S2 on x, w\nw1 + w2 = 3\nw1*x1 + w2*x2 = 0\nw1*x1^2 + w2*x2^2 = 5\nw1*x1^3 + w2*x2^3 = 6",
    ] {
        assert_ne!(listed(&assert_as_searched(text, &Options::new())), [], "{text}");
    }
}

#[test]
fn the_fibres_of_an_inner_map_are_solved() {
    let outer = |name: &str| String::from_iter((1..=5).map(|k| format!("*({name} - {k})")));
    let text =
        format!("field: 10007\ninner u = x^2\ninner v = y^2 + x\n1{}\n1{}", outer("u"), outer("v"));
    let (prime, found) = (10007, solution(&text, &Options::new()));
    let with_values =
        |shift: u64| (0..prime).filter(move |t| (1..=5).contains(&((t * t + shift) % prime)));
    let points =
        with_values(0).flat_map(|x| with_values(x).map(move |y| (vec![x, y], 1u32.into())));
    assert_eq!(listed(&found), Vec::from_iter(points));
    assert!(
        found.parts().iter().any(|part| part.inner().expand(9).unwrap()[0].degree() == Some(2))
    );
}

#[test]
fn a_polygon_needs_no_matrices_in_the_field() {
    for (m, prime) in [(5, 7), (7, 11), (8, 17)] {
        let text =
            format!("field: {prime}\ngroup: I2({m})\nvars: x, y\ng1^3 = g1\ng2^{prime} = g2");
        let (system, found) = (read(&text), solution(&text, &Options::new()));
        let values = |x: &[u64]| {
            let values = found.group().invariants().evaluate(&numbers(x)).unwrap();
            Vec::from_iter(values.iter().map(|y| residue(y, prime)))
        };
        let (mut seen, mut least) = (BTreeSet::new(), Vec::from_iter(search(&system)));
        least.retain(|x| seen.insert(values(x)));
        assert_eq!(Vec::from_iter(listed(&found).into_iter().map(|orbit| orbit.0)), least);
    }
}

#[test]
fn an_exceptional_orbit_is_found_from_its_invariants() {
    for (name, prime, point, size) in [
        ("H3", LARGE, &[1, 5, 77][..], 120u32),
        ("H4", 19, &[2, 0, 0, 0], 120),
        ("E6", LARGE, &[1, 20, 300, 4000, 5, 66], 51_840),
        ("E6", 11, &[1, 0, 0, 0, 0, 0], 27),
        ("E7", 1_000_003, &[0, 0, 0, 0, 0, 0, 9], 56),
    ] {
        let text = planted(name, prime, point);
        let [(found, found_size)] = &listed(&solution(&text, &Options::new()))[..] else {
            panic!("{text}")
        };
        assert_eq!(*found_size, size.into(), "{text}");
        // Both orbits are the whole solution set of the two systems together.
        let both = text + planted(name, prime, found).splitn(4, '\n').last().unwrap();
        assert_eq!(solution(&both, &Options::new()).counts().orbits(), 1, "{both}");
    }
    // Minus one is no square, so this orbit lies in the quadratic extension.
    let turned = planted("F4", LARGE, &[1, 5, 77, 900])
        .replace("g1 = ", "g1 = -")
        .replace("g2 = ", "g2 = -");
    assert_eq!(listed(&solution(&turned, &Options::new())), []);
}

#[test]
fn only_the_counted_orbits_are_listed() {
    let points = |text: &str, options: &Options| {
        Vec::from_iter(listed(&solution(text, options)).into_iter().map(|orbit| orbit.0))
    };
    let text = "field: 101\nx + y = 4\n(x*y - 3)*(x*y - 4)*x*y = 0";
    assert_eq!(points(text, &Options::new()), [[0, 4], [1, 3], [2, 2]]);
    assert_eq!(points(text, &Options::new().regular_only(true)), [[0, 4], [1, 3]]);
    assert_eq!(points(&format!("{text}\n1/x != 0\n1/y != 0"), &Options::new()), [[1, 3], [2, 2]]);
    assert_eq!(solution("x + y = 4\nx*y = 3", &Options::new()).field_orbits(), None);
}

#[test]
fn a_field_too_small_for_one_form_gives_several_parts() {
    let field = |p, q: u64| format!("field: {p}\ngroup: 1\nx^{q} = x\ny^{q} = y");
    let cube = |p: u64, group| format!("field: {p}\ngroup: {group}\nx^2 = x\ny^2 = y\nz^2 = z");
    for (text, solutions, with_multiplicity, orbits) in [
        (cube(2, "1"), 8u32, 8u32, 8),
        (cube(3, "1"), 8, 8, 8),
        (cube(5, "S3"), 8, 8, 4),
        (cube(2, "Z3"), 8, 8, 4),
        // No linear form tells some sets of conjugates of this plane apart.
        (field(2, 8), 64, 64, 64),
        (field(3, 9).replace("group: 1", "group: B2"), 81, 81, 15),
        ("field: 2\ngroup: Z3\nx^4 = x\ny^4 = y\nz^4 = z".into(), 64, 64, 24),
        ("field: 2\ngroup: 1\n(x^4 - x)^2\n(y^4 - y)^2*y^3".into(), 16, 88, 16),
        ("field: 3\ninner u = x^2\ninner v = y^2\nu^3 = u\nv^3 = v".into(), 25, 36, 25),
    ] {
        for method in [Method::Auto, Method::Homotopy] {
            let counts = assert_as_searched(&text, &Options::new().method(method)).counts().clone();
            assert_eq!(
                (counts.solutions(), counts.orbits()),
                (&solutions.into(), orbits),
                "{text}"
            );
            assert_eq!(counts.with_multiplicity(), Some(&with_multiplicity.into()), "{text}");
        }
    }
    let error = solve(&read(cube(2, "1")), &Options::new().full(true)).unwrap_err();
    assert!(error.to_string().contains("too small"), "{error}");
}

#[test]
fn orbits_on_mirrors_get_their_multiplicities_from_several_parts() {
    let text = "field: 41\nvars: x[1..4]\nx[i]^2*(x[i] - 1)*(x[i] - 3)*(x[i] - 12) for i in 1..4";
    let found = solution(text, &Options::new());
    assert_eq!((found.counts().orbits(), listed(&found).len()), (35, 35));
    assert_eq!(found.counts().with_multiplicity(), Some(&625u32.into()));
}

#[test]
fn a_small_field_has_its_points_beside_a_curve() {
    let text = "field: 2\ngroup: 1\nvars: x, y, z\nz*(x^2 - x)\nz*(y^2 - y)\nz^2 - z";
    let found = solution(text, &Options::new());
    let corners = [[0, 0, 1], [0, 1, 1], [1, 0, 1], [1, 1, 1]];
    assert_eq!(listed(&found), corners.map(|x| (x.to_vec(), 1u32.into())));
    assert_eq!((found.dimension(), found.counts().orbits()), (Some(2), 4));
}

#[test]
fn a_symmetry_that_the_prime_breaks_is_not_used() {
    // The last two equations agree modulo 3, and their span loses the mirror image of the third.
    let text = "field: 3\nx^2 - x\ny^2 - y\nx^3 - y^2*x\nx^3 - y^2*x + 3*(y^3 - x^2*y)";
    assert_eq!(listed(&assert_as_searched(text, &Options::new())).len(), 3);
    let error = solve(&read(format!("group: S2\n{text}")), &Options::new()).unwrap_err();
    assert!(error.to_string().contains("although it is over the rationals"), "{error}");
}

#[test]
fn each_format_has_the_points() {
    let found = solution("field: 101\nx + y = 12\nx*y = 35", &Options::new());
    for (format, words) in [
        (Format::Text, "1 orbit has a point in the field of 101 elements"),
        (Format::Text, "(5, 7)"),
        (Format::Csv, "\n1,2,,,,5,0,7,0,0\n"),
        (Format::Code(Language::Sympy), "[5, 7]"),
    ] {
        let mut bytes = Vec::new();
        Report::new(&found, format).write(&mut bytes).unwrap();
        let text = String::from_utf8(bytes).unwrap();
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn a_false_list_is_rejected() {
    for (text, other) in [
        ("field: 101\nx + y = 4\n(x*y - 3)*x*y = 0", json!(["4", "0"])),
        (
            "field: 101\ngroup: Z3\nx*y*z = 0\nx + y + z = 4\n(x*y + y*z + z*x - 3)*(x*y + y*z + z*x)",
            json!(["0", "4", "0"]),
        ),
    ] {
        let (system, result) = solved(text, &Options::new());
        let first = &result["field_orbits"][0];
        let moved = json!({"size": first["size"], "point": other});
        assert_confirmed(&system, &replaced(&result, "/field_orbits/0", moved.clone()));
        for (pointer, value, cause) in [
            ("/field_orbits/0/point/0", json!("1"), "does not satisfy"),
            ("/field_orbits/0/point/0", json!("101"), "residues below 101"),
            ("/field_orbits/0/point", json!([]), "residues below 101"),
            ("/field_orbits/0/size", json!("1"), "has the size"),
            ("/field_orbits/1", moved, "repeats"),
            ("/field_orbits", json!([first]), "lack that of"),
        ] {
            assert_rejected(&system, &replaced(&result, pointer, value), cause);
        }
        let mut older = result;
        older.as_object_mut().unwrap().remove("field_orbits");
        assert!(check(&system, &older).is_accepted());
    }
    let double = "field: 101\nx + y = 4\n(x*y - 3)*(x*y - 4)";
    let (system, regular) = solved(double, &Options::new().regular_only(true));
    let all = solved(double, &Options::new()).1["field_orbits"].clone();
    assert_rejected(&system, &replaced(&regular, "/field_orbits", all), "not among");
}

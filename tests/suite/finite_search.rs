//! The search for every kind of symmetry.

use std::process::Command;

use chevalley::{Detection, FiniteGroup, Options, Reader, System, detect, solve, unused_symmetry};
use num_bigint::BigUint;

use crate::cli::assert_has;

/// A file without its group.
fn bare(text: &str) -> String {
    let lines =
        text.lines().filter(|line| !line.starts_with("group") && !line.starts_with("symmetry"));
    Vec::from_iter(lines).join("\n")
}

fn found(text: &str) -> Detection {
    detect(&Reader::new().group_name("auto").read(text.as_bytes()).unwrap(), &Options::new())
        .unwrap()
}

fn order(found: &Detection) -> BigUint {
    found.finite_group().map_or(found.group().order(), FiniteGroup::order)
}

#[test]
fn groups_are_found_and_their_lines_give_them_again() {
    for (text, expected, first_line) in [
        (&*bare(include_str!("../../examples/cyclic.poly")), 50u32, "group: Dih5"),
        (&bare(include_str!("../../examples/gauss.poly")), 240, "group: S5 on x, w"),
        (&bare(include_str!("../../examples/mixture.poly")), 2, "group: S2 on w, m, v"),
        ("x^2 = y\ny^2 = z\nz^2 = x", 21, "group: Z3"),
        (
            "x^2 + y^2 + z^2 - 3 - y - z - x = 0\n2*y^2 - 2*z - 2 = x^2 - y - 1\nz^2 = x + 1",
            3,
            "group: Z3",
        ),
        (
            "a + b + c + d = 1\na*b*c*d = 2\na^2 + b^2 + c^2 + d^2 = 3\n(a-b)*(a-c)*(a-d)*(b-c)*(b-d)*(c-d) = 1",
            12,
            "group: Alt4",
        ),
        ("x^3*y - x*y^3 + x^2 + y^2 = 1\nx^2*y^2 = 2", 4, "symmetry: x -> "),
        ("x^4 - y^4 = 0\nx^2*y^2*(x^4 + y^4) = 1", 64, "group: B2"),
        ("x^3 + I*y^3 = 1\nx^3*y^3 = 2", 18, "symmetry: x -> "),
        ("x + 1/y = 3\ny + 1/z = 3\nz + 1/x = 3", 3, "group: Z3"),
        (
            "sin(a - b) + 2*sin(a) = 1\nsin(b - c) + 2*sin(b) = 1\nsin(c - a) + 2*sin(c) = 1",
            3,
            "group: Z3",
        ),
        ("field: 11\nx^3 = 2*y^2\ny^3 = 3*z^2 + 1\nx*z^3 = 1", 1, "group: 1"),
        ("x^2 + y^2 = 2\nx^3 - 3*x*y^2 = 1\nz^3 = 2", 18, "group: I2(3)x1"),
        ("x + y + z = 1\nx*y*z = 2\nx^2 + y^2 + z^2 = 3", 6, "group: S3"),
    ] {
        let detection = found(text);
        let lines = detection.lines();
        assert_eq!(
            (order(&detection), detection.is_continuous()),
            (expected.into(), Some(false)),
            "{text}"
        );
        assert!(lines[0].starts_with(first_line), "{text}\n{lines:?}");
        let pasted: System = format!("{}\n{text}", lines.join("\n")).parse().unwrap();
        let solution = solve(&pasted, &Options::new()).unwrap();
        let used = solution.finite_group().map_or(solution.group().order(), FiniteGroup::order);
        assert_eq!(used, expected.into(), "{text}");
    }
}

/// Only the pairs of monomials show which variables are neighbours.
#[test]
fn the_symmetries_of_a_graph_are_found_in_mixed_equations() {
    let pairs = Vec::from_iter((0..5).flat_map(|a| (0..a).map(move |b| 1 << a | 1 << b)));
    let equation = |i: usize| {
        let neighbours = (0..10).filter(|&j| pairs[i] & pairs[j] == 0).map(|j| format!("x{j}"));
        format!("(x{i}^2 + {} - 1)", Vec::from_iter(neighbours).join(" + "))
    };
    let petersen =
        (0..10).map(|i| format!("{}*{} + {} = 0\n", i + 2, equation(i), equation((i + 1) % 10)));
    assert_eq!(order(&found(&String::from_iter(petersen))), 120u32.into());
}

#[test]
fn continuous_symmetries_are_told() {
    for text in ["x*y = 1\nx^2*y^2 = z^3", "x^2 + y^2 = 1\nz = x^2 + y^2 + z^3", "sin(a - b) = 1/2"]
    {
        assert_eq!(found(text).is_continuous(), Some(true), "{text}");
        assert_has(&found(text).to_string(), "The symmetry is continuous");
    }
    assert_eq!(detect(&"x*y = 1".parse().unwrap(), &Options::new()).unwrap().is_continuous(), None);
}

#[test]
fn roots_of_unity_past_the_limit_are_counted_and_left_out() {
    let detection = found("x^2002 = 3");
    assert_eq!(order(&detection), 2u32.into());
    assert_has(&detection.to_string(), "a group of order 2002");
}

#[test]
fn a_solve_takes_what_is_found() {
    let system: System = bare(include_str!("../../examples/gauss.poly")).parse().unwrap();
    let solution = solve(&system.with_any_symmetry(), &Options::new()).unwrap();
    assert_has(&solution.to_string(), "Group S5xZ2 (order 240, detected)");
    assert_eq!(
        (solution.orbits()[0].size(), solution.orbits()[0].stabilizer().to_string()),
        (&120u32.into(), "Z2".into())
    );
}

#[test]
fn an_unused_symmetry_is_mentioned_on_standard_error() {
    let run = |arguments: &str| {
        let lines =
            "solve -e x^2=y+1 -e y^2=z+1 -e z^2=x+1".split(' ').chain(arguments.split_whitespace());
        let output = Command::new(env!("CARGO_BIN_EXE_chevalley")).args(lines).output().unwrap();
        String::from_utf8(output.stderr).unwrap()
    };
    assert_has(&run(""), "3 symmetries");
    assert_eq!(["-g 1", "-g auto", "-g Z3"].map(run), ["", "", ""]);
    assert!(
        unused_symmetry(&"x + y = 3\nx*y = 2".parse().unwrap(), &Options::new()).unwrap().is_none()
    );
}

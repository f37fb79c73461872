//! An orbit is listed if one of its real points meets the inequalities, also on their boundary.

use std::f64::consts::PI;

use chacha20::rand_core::{Rng, SeedableRng};
use chevalley::{Exactness, Options, solve};

use crate::cli::{answer, assert_has};
use crate::denominators::{assert_near, point, solved, totals};
use crate::input::read;

/// The number of feasible orbits, which must all be listed, with nothing assumed.
#[track_caller]
fn feasible(text: &str) -> usize {
    let solution = solved(text);
    assert_eq!(solution.counts().feasible_orbits(), Some(solution.orbits().len()));
    assert!(!solution.notes().concat().contains("not proven"), "{text}");
    solution.orbits().len()
}

#[test]
fn the_other_counts_ignore_them() {
    let equations = "x + y = 1\nx*y*(x*y + 2)*(x*y - 1) = 0";
    let solution = solved(&format!("{equations}\nx > y >= 0"));
    assert_eq!((totals(&solution), solution.orbits().len()), (totals(&solved(equations)), 1));
    assert_near(&point(&solution, 0), &[1.0, 0.0]);
    assert_eq!(solved(equations).counts().feasible_orbits(), None);
    assert_has(&answer("solve -", &format!("{equations}\nx > 5")), "No real orbit meets");
}

#[test]
fn a_boundary_is_decided_exactly() {
    for (equations, left, right) in [
        ("x^3 = x + 1\ny^3 = y + 1\nz = x*y", "z", "x^2"),
        ("x^2 + y^2 = 5\nx*y = sqrt(6)", "x", "sqrt(3)"),
        ("x^2 = 2*pi", "x^2/2", "pi"),
        ("sin(a) = 1/2", "a", "5*pi/6"),
        ("cos(a) = 1/3\ncos(b) = 1/3", "sin(a)*sin(b)", "8/9"),
        ("cos(a) = 3/5\ncos(b) = 4/5\ncos(c) = 0\na < pi\nb < pi\nc < pi", "a + b + c", "pi"),
        ("group: H3\nvars: x, y, z\ng1 = 1\ng2 = 2\ng3 = 3\ng1 > 0", "g1^2", "g1"),
    ] {
        let count =
            |relation, right: &str| feasible(&format!("{equations}\n{left} {relation} {right}"));
        let [below, above] = ["-", "+"].map(|sign| format!("{right} {sign} 1e-60"));
        assert_eq!(count(">=", right), count(">", &below), "{equations}");
        assert_eq!([count(">", right), count(">=", &above)], [0, 0], "{equations}");
        assert!(count(">=", right) > 0 || equations.starts_with("group"), "{equations}");
    }
    assert_eq!(feasible("x^2 = 2\n1/(x^2 - 2) >= 0"), 0);
}

#[test]
fn what_is_not_proven_is_said() {
    let solution = solved("cos(a) = 0\ncos(b) = 1/2\na*b >= pi^2/6");
    assert_eq!(solution.orbits().len(), 1);
    assert_has(&solution.notes().concat(), "not proven");
}

#[test]
fn bounds_choose_the_turn_of_an_angle() {
    assert_near(&point(&solved("cos(a) = 1/2\npi < a < 2*pi"), 0), &[5.0 * PI / 3.0]);
    assert_near(&point(&solved("tan(a) = 1\n-400° < a < -300°"), 0), &[-1.75 * PI]);
    assert_near(&point(&solved("cos(a) = -1\na <= -pi"), 0), &[-PI]);
}

#[test]
fn a_chain_is_found_among_very_many_points() {
    let text = "group: B14\nvars: x[1..14]\nsum(x[i]^(2*k) - i^(2*k), i = 1..14) for k in 1..14\n\
                x[i] > x[i+1] for i in 1..13\nx[1] = x[1]\nx[1] < 0";
    let expected = Vec::from_iter((1..=14).map(|i| -f64::from(i)));
    assert_near(&point(&solved(text), 0), &expected);
}

/// The oracle tries every point of each real orbit. All coordinates are small integers.
#[test]
fn the_search_agrees_with_trying_every_point() {
    let mut random = chacha20::ChaCha8Rng::seed_from_u64(14);
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    let mut outcomes = [0; 2];
    for round in 0..150 {
        let group = ["S4", "B4", "D4", "S2xB2", "F4", "S4[1,-2,3,-4]"][round % 6];
        let planted = [(); 4].map(|()| (2 * below(4) as i64 - 2).into());
        let values =
            group.parse::<chevalley::Group>().unwrap().invariants().evaluate(&planted).unwrap();
        let equations = values.iter().zip(1..).map(|(value, k)| format!("g{k} = {value}\n"));
        let equations = format!("group: {group}\nvars: x[0..3]\n{}", equations.collect::<String>());
        // Each row says that x_i − c·x_j·x_k − d is positive, or not negative.
        let rows = [(); 3].map(|()| {
            (
                [(); 3].map(|()| below(4)),
                below(3) as f64 - 1.0,
                below(5) as f64 - 2.0,
                below(2) == 1,
            )
        });
        let lines = rows.map(|([i, j, k], c, d, is_strict)| {
            format!("x{i} - ({c})*x{j}*x{k} {} {d}\n", if is_strict { ">" } else { ">=" })
        });
        let meets = |x: &[chevalley::Value]| {
            let x = Vec::from_iter(x.iter().map(|x| x.to_complex64().re.round()));
            rows.iter().all(|&([i, j, k], c, d, is_strict)| {
                x[i] - c * x[j] * x[k] - d >= f64::from(is_strict)
            })
        };
        let all = solved(&equations);
        let expected = all.points(&all.orbits()[0]).any(|x| meets(&x));
        let text = equations + &lines.concat();
        let found = solve(&read(&text), &Options::new().exactness(Exactness::Never)).unwrap();
        assert_eq!(found.orbits().len(), usize::from(expected), "{text}");
        assert!(found.orbits().iter().all(|orbit| meets(orbit.point())), "{text}");
        outcomes[usize::from(expected)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
}

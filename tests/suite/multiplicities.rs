//! Multiplicities of permuted systems that have too many solutions to be found one by one.

use chevalley::{Options, Solution, System, solve};

/// The member for each of n variables, which stands for `T`, and further lines.
fn family(group: &str, n: usize, member: &str, further: &str) -> String {
    let members = (1..=n).map(|i| member.replace('T', &format!("x{i}")) + "\n");
    format!("group: {group}{n}\n{further}\n{}", members.collect::<String>())
}

fn solved(text: &str) -> Solution {
    solve(&text.parse::<System>().unwrap(), &Options::new()).unwrap()
}

/// In ascending order, with 0 for an unknown one.
fn multiplicities(solution: &Solution) -> Vec<u64> {
    let known = solution.orbits().iter().map(|orbit| orbit.multiplicity());
    let mut all = Vec::from_iter(known.map(|m| m.map_or(0, |m| m.try_into().unwrap())));
    all.sort_unstable();
    all
}

fn total(text: &str) -> Option<u64> {
    solved(text).counts().with_multiplicity().map(|m| m.try_into().unwrap())
}

#[test]
fn strata_give_them_in_any_characteristic() {
    let text = |further| family("S", 6, "T^3*(T - 1)^2", further);
    let products = Vec::from_iter((0..=6).map(|zeros| 3u64.pow(zeros) << (6 - zeros)));
    assert_eq!(multiplicities(&solved(&text(""))), products);
    for field in ["field: 41", "field: 65521"] {
        assert_eq!(total(&text(field)), Some(5u64.pow(6)), "{field}");
    }
}

#[test]
fn a_perturbation_gives_those_of_vector_fields() {
    let text = |further| family("D", 6, "T^3*(T^2 - 2)", further);
    assert_eq!(multiplicities(&solved(&text(""))), [1, 1, 3, 9, 27, 81, 243, 729]);
    for field in ["field: 1009", "field: 65521"] {
        assert_eq!(total(&text(field)), Some(5u64.pow(6)), "{field}");
    }
}

#[test]
fn a_factor_that_moves_no_equation_multiplies_them() {
    let text =
        "group: D6xS3\nx[i]^5 for i in 1..6\nx7 + x8 + x9\nx7^2 + x8^2 + x9^2\nx7*x8*x9 = g1";
    assert_eq!(total(text), Some(5u64.pow(6) * 6));
}

#[test]
fn one_point_gives_those_of_an_overdetermined_system() {
    // Modulo the squares of k variables and their sum, (k choose k/2) monomials are left.
    let cases = [
        (family("S", 9, "T^2*(T - 1)", "g1 = 3"), 20),
        (family("B", 8, "T*(T^2 - 2)^2", "g1 = 8"), 6),
        (family("D", 8, "T*(T^2 - 3)^2", "g1 = 9"), 3),
    ];
    for (text, expected) in cases {
        assert_eq!(multiplicities(&solved(&text)), [expected], "{text}");
    }
}

#[test]
fn an_equation_that_follows_from_the_others_changes_nothing() {
    let text = family("S", 8, "T^3", "sum(x[i]^4 for i in 1..8)");
    assert_eq!(total(&text), Some(3u64.pow(8)));
}

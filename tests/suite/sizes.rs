//! Inputs that are large in one way, but easy. Work out of proportion would stall the suite.

use chevalley::{Error, Options, Solution, System, critical, detect, solve};

use crate::cli::assert_has;
use crate::verify::{check, json_of};

fn solved(text: &str) -> Solution {
    solve(&text.parse().unwrap(), &Options::new()).unwrap()
}

#[test]
fn many_dependent_equations_cost_as_much_as_their_span() {
    let repeated = "x^2 - y, y^2 - x,\n".repeat(10_000);
    let combined: String = (1..=1000).map(|k| format!("x^2 - y + {k}*(y^2 - x)\n")).collect();
    for text in [format!("group: S2\n{repeated}"), repeated, combined] {
        let system: System = text.parse().unwrap();
        let result = json_of(&system, &Options::new());
        assert_eq!([&result["group"], &result["counts"]["solutions"]], ["S2", "4"]);
        assert!(check(&system, &result).is_accepted());
    }
}

#[test]
fn too_many_independent_equations_are_refused_with_a_group_only() {
    let pair = |k| format!("(x^2 - y)*x^{k}\n(y^2 - x)*y^{k}\n");
    let text: String = (0..513).map(pair).collect();
    let error = solve(&format!("group: S2\n{text}").parse().unwrap(), &Options::new()).unwrap_err();
    assert!(matches!(error, Error::Limit { .. }) && error.to_string().contains("1024"), "{error}");
    assert_eq!(solved(&text).counts().solutions().to_string(), "4");
    let report = detect(&text.parse().unwrap(), &Options::new()).unwrap().to_string();
    assert_has(&report, "only the likeliest");
}

#[test]
fn the_most_variables_in_linear_equations() {
    let solution = solved(&(1..=1000).map(|i| format!("x{i} = {i}\n")).collect::<String>());
    let point = solution.orbits()[0].point();
    assert!(point.iter().zip(1..).all(|(x, i)| x.exact() == Some(&i.into())));
}

#[test]
fn roots_that_crowd_far_from_the_origin() {
    for (text, count, real) in
        [("(x + 10^1000)^20 = 1", "20", "2"), ("((x + 10^300)^9 - 2)*(x^2 - 3) = 0", "11", "3")]
    {
        let counts = solved(text).counts().clone();
        assert_eq!(
            [counts.solutions(), counts.real().unwrap()].map(|n| n.to_string()),
            [count, real]
        );
    }
    let solution = solved("(x - 10^20)^4 = 1\ny = x - 10^20");
    let offsets: Vec<_> = solution.orbits()[..2].iter().map(|o| o.point()[1].exact()).collect();
    assert_eq!(offsets, [Some(&(-1).into()), Some(&1.into())]);
}

#[test]
fn a_short_equation_with_a_huge_expansion_is_refused_at_its_place() {
    let system: System = "y = 1\n(x + 10^1000)^3000 = 1".parse().unwrap();
    for error in [solve, critical].map(|job| job(&system, &Options::new()).unwrap_err()) {
        assert!(matches!(error, Error::Limit { .. }), "{error}");
        assert_eq!(error.place().unwrap().line(), 2);
    }
    assert_eq!(solved("10^99999*(10^99999*x - 1) = 0").counts().orbits(), 1);
}

#[test]
fn an_error_names_no_method_or_map_that_was_not_asked_for() {
    let small_prime = "group: I2(5)\nfield: 7\n(x^2 + y^2)^4 + 7*x = 1\ny^9 = 2";
    let message = solve(&small_prime.parse().unwrap(), &Options::new()).unwrap_err().to_string();
    assert!(
        !["homotopy", "inner", "outer", "Gröbner"].iter().any(|w| message.contains(w)),
        "{message}"
    );
}

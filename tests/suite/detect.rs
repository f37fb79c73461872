//! Finding the group of a system that names none.

use chevalley::{Basis, Group, Options, System, detect, rewrite, solve};

/// The name of the group found, and whether it fixes each equation.
fn detected(text: &str) -> (String, bool) {
    let found = detect(&text.parse().unwrap(), &Options::new()).unwrap();
    (found.group().to_string(), found.is_invariant())
}

#[test]
fn finds_permutations_and_signs_on_any_blocks() {
    let cases = [
        ("x + y + z\nx*y*z = 1\nx^5 + y^5 + z^5", "S3", true),
        ("x^2 + y^2 + z^2 = 1\nx^4 + y^4 + z^4 = 2", "B3", true),
        ("a^2 + b^2 + c^2 + d^2 = 1\na*b*c*d = 2", "D4", true),
        ("a + c = b^2 + d^2\na*c = b^4 + d^4 + 1", "S2[1,3]xB2[2,4]", true),
        ("x^2 + y + z = 1\ny^2 + x + z = 1\n2*(z^2 + x + y) = 2", "S3", false),
        ("x^3 + y = 1\nx*y + 2*y^2 = 3", "1", true),
    ];
    for (text, group, is_invariant) in cases {
        assert_eq!(detected(text), (group.to_owned(), is_invariant), "{text}");
    }
}

#[test]
fn finds_the_catalogue_groups_from_their_invariants() {
    for name in ["I2(3)", "I2(7)", "I2(12)", "H3", "F4", "H4", "E6", "A4"] {
        let group: Group = name.parse().unwrap();
        let names = (1..=group.variable_count()).map(|i| format!("x{i}"));
        let equations: String =
            (1..=group.variable_count()).map(|i| format!("g{i} = 1\n")).collect();
        let text =
            format!("group: {name}\nvars: {}\n{equations}", names.collect::<Vec<_>>().join(", "));
        let system: System = text.parse().unwrap();
        assert_eq!(*detect(&system, &Options::new()).unwrap().group(), group);
    }
}

#[test]
fn handles_many_variables() {
    let chain: String = (1..70).map(|i| format!("x{i}^2 = x{} + {i}\n", i + 1)).collect();
    assert_eq!(detected(&(chain + "x1^3 = x1^2 + 1")).0, "1");
    let sum: Vec<String> = (1..=100).map(|i| format!("x{i}^3")).collect();
    assert_eq!(detected(&sum.join(" + ")).0, "S100");
}

#[test]
fn solving_and_rewriting_use_the_group_found() {
    let system: System = "x^2 + y^2 = 5\nx^4 + y^4 = 17".parse().unwrap();
    let solution = solve(&system, &Options::new()).unwrap();
    assert_eq!((solution.group().to_string(), solution.counts().orbits()), ("B2".into(), 1));
    let rewriting = rewrite(&system, Basis::Natural, &Options::new()).unwrap();
    assert_eq!(rewriting.group(), Some(solution.group()));
}

#[test]
fn skips_groups_whose_order_the_prime_divides() {
    assert_eq!(detected("field: 3\nx + y + z\nx*y*z = 1\nx^2 + y^2 + z^2").0, "1");
}

#[test]
fn says_what_it_looked_for() {
    let cyclic = "x^2 = y\ny^2 = z\nz^2 = x".parse().unwrap();
    let report = detect(&cyclic, &Options::new()).unwrap().to_string();
    assert!(report.starts_with("No reflection group found") && report.contains("cyclic shifts"));
}

#[test]
fn finds_a_distant_pair_among_a_thousand_variables() {
    let fixed: String = (2..1000).map(|i| format!("x{i} = {i}\n")).collect();
    assert!(detected(&(fixed + "x1 + x1000 = 3\nx1*x1000 = 2")).0.contains("S2[1,1000]"));
}

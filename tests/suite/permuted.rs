//! Systems whose equations the group permutes or mixes.

use chevalley::{Error, Group, Options, Solution, System, solve};

fn solved(text: &str) -> Solution {
    solve(&text.parse().unwrap(), &Options::new()).unwrap()
}

/// The solutions, the orbits, the real solutions and the total with multiplicity.
fn counts(solution: &Solution) -> String {
    let counts = solution.counts();
    let known = |count: Option<_>| count.map_or("?".into(), ToString::to_string);
    let (real, total) = (known(counts.real()), known(counts.with_multiplicity()));
    format!("{} {} {real} {total}", counts.solutions(), counts.orbits())
}

fn noonburg(cells: usize) -> String {
    let squares: Vec<String> = (1..=cells).map(|i| format!("x{i}^2")).collect();
    let equations: String =
        (1..=cells).map(|i| format!("x{i}*(s - x{i}^2) - 1.1*x{i} + 1\n")).collect();
    format!("group: S{cells}\nlet s = {}\n{equations}", squares.join(" + "))
}

/// Checks the group's answer against the one that uses no symmetry.
fn assert_agrees_without_a_group(text: &str) -> Solution {
    let system: System = text.parse().unwrap();
    let plain = system.clone().with_group(Group::trivial(system.variables().len())).unwrap();
    let [ours, theirs] = [system, plain].map(|system| solve(&system, &Options::new()).unwrap());
    let summary = |solution: &Solution| {
        let c = solution.counts();
        let optional = [c.regular(), c.real(), c.with_multiplicity()].map(|count| count.cloned());
        (solution.dimension(), c.solutions().clone(), optional)
    };
    assert_eq!(summary(&ours), summary(&theirs), "{text}");
    ours
}

#[test]
fn cost_follows_the_orbits() {
    assert_eq!(counts(&solved(&noonburg(5))), "233 19 11 233");
    assert_eq!(counts(&solved(&noonburg(20))), "3486784361 229 41 3486784361");
}

#[test]
fn equations_may_be_shuffled_scaled_and_mixed() {
    let definitions = "group: S3\nlet f = x^2+y+z-1\nlet g = x+y^2+z-1\nlet h = x+y+z^2-1\n";
    for equations in ["f\ng\nh", "3*h\n-f\ng/7", "f + 2*g\ng - h\nf + 5*h", "f\nf\n0\ng\nh\nf + h"]
    {
        assert_eq!(counts(&solved(&format!("{definitions}{equations}"))), "5 3 5 8", "{equations}");
    }
}

#[test]
fn every_route_agrees_with_the_plain_solver() {
    let cases = [
        ("strata", "group: S3\nx^2 - y^2 + x - y\ny^2 - z^2 + y - z\nx*y*z = 2"),
        ("strata", "group: B2x1\nvars: x, y, m\nx^3 = m*x\ny^3 = m*y\nx^2 + y^2 = 1"),
        ("strata", "group: S3\nx^3 = x\ny^3 = y\nz^3 = z\nx + y + z = 1"),
        ("strata", "group: S2\nx^2 = sqrt(2)*y\ny^2 = sqrt(2)*x"),
        ("strata", "group: S3\nfield: 65521\nx^2 + y*z = 3\ny^2 + x*z = 3\nz^2 + x*y = 3"),
        ("combinations", "group: D3\nx = y*z\ny = x*z\nz = x*y"),
        ("combinations", "group: I2(3)\nx^2 - y^2 = x\n-2*x*y = y"),
        // Modulo this prime there is no sqrt(3), and so no matrix of the group.
        ("combinations", "group: I2(3)\nfield: 65537\nx^2 - y^2 = x\n-2*x*y = y"),
        ("as it stands", "group: S3\n(x - y)*(y - z)*(z - x)\nx + y + z = 1\nx*y*z = 2"),
    ];
    for (route, text) in cases {
        let solution = assert_agrees_without_a_group(text);
        assert!(solution.notes()[0].contains(route), "{text}: {:?}", solution.notes());
    }
}

#[test]
fn multiplicities_on_mirrors_are_found_for_any_group() {
    let solution = assert_agrees_without_a_group("group: D3\nx^3 = y*z\ny^3 = x*z\nz^3 = x*y");
    let origin = solution.orbits().iter().find(|orbit| *orbit.size() == 1u32.into()).unwrap();
    assert_eq!(origin.multiplicity(), Some(&11u32.into()));
    assert!(solution.notes()[0].contains("combinations"));
}

#[test]
fn one_stratum_may_hold_several_multiplicities() {
    let text = "group: S2\nlet s = x + y\nlet even = s^2*(s - 1)^2*(s - 2)^3 + (x - y)^2*s\n\
                let odd = (x - y)*(s*(s - 1)*(s - 2) + (x - y)^4)\n\
                even + odd\neven - odd\n(x - y)^4*s";
    let solution = assert_agrees_without_a_group(text);
    assert!(solution.notes()[0].contains("strata"), "{:?}", solution.notes());
    let mut found = Vec::from_iter(solution.orbits().iter().map(|orbit| {
        format!("{}: {}", orbit.point()[0].exact().unwrap(), orbit.multiplicity().unwrap())
    }));
    found.sort();
    assert_eq!(found, ["0: 8", "1/2: 4", "1: 5"]);
}

#[test]
fn isolated_points_are_listed_beside_curves() {
    let solution = solved(
        "group: B3x1\nvars: x, y, z, m\nx*y^2*z^2 = m*x\ny*x^2*z^2 = m*y\nz*x^2*y^2 = m*z\n\
         x^2 + y^2 + z^2 = 1",
    );
    assert_eq!((solution.dimension(), counts(&solution).as_str()), (Some(1), "8 1 8 ?"));
}

#[test]
fn a_group_that_does_not_fit_is_refused() {
    let cyclic = "group: S4\na+b+c+d\na*b+b*c+c*d+d*a\na*b*c+b*c*d+c*d*a+d*a*b\na*b*c*d = 1";
    let error = solve(&cyclic.parse().unwrap(), &Options::new()).unwrap_err();
    assert!(matches!(error, Error::Input { .. }));
    assert_eq!(error.place().map(|place| place.line()), Some(3));
    assert!(error.to_string().contains("a <-> b changes equation 2"), "{error}");
}

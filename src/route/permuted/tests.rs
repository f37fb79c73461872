//! The routes by orbits against the one that finds every point.

use num_bigint::BigUint;

use super::fields::solve_by_fields;
use super::points::solve_by_points;
use super::strata::solve_by_strata;
use crate::answer::{Options, Solution};
use crate::context::{Context, Random};
use crate::group::Group;
use crate::route::job::Job;
use crate::symmetry::Structure;
use crate::system::System;

/// The size, stabilizer, multiplicity and reality of an orbit.
type Summary = (BigUint, BigUint, Option<BigUint>, bool);

fn summaries(solution: &Solution) -> Vec<Summary> {
    let orbits = solution.orbits.iter();
    let mut all: Vec<Summary> = orbits
        .map(|o| (o.size.clone(), o.stabilizer.order(), o.multiplicity.clone(), o.is_real))
        .collect();
    all.sort();
    all
}

/// Writes a small integer for each `?`. Small ones make special systems frequent.
fn filled(template: &str, random: &mut Random) -> String {
    let fill = |c: char| if c == '?' { format!("({})", random.within(1)) } else { c.to_string() };
    template.chars().map(fill).collect()
}

/// One equation for each of the variables, which stands for `T` in the member.
fn family(member: &str, variables: &str, random: &mut Random) -> String {
    let member = filled(member, random);
    variables.chars().map(|x| member.replace('T', &x.to_string()) + "\n").collect()
}

/// Solves by orbits, and compares with the solve point by point.
fn both_ways(text: &str, seed: u64) -> Solution {
    let (system, options): (System, _) = (text.parse().unwrap(), Options::new());
    let group: &Group = system.group().unwrap();
    let (job, context) =
        (Job { system: &system, group, options: &options }, &Context::seeded(seed));
    let structure = &Structure::of_system(context, &system, group).unwrap().expect(text);
    let by_strata = solve_by_strata(context, job, structure).unwrap();
    let by_orbits = by_strata.or_else(|| solve_by_fields(context, job, structure)).unwrap();
    let by_orbits = by_orbits.or_finally(|| panic!("{text}")).unwrap();
    let by_points = solve_by_points(context, job).unwrap();
    assert_eq!(by_orbits.dimension, by_points.dimension, "{text}");
    assert_eq!(by_orbits.counts, by_points.counts, "{text}");
    assert_eq!(summaries(&by_orbits), summaries(&by_points), "{text}");
    by_orbits
}

fn compare_strata(seeds: std::ops::Range<u64>) {
    let kinds: [(&str, &[(&str, &str)]); 6] = [
        ("S3", &[("T^2 + ?*T*g1 + ?*g2 + ?*T + ?*g1 + ?", "abc")]),
        ("S4", &[("T^2 + ?*T*g1 + ?*T + ?*g1 + ?", "abcd")]),
        ("S3", &[("T^3 + ?*T*g2 + ?*T^2 + ?*T*g1 + ?*T + ?", "abc")]),
        ("B3", &[("T*(T^2 + ?*g1 + ?)", "abc")]),
        ("B2", &[("T^4 + ?*T^2*g1 + ?*T^2 + ?*g1 + ?", "ab")]),
        ("S2xB2", &[("T^2 + ?*T*g1 + ?*g3 + ?*T + ?", "ab"), ("T*(T^2 + ?*g1 + ?)", "cd")]),
    ];
    let mut singular = 0;
    for seed in seeds {
        let mut random = Context::seeded(seed).random("test");
        for (group, families) in kinds {
            let equations = families.iter().map(|(member, on)| family(member, on, &mut random));
            let text = format!("group: {group}\n{}", equations.collect::<String>());
            let by_strata = both_ways(&text, seed);
            both_ways(&format!("field: 1000003\n{text}"), seed);
            singular += by_strata.orbits.iter().filter(|orbit| !orbit.is_regular()).count();
        }
    }
    assert!(singular >= 10, "only {singular} orbits test the multiplicities");
}

#[test]
fn strata_agree_with_the_fallback() {
    compare_strata(0..6);
}

#[test]
#[ignore = "a long sweep"]
fn strata_agree_with_the_fallback_on_many_seeds() {
    compare_strata(6..300);
}

#[test]
fn vector_fields_agree_with_the_fallback() {
    let templates = [
        "group: I2(5)\nlet r = ?*g1 + ?\n a*r + a^4 - 6*a^2*b^2 + b^4\n b*r + 4*a*b^3 - 4*a^3*b",
        "group: D3\nlet r = ?*g1 + ?\n a^3 + a*r + b*c\n b^3 + b*r + a*c\n c^3 + c*r + a*b",
    ];
    for (seed, template) in (0..5).flat_map(|seed| templates.map(|template| (seed, template))) {
        let text = filled(template, &mut Context::seeded(seed).random("test"));
        both_ways(&text, seed);
        both_ways(&format!("field: 1000081\n{text}"), seed);
    }
}

//! Each source of multiplicities against the census of all points.

use super::*;
use crate::answer::Options;
use crate::invariants::{Basis, rewrite_invariant};
use crate::route::invariant::Reduction;
use crate::route::permuted::combinations::invariant_combinations;
use crate::system::System;

/// The multiplicities above 1 on mirrors, each with whether the perturbation gives it. The local
/// algebras must give all.
fn compared(text: &str) -> Vec<(u32, bool)> {
    let (system, options): (System, _) = (text.parse().unwrap(), Options::new());
    let (group, context) = (system.group().unwrap(), &Context::seeded(1));
    let job = Job { system: &system, group, options: &options };
    let structure = Structure::of_system(context, &system, group).unwrap().unwrap();
    let equations = invariant_combinations(group, &structure.invariants, &structure.families);
    let rewritten = rewrite_invariant(context, &equations, group, Basis::Catalogue, None).unwrap();
    let reduction =
        Reduction::new(context, job, rewritten, &job.exclusions(context).unwrap().tests).unwrap();
    let sources = Multiplicities::new(context, job, &structure, &job.start(Some(0)));
    let summary = |pieces: Pieces| {
        let mut all = Vec::from_iter(
            pieces.into_iter().map(|(own, m)| (m.unwrap(), own.resolution.degree())),
        );
        all.sort();
        all
    };
    let mut found = Vec::new();
    for part in &reduction.solve(context, None).unwrap().parts {
        let (size, to_catalogue) =
            (&reduction.size_and_multiplicity(part).0, &reduction.rewritten.to_catalogue);
        if *size == group.order() {
            continue;
        }
        let may_be_regular = part.multiplicity == 1;
        let orbits = MirrorOrbits { part, to_catalogue, size, chart: None, may_be_regular };
        let expected = summary(sources.by_census(context, orbits).unwrap());
        let by_point = sources.local.split(context, orbits).unwrap().map(summary);
        let perturbed = sources.by_perturbation(context, orbits).unwrap().map(summary);
        assert_eq!(by_point.as_ref(), Some(&expected), "{text}");
        assert!(perturbed.iter().all(|own| *own == expected), "{text}");
        found.extend(expected.iter().map(|(m, _)| (m.try_into().unwrap(), perturbed.is_some())));
    }
    found.retain(|(multiplicity, _)| *multiplicity > 1);
    found.sort();
    found
}

#[test]
fn the_sources_agree_on_square_systems() {
    let cases: [(&str, &[u32]); 7] = [
        ("group: D3\nx^3 = y*z\ny^3 = x*z\nz^3 = x*y", &[11]),
        ("group: D3\nfield: 1009\nx^3 = y*z\ny^3 = x*z\nz^3 = x*y", &[11]),
        // The sum of the family is an equation of its own.
        ("group: S3\nx^2*(x - 1)\ny^2*(y - 1)\nz^2*(z - 1)", &[2, 4, 8]),
        ("group: I2(5)\nx^4 - 6*x^2*y^2 + y^4\n4*x*y^3 - 4*x^3*y", &[16]),
        // The second factor moves no equation.
        ("group: B2xS2\nvars: x, y, z, w\nx^3\ny^3\nz + w + x^2 + y^2\nz*w*(z*w - 1)", &[9, 18]),
        // The perturbation brings solutions from infinity.
        ("group: B2\nx^3*(1 + y^2)\ny^3*(1 + x^2)", &[9]),
        // The perturbed solutions near the origin are not excluded, but it is.
        ("group: B2\nx^3*(x^2 - 2)\ny^3*(y^2 - 2)\nx^2 + y^2 != 0", &[3]),
    ];
    for (text, expected) in cases {
        assert_eq!(compared(text), Vec::from_iter(expected.iter().map(|&m| (m, true))), "{text}");
    }
}

#[test]
fn a_part_is_split_where_its_multiplicities_differ() {
    // Both points are double in the invariants: one across the diagonal, and one along it.
    let text = "group: S2\nlet s = x + y\n(x - y)*s\ns*(s - 2)^2 + (x - y)^2";
    assert_eq!(compared(text), [(2, true), (3, true)]);
}

#[test]
fn further_equations_stop_the_perturbation_only_where_they_matter() {
    let text = "group: B2\nx^3*(x^2 - 1)\ny^3*(y^2 - 1)\n(x^2 + y^2)*(x^2 + y^2 - 1)^2";
    assert_eq!(compared(text), [(3, true), (5, false)]);
}

//! Proves that nothing is missing where the count meets a Bézout number, and else counts again.
//!
//! Every component of the solution set, of any dimension, uses up a part of that number (Fulton,
//! Intersection Theory, 12.3). If the isolated solutions use all of it, there is no other.

use num_bigint::BigUint;
use num_traits::Zero;

use super::case::Case;
use super::classes::Census;
use super::findings::{Halt, Outcome, Status, Topic, refute};
use super::part::{ClaimedPart, express};
use super::recount;
use super::symmetry::Natural;
use crate::engine::numerical::volume_bound;
use crate::invariants::Rewritten;
use crate::numeric::FloatForm;
use crate::program::Program;

/// A number of solutions that the system is known to have, and how surely.
pub(super) struct Evidence {
    count: BigUint,
    pub status: Status,
}

impl Evidence {
    pub fn new(count: BigUint, status: Status) -> Self {
        Self { count, status }
    }
}

/// `points` are distinct regular solutions that were confirmed apart from the classes.
pub(super) fn check(
    case: &Case,
    parts: &[ClaimedPart],
    censuses: &[Census],
    points: [Evidence; 2],
) -> Outcome {
    let classes = censuses.iter().flat_map(|census| census.classes.iter().flatten());
    let count = classes.clone().map(|c| &c.size * c.orbits * c.multiplicity.lower_bound()).sum();
    let mut status =
        case.status(&[Topic::Symmetry, Topic::Equations, Topic::Distinct, Topic::Stabilizers]);
    if classes.clone().any(|class| class.multiplicity.is_above_one()) {
        status = status.max(case.modular_status());
    }
    // Only isolated solutions count, and those of unknown multiplicity may not be.
    let are_isolated = classes.clone().all(|class| class.multiplicity.value().is_some());
    let has_solutions = classes.count() > 0 || points.iter().any(|known| !known.count.is_zero());
    let known = (are_isolated.then(|| Evidence::new(count, status)).into_iter()).chain(points);
    let bound = bezout_bound(case, parts)?;
    let meeting =
        known.filter(|known| Some(&known.count) == bound.as_ref().map(|bound| &bound.count));
    let status = meeting.map(|known| known.status).min().unwrap_or(Status::Unchecked);
    let status = status.max(bound.as_ref().map_or(Status::Unchecked, |bound| bound.status));

    let n = case.system.variables().len() as isize;
    let is_possible = match case.saved.dimension {
        None => true,
        Some(-1) => !has_solutions,
        Some(0) => bound.is_some() && (case.saved.regular_only || !parts.is_empty()),
        Some(dimension) => (1..=n).contains(&dimension) && status == Status::Unchecked,
    };
    if !is_possible {
        refute!("The solutions do not have the dimension claimed.");
    }
    let of_fibres = case.status(&[Topic::Equations, Topic::Counts]);
    if status == Status::Unchecked
        && of_fibres != Status::Unchecked
        && let Some(count) = outer_count(case, parts, censuses)
    {
        let claim = Topic::Completeness.claim();
        let reason =
            format!("Those of h reach its Bézout number {count}, and their fibres were counted.");
        case.note(Topic::Completeness, of_fibres, format!("{claim} {reason}"));
        return Ok(());
    }
    if status == Status::Unchecked && recount::check(case, Some(censuses))? {
        return Ok(());
    }
    let statement = match (status, bound) {
        (Status::Unchecked, None) => {
            "There are fewer equations than unknowns, so no count proves the dimension.".into()
        }
        (Status::Unchecked, Some(Evidence { count, .. })) => format!(
            "Completeness and the dimension: the solutions confirmed do not reach the Bézout number {count}."
        ),
        (_, bound) => format!(
            "{} With multiplicity they reach the Bézout number {}.",
            Topic::Completeness.claim(),
            bound.map(|bound| bound.count).unwrap_or_default()
        ),
    };
    case.note(Topic::Completeness, status, statement);
    Ok(())
}

/// The same for a result that has only its points, of which `certified` are regular and distinct.
pub(super) fn check_without_parts(
    case: &Case,
    natural: Option<&Natural>,
    certified: &Evidence,
) -> Outcome {
    let by_monomials = |program: &Program| {
        let is_square = program.input_count() == program.output_count() && !case.is_modular();
        volume_bound(&is_square.then(|| FloatForm::expand(program))??).map(BigUint::from)
    };
    let f = case.system.equations();
    let is_attained = |count: Option<BigUint>| count.as_ref() == Some(&certified.count);
    let attained = match natural {
        Some((Rewritten { outer: h, weights, .. }, _)) => {
            is_attained(bezout(case, h, weights))
                || is_attained(by_monomials(h).map(|count| count * case.group.order()))
        }
        None => is_attained(bezout(case, f, &f.unit_weights())) || is_attained(by_monomials(f)),
    };
    if attained && !certified.count.is_zero() {
        if case.saved.dimension.is_some_and(|dimension| dimension != 0) {
            refute!("The solutions do not have the dimension claimed.");
        } else if case
            .saved
            .counts
            .solutions
            .as_ref()
            .is_some_and(|claimed| claimed.0 != certified.count)
        {
            refute!("The system has only {} solutions.", certified.count);
        }
        let reason =
            format!("They reach the bound {} from the degrees or the monomials.", certified.count);
        case.note(
            Topic::Completeness,
            certified.status,
            format!("{} {reason}", Topic::Completeness.claim()),
        );
    } else if case.saved.is_open() {
        case.leave(Topic::Completeness, "The result does not claim to be complete.");
    } else if !recount::check(case, None)? {
        case.leave(
            Topic::Completeness,
            "Completeness needs the exact parts, or every orbit and a count modulo a prime.",
        );
    }
    Ok(())
}

/// The number of solutions of h, if one part has them all and every point over it was counted.
/// This settles an inner map whose fibres are smaller than its own Bézout number.
fn outer_count(case: &Case, parts: &[ClaimedPart], censuses: &[Census]) -> Option<usize> {
    let ([part], [Census { classes: Some(_), .. }]) = (parts, censuses) else { return None };
    let (h, _) =
        part.outer.as_ref().filter(|_| part.resolution.degree() > 0 && !case.is_regular_only())?;
    let count = part.image.regular_factor(h)?.degree();
    (bezout(case, h, &h.unit_weights())? == count.into()).then_some(count)
}

/// The least Bézout number of f: from its own degrees, from the weighted degrees of h, or as the
/// product of those of h and g.
fn bezout_bound(case: &Case, parts: &[ClaimedPart]) -> Outcome<Option<Evidence>> {
    let plain = |program: &Program| bezout(case, program, &program.unit_weights());
    let mut bounds =
        vec![plain(case.system.equations()).map(|count| Evidence::new(count, Status::Proven))];
    let own = case
        .system
        .inner()
        .map(|own| Ok::<_, Halt>((&own.map, express(case, case.system.equations(), &own.map)?)));
    let own = own.transpose()?;
    let maps = parts.iter().map(|part| (&part.inner, &part.outer));
    for (inner, outer) in maps.chain(own.iter().map(|(inner, outer)| (*inner, outer))) {
        let Some((h, status)) =
            outer.as_ref().filter(|_| inner.output_count() == inner.input_count())
        else {
            continue;
        };
        let weights: Vec<u32> = inner.degrees().iter().map(|&d| d as u32).collect();
        let product = plain(h).map(|count| count * weights.iter().product::<BigUint>());
        let counts =
            [bezout(case, h, &weights), product].into_iter().filter(|_| !weights.contains(&0));
        bounds.extend(counts.map(|count| Some(Evidence::new(count?, *status))));
    }
    Ok(bounds.into_iter().flatten().min_by(|a, b| (&a.count, a.status).cmp(&(&b.count, b.status))))
}

/// The product of the largest degrees, one for each variable; `None` if there are too few.
fn bezout(case: &Case, program: &Program, weights: &[u32]) -> Option<BigUint> {
    let (n, degrees) = (program.input_count(), program.degree_bounds(weights));
    let at_origin = program.run(&case.field, &vec![0; n])?;
    if degrees.iter().zip(at_origin).any(|(&degree, value)| degree == 0 && value != 0) {
        return Some(BigUint::zero());
    }
    (degrees.iter().filter(|&&degree| degree > 0).count() >= n)
        .then(|| program.bezout_number(weights))
}

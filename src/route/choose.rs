//! The choice of a route.

use num_traits::Zero;

use super::composed::Composition;
use super::invariant::{solve_invariant, solve_plain};
use super::job::Job;
use super::permuted::{solve_by_fields, solve_by_paths, solve_by_points, solve_by_strata};
use super::quotient::solve_under;
use super::signs::solve_negated;
use crate::answer::{Options, Solution};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::group::Group;
use crate::invariants::{Basis, find_violation};
use crate::symmetry::{
    AnySymmetry, Demand, Search, Structure, check_exclusions, fixing_frame, fixing_group,
    preserving_frame,
};
use crate::system::System;

/// The orbits and their counts, under the group that the system names or else one that is found.
pub(crate) fn find_orbits(
    context: &Context,
    system: &System,
    options: &Options,
) -> Result<Solution> {
    if system.is_auto() {
        let mut found = AnySymmetry::find(context, system, Demand::PreserveTheSpan)?;
        let mut solution = match found.larger.take() {
            Some(group) => {
                solve_under(context, &system.clone().under(group.clone())?, &group, options)
            }
            None if system.inner().is_none() || found.reflections.is_trivial() => {
                find_orbits(context, &system.without_finite_group(), options)
            }
            None => solve_with_group(context, system, &found.reflections, options),
        }?;
        solution.notes.extend(found.remarks());
        return Ok(Solution { is_group_detected: true, ..solution });
    } else if let Some(group) = system.finite_group() {
        return solve_under(context, system, group, options);
    }
    let is_group_detected = system.group().is_none() && system.inner().is_none();
    let group = match system.group() {
        Some(group) => group.clone(),
        None if is_group_detected => practical_group(context, system)?,
        None => Group::trivial(system.variables().len()),
    };
    Ok(Solution { is_group_detected, ..solve_with_group(context, system, &group, options)? })
}

/// Solves by the first route that applies.
pub(crate) fn solve_with_group(
    context: &Context,
    system: &System,
    group: &Group,
    options: &Options,
) -> Result<Solution> {
    let job = Job { system, group, options };
    if let Some(prime) = system.characteristic().filter(|&p| (group.order() % p).is_zero()) {
        return Err(Error::input(format!(
            "the prime {prime} divides the order of {group}, so its orbits are not the fibres of \
             its invariants: use another prime, or --group 1"
        )));
    }
    job.check_method()?;
    check_exclusions(context, system, group)?;
    if let Some(negated) = group.negated() {
        return solve_negated(context, job, &negated);
    }
    // Without a group, an inner map is all that can help.
    if group.is_trivial() {
        let Some(inner) = system.inner() else { return solve_plain(context, job) };
        let composition = Composition::new(context, job, inner)?;
        return (composition.solve_at_once(context)?)
            .or_else(|| composition.solve_by_paths(context))?
            .or_else(|| composition.solve_by_fibres(context))?
            .or_finally(|| composition.solve_as_it_stands(context));
    }
    // The group fixes each equation.
    if let Ok(survey) = fixing_frame(context, system, group)? {
        let rewritten = survey.rewrite(context, Basis::Natural)?;
        return solve_invariant(context, Job { group: &survey.group, ..job }, rewritten);
    }
    // The group takes each equation to a combination of the equations.
    let job = Job { group: &preserving_frame(context, system, group)?, ..job };
    let Some(structure) = Structure::of_system(context, system, job.group)? else {
        return solve_by_paths(context, job, false)?.or_finally(|| solve_by_points(context, job));
    };
    (solve_by_strata(context, job, &structure)?)
        .or_else(|| solve_by_fields(context, job, &structure))?
        .or_else(|| solve_by_paths(context, job, true))?
        .or_finally(|| solve_by_points(context, job))
}

/// Up to this Bézout number, finding each solution is quick.
const SMALL_BEZOUT: u32 = 1000;

/// The largest group found, unless that would mean solving a large system point by point while a
/// smaller group fixes every equation.
fn practical_group(context: &Context, system: &System) -> Result<Group> {
    let (f, field) = (system.equations(), system.field());
    let largest = Search::new(context, system, Demand::PreserveTheSpan).run()?;
    let is_practical = largest.is_trivial()
        || f.bezout_number(&f.unit_weights()) <= SMALL_BEZOUT.into()
        || find_violation(context, f, &largest, field)?.is_none()
        || field.is_none() && Structure::new(context, f, &largest)?.is_some();
    if is_practical {
        return Ok(largest);
    }
    let fixing = fixing_group(context, system)?;
    Ok(if fixing.is_trivial() { largest } else { fixing })
}

//! Checks which critical orbits are the lowest, and the claim of a global minimum.

use super::case::Case;
use super::findings::{Outcome, Status, Topic, attempt, refute};
use crate::numeric::ball::{Ball, Balls};
use crate::report::SavedOrbit;
use crate::route::CriticalPoints;

/// The values of the function must have been checked.
pub(super) fn check(case: &Case) -> Outcome {
    let (saved, ring) = (case.saved, Balls::new(case.bits));
    if saved.lowest.is_empty() && !saved.global_minimum {
        return Ok(());
    }
    let Some(problem) = case.problem.filter(|_| !saved.lowest.is_empty()) else {
        refute!("The result speaks of a minimum, but has no critical orbit for it.");
    };
    let value = |orbit: &SavedOrbit| orbit.values.first()?.decimals().to_balls(&ring)?.pop();
    let real: Option<Vec<Ball>> =
        saved.orbits.iter().filter(|orbit| orbit.real).map(value).collect();
    for &index in &saved.lowest {
        let own = saved.orbits.get(index).filter(|orbit| orbit.real).and_then(value);
        let is_least = |(own, real): (Ball, &Vec<Ball>)| {
            !real.iter().any(|other| own.difference(other).re().is_positive())
        };
        if !own.zip(real.as_ref()).is_some_and(is_least) {
            refute!("Orbit {} is not the lowest.", index.saturating_add(1));
        }
    }
    let mut status = case.status(&[Topic::Values, Topic::Reality]);
    if saved.global_minimum {
        let (context, group) = (case.context, Some(case.group.clone()));
        let is_attained = CriticalPoints::new(context, problem.given(), group).and_then(|points| {
            Ok(points.has_smooth_constraints(context)? && points.attains_minimum(context)?)
        });
        let is_shown = !case.is_regular_only() && attempt(is_attained)? == Some(true);
        status = status.max(case.status(&[Topic::Completeness])).max(if is_shown {
            Status::Probable
        } else {
            Status::Unchecked
        });
    }
    match status {
        Status::Unchecked => case
            .leave(Topic::Lowest, "The lowest orbit is so among those listed; no more was shown."),
        _ => case.confirm(Topic::Lowest, status),
    }
    Ok(())
}

//! The stabilizer of a simple solution that is known only in balls.

use crate::group::{Group, PointAction, Reflection, Stabilizer, Subgroup};
use crate::numeric::ball::{Ball, Balls, hulls};
use crate::program::Program;

/// The stabilizer of the solution in the balls, for a system with this Jacobian whose solutions the
/// group permutes. `reflections` are all of the group's. `None` if the balls are too wide.
///
/// A reflection that may fix the solution takes it to a solution nearby. If the system is injective
/// on balls that hold both, they are the same.
pub(crate) fn stabilizer_of_zero(
    group: &Group,
    reflections: &[Reflection],
    jacobian: &Program,
    ring: &Balls,
    point: &[Ball],
) -> Option<Stabilizer> {
    let mirrors = Vec::from_iter(reflections.iter().filter(|s| s.may_fix(ring, point)).cloned());
    if mirrors.is_empty() {
        return Some(Stabilizer::trivial(point.len()));
    }
    let mut hull = point.to_vec();
    for mirror in &mirrors {
        let mut image = point.to_vec();
        mirror.apply(ring, &mut image)?;
        hull = hulls(&hull, &image);
    }
    ring.has_full_rank(jacobian, point.len(), &hull).then_some(())?;
    Stabilizer::generated_by(group, mirrors).ok()
}

/// The same in any finite group.
pub(crate) fn subgroup_of_zero(
    action: &PointAction,
    jacobian: &Program,
    point: &[Ball],
) -> Option<Subgroup> {
    let bound = action.stabilizer_bound(point)?;
    let images = bound.generators.iter().map(|generator| action.image(generator, point));
    let hull = images.fold(point.to_vec(), |hull, image| hulls(&hull, &image));
    (bound.generators.is_empty() || action.ring.has_full_rank(jacobian, point.len(), &hull))
        .then_some(bound)
}

//! A group that acts on some negated variables is solved for those, where it is a catalogue group.

use super::choose::solve_with_group;
use super::job::Job;
use crate::answer::{ExactPart, Solution};
use crate::arith::Number;
use crate::context::Context;
use crate::engine::Resolution;
use crate::error::Result;
use crate::group::Stabilizer;
use crate::program::Program;
use crate::symmetry::preserving_frame;

/// `negated` is what [`Group::negated`](crate::Group::negated) gives.
pub(super) fn solve_negated(context: &Context, job: Job, negated: &[bool]) -> Result<Solution> {
    let (group, flip) = (job.group, Program::negating(negated));
    let solved =
        solve_with_group(context, &job.system.after(&flip), &group.unframed(), job.options);
    // A fault of the group is told in the system's own variables.
    let mut solution =
        solved.or_else(|error| preserving_frame(context, job.system, group).and(Err(error)))?;
    for orbit in &mut solution.orbits {
        for (x, _) in orbit.point.iter_mut().zip(negated).filter(|(_, negated)| **negated) {
            x.ball = x.ball.negated();
        }
        let mirrors = orbit.stabilizer.reflections().iter().map(|s| group.in_frame(s));
        orbit.stabilizer = Stabilizer::generated_by(group, mirrors.collect())?;
    }
    for ExactPart { inner, .. } in &mut solution.parts {
        *inner = inner.compose(&flip);
    }
    // The points themselves keep the identity as their map.
    for part in solution.parts.iter_mut().filter(|part| part.inner == flip) {
        let signed = |(c, &negated): (&Number, &bool)| if negated { -c } else { c.clone() };
        let own = &part.resolution;
        let lambda = own.lambda().iter().zip(negated).map(signed).collect();
        let v = own
            .v()
            .iter()
            .zip(negated)
            .map(|(v, sign)| v.iter().map(|c| signed((c, sign))).collect());
        let resolution = Resolution::from_parts(lambda, own.q().to_vec(), v.collect(), None);
        let resolution = match job.system.field() {
            Some(field) => {
                resolution.reduce(&field).map_or(resolution, |r| r.to_resolution(&field))
            }
            None => resolution,
        };
        let identity = Program::identity(negated.len());
        *part = ExactPart::new(context, identity, resolution, Some(group.invariants().clone()))?;
    }
    Ok(Solution { group: group.clone(), ..solution })
}

//! Joins the orbits of a subgroup into those of the whole group.

use num_bigint::BigUint;

use super::{Findings, Setback, Staged, SymmetricJob};
use crate::answer::{Completeness, Orbit, Solution, recognize_coordinates};
use crate::context::Context;
use crate::numeric::PointIndex;
use crate::route::choose::solve_with_group;
use crate::symmetry::subgroup_of_zero;

impl SymmetricJob<'_> {
    /// Solves under the group's reflections. With none, that is the last resort.
    pub(super) fn by_reflections(&self, context: &Context) -> Staged<Findings> {
        let (system, reflections) = (self.job.system, self.reflections);
        let options = self.job.options.clone().real_only(false);
        let mut solution = solve_with_group(context, system, reflections, &options)?;
        recognize_coordinates(context, system.equations(), &mut solution)?;
        solution.notes.push(match reflections.is_trivial() {
            true => super::LAST_RESORT.into(),
            false => format!(
                "Solved under the reflection subgroup {reflections}, whose orbits were then joined."
            ),
        });
        self.merged(solution)
    }

    /// The solution must list all its orbits.
    pub(super) fn merged(&self, solution: Solution) -> Staged<Findings> {
        let Solution { dimension, completeness, .. } = solution;
        let (orbits, notes) =
            (self.merge(&solution).ok_or(Setback::Rough)?, solution.notes.clone());
        Ok(Findings {
            dimension,
            completeness,
            notes,
            merged: Some((orbits, solution)),
            ..Findings::default()
        })
    }

    /// The first orbit of the subgroup in each of the group's; `None` if the balls are too wide.
    ///
    /// Those are proven to differ, and each has at least the size found. So if the sizes add up to
    /// the number of solutions, they are right.
    pub(super) fn merge(&self, solution: &Solution) -> Option<Vec<Orbit>> {
        let (action, is_open) = (self.action, solution.completeness >= Some(Completeness::Open));
        let jacobian = is_open.then(|| self.job.system.equations().jacobian());
        let (mut labels, mut orbits) =
            (PointIndex::new(action.ring, Vec::new()), Vec::<Orbit>::new());
        for orbit in &solution.orbits {
            let point = orbit.balls();
            let label = action.ring.evaluate(self.invariants, &point);
            if labels.all_meeting(&label).any(|k| action.may_match(&orbits[k].balls(), &point)) {
                continue;
            }
            let stabilizer = match &jacobian {
                Some(jacobian) => subgroup_of_zero(action, jacobian, &point),
                None => action.stabilizer_bound(&point),
            }?;
            let size = self.group().order() / &stabilizer.order;
            labels.push(label);
            orbits.push(Orbit { size, stabilizer: stabilizer.into(), ..orbit.clone() });
        }
        let total: BigUint = orbits.iter().map(|orbit| &orbit.size).sum();
        (is_open || total == solution.counts.solutions).then_some(orbits)
    }
}

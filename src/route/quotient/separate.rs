//! Invariants that tell the orbits of a solution apart, and a linear form in them that does.

use super::{Setback, Staged, SymmetricJob};
use crate::answer::Orbit;
use crate::arith::Ring;
use crate::context::Context;
use crate::engine::ImageMap;
use crate::engine::small_forms;
use crate::numeric::PointIndex;
use crate::numeric::ball::Ball;
use crate::parallel::par_map;
use crate::program::Program;

impl SymmetricJob<'_> {
    /// The map ends with the expressions that are to be carried.
    pub(super) fn separate(
        &self,
        context: &Context,
        orbits: &[&Orbit],
        carried: &[Program],
    ) -> Staged<ImageMap> {
        let (ring, n) = (&self.action.ring, self.group().variable_count());
        let points = Vec::from_iter(orbits.iter().map(|orbit| orbit.balls()));
        let values = |map: &Program| par_map(&points, |point| ring.evaluate(map, point));
        let mut chosen = vec![self.invariants.clone()];
        let (mut ties, mut further) =
            (self.ties(values(self.invariants)), self.sums.further(context));
        while !ties.is_empty() {
            context.check()?;
            let (candidate, before) = (further.next().ok_or(Setback::Rough)?, ties.len());
            let value = |k: usize| ring.evaluate(&candidate, &points[k]).swap_remove(0);
            ties.retain(|&(a, b)| value(a).overlaps(&value(b)));
            chosen.extend((ties.len() < before).then_some(candidate));
        }
        let labels = values(&Program::joined(n, &chosen));
        let width: usize = chosen.iter().map(Program::output_count).sum();
        let units = (0..width).map(|i| Vec::from_iter((0..width).map(|j| i64::from(i == j))));
        let separates = |form: &Vec<i64>| {
            let form = Vec::from_iter(form.iter().map(|&c| ring.integer(c)));
            let mut index = PointIndex::new(*ring, Vec::new());
            labels.iter().map(|label| vec![ring.dot(&form, label)]).all(|t| {
                let is_new = index.meeting(&t).is_empty();
                index.push(t);
                is_new
            })
        };
        let mut form =
            units.chain(small_forms(context, width)).find(separates).ok_or(Setback::Rough)?;
        form.resize(width + carried.len(), 0);
        chosen.extend_from_slice(carried);
        Ok(ImageMap { map: Program::joined(n, &chosen), form, most: orbits.len() })
    }

    /// The pairs of places whose labels may be equal.
    fn ties(&self, labels: Vec<Vec<Ball>>) -> Vec<(usize, usize)> {
        let index = PointIndex::new(self.action.ring, labels);
        let pairs = |(k, label): (usize, &Vec<Ball>)| {
            Vec::from_iter(index.all_meeting(label).filter(|&j| j < k).map(|j| (j, k)))
        };
        index.points.iter().enumerate().flat_map(pairs).collect()
    }
}

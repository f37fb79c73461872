//! The isolated solutions beside an infinite set, by whichever means costs least.

use super::choice::{Isolated, Query};
use super::groebner::Ideal;
use super::parts::{Part, image};
use super::refusal::{Attempt, unless_refused};
use super::solver::{Regular, STAGE, Solver};
use super::symbolic::homotopy_work;
use crate::arith::PrimeField;
use crate::context::Context;
use crate::error::Result;
use crate::modular::recover;

/// So much of [`homotopy_work`] takes about ten seconds.
const LONG_HOMOTOPY: f64 = 1e8;
/// The costs below are in products of a Gröbner basis: for one unit of that work, for the cubes of
/// the sizes of the window and of the answer, and for one step on one point in a lift by 50 bits.
const PER_HOMOTOPY_WORK: f64 = 20.0;
const PER_WINDOW_CUBE: f64 = 0.2;
const PER_ANSWER_CUBE: f64 = 7.0;
const PER_LIFTED_STEP: f64 = 5000.0;

impl Solver<'_> {
    /// The isolated solutions of an infinite set, from its basis modulo the first prime and others.
    /// The homotopy takes over if the regular ones will do, and it is the faster.
    pub(super) fn isolated(
        &self,
        context: &Context,
        mut first: Ideal,
        ideal: impl Fn(PrimeField) -> Result<Ideal> + Sync,
        regular: Option<Regular>,
    ) -> Attempt<Option<Vec<Part>>> {
        let Query { equations, weights, has_ties, .. } = self.query;
        let with_singular = self.engine.isolated == Isolated::All;
        let window = first
            .window_size(context)
            .map_or(f64::INFINITY, |size| PER_WINDOW_CUBE * (size as f64).powi(3));
        let per_prime = first.work() + window;
        let is_faster = |work| work <= LONG_HOMOTOPY && PER_HOMOTOPY_WORK * work < window;
        if !with_singular
            && (regular.is_some() || homotopy_work(equations, weights).is_some_and(is_faster))
            && let Some(solved) = unless_refused(self.homotopy(context, regular))?
        {
            return Ok(Some(solved.parts));
        }
        let (field, search) = (first.field, (weights.len(), has_ties));
        let Some((solutions, form)) = first.solve_isolated(context, search, None)? else {
            return self.in_batches(context, || ideal(field), with_singular);
        };
        let Some(first) = self.first_parts(&field, solutions)? else { return Ok(None) };
        let (classify, wanted) =
            (self.classifier_after(&first), self.selection(&first, with_singular));
        let (first, form) = (wanted(first), &form[..weights.len()]);
        let image_in = |field: &PrimeField| {
            let ideal = ideal(*field)?;
            if ideal.dimension(context)? <= 0 {
                return Ok(None);
            }
            let found = ideal.solve_isolated(context, search, Some(form))?;
            let parts = found.and_then(|(solutions, _)| self.parts(field, solutions, classify));
            Ok(parts.map(|parts| image(&wanted(parts))))
        };
        let points = first.iter().map(|part| part.resolution.q.degree()).sum::<usize>() as f64;
        let lift =
            PER_LIFTED_STEP * points * (weights.len().pow(3) + equations.steps().len()) as f64;
        let is_simple = first.iter().all(|part| part.multiplicity == 1);
        let blocks = || match is_simple && lift < per_prime + PER_ANSWER_CUBE * points.powi(3) {
            true => self.blocks(context, (&field, form), &first, false, image_in),
            false => Ok(recover(context, STAGE, self.engine.irrational, image_in)?.blocks),
        };
        Ok(self.complete(context, form, &first, blocks)?)
    }
}

//! What one prime tells: the number of solutions, mostly from a Gröbner basis alone, or their parts.

use super::choice::{Engine, Isolated, Query, Solved};
use super::expansion::{MAX_TERMS, expand};
use super::groebner::Ideal;
use super::parts::Part;
use super::refusal::unless_refused;
use crate::arith::PrimeField;
use crate::context::Context;
use crate::error::{Error, Result};

const COUNTING_PRIME: &str = "counting prime";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IdealSize {
    /// With multiplicity.
    Finite(usize),
    /// The solutions form a set of this dimension.
    Infinite(isize),
}

/// The solutions modulo a random prime.
pub(crate) struct Tally {
    pub field: PrimeField,
    pub size: IdealSize,
    /// One for each multiplicity, unless the solutions were only counted.
    pub parts: Option<Vec<Part>>,
}

impl Engine {
    /// `None` if the expanded equations or their basis pass a limit.
    pub fn count(&self, context: &Context, query: Query) -> Result<Option<IdealSize>> {
        Ok(self.tally(context, query, 0)?.map(|tally| tally.size))
    }

    /// As [`Self::count`], with the solutions themselves if they are at most this many. Unless that
    /// is 0, an infinite set comes with all its isolated solutions, if those pass no limit.
    pub fn tally(&self, context: &Context, query: Query, most: usize) -> Result<Option<Tally>> {
        let Query { equations, weights, max_work, has_ties, .. } = query;
        let field = self.for_query(query).prime(context, COUNTING_PRIME);
        if !query.tests.is_empty() {
            return match self.tally_by_solving(context, query, field, most == 0)? {
                None if most > 0 => self.tally_by_solving(context, query, field, true),
                tally => Ok(tally),
            };
        }
        context.report("expanding the equations", 0, None)?;
        let Some(expanded) = expand(equations, weights, Some(field), MAX_TERMS) else {
            return Ok(None);
        };
        let tally = Ideal::new(context, field, &expanded, weights, false, max_work).and_then(
            |mut ideal| {
                let size = match ideal.dimension(context)? {
                    -1 => IdealSize::Finite(0),
                    0 => IdealSize::Finite(ideal.degree()?),
                    dimension => IdealSize::Infinite(dimension),
                };
                let solved = match size {
                    IdealSize::Finite(count) if (1..=most).contains(&count) => ideal
                        .solve(context, (&expanded, weights), (weights.len(), has_ties))?
                        .map(|found| found.0),
                    IdealSize::Infinite(dimension) if most > 0 => {
                        context.report_dimension(dimension);
                        match ideal.solve_isolated(context, (weights.len(), has_ties), None) {
                            Err(Error::Limit { .. }) => None,
                            found => found?.map(|found| found.0),
                        }
                    }
                    _ => None,
                };
                let parts = solved.and_then(|solutions| solutions.split(&field, None));
                let parts = parts.map(|all| all.iter().map(|part| part.over(&field)).collect());
                Ok(Tally { field, size, parts })
            },
        );
        if let Err(Error::Limit { .. }) = tally { Ok(None) } else { tally.map(Some) }
    }

    /// The solutions modulo the prime for this purpose; `None` at a refusal or past a limit.
    pub fn solve_modulo_prime(
        &self,
        context: &Context,
        query: Query,
        purpose: &str,
    ) -> Result<Option<Solved>> {
        let engine = self.for_query(query);
        let engine = engine.modulo(engine.prime(context, purpose));
        match unless_refused(engine.solve(context, query).map(Some)) {
            Err(Error::Limit { .. }) => Ok(None),
            solved => solved,
        }
    }

    /// Tests need the solutions themselves.
    fn tally_by_solving(
        &self,
        context: &Context,
        query: Query,
        field: PrimeField,
        needs_finite: bool,
    ) -> Result<Option<Tally>> {
        let query = Query { classify: None, needs_finite, ..query };
        let solved = Self { isolated: Isolated::All, ..*self }.solve_modulo_prime(
            context,
            query,
            COUNTING_PRIME,
        )?;
        Ok(solved.and_then(|Solved { dimension, parts }| {
            let size = match dimension? {
                dimension @ 1.. => IdealSize::Infinite(dimension),
                _ => IdealSize::Finite(parts.iter().map(Part::with_multiplicity).sum()),
            };
            let has_parts = !needs_finite || dimension <= Some(0);
            Some(Tally { field, size, parts: has_parts.then_some(parts) })
        }))
    }
}

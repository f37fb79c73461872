//! What one prime tells: the number of solutions, mostly from a Gröbner basis alone, or their parts.

use super::choice::{Engine, Query, Solved};
use super::expansion::{MAX_TERMS, expand};
use super::groebner::Ideal;
use super::parts::Part;
use super::refusal::unless_refused;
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

impl Engine {
    /// `None` if the expanded equations or their basis pass a limit.
    pub fn count(&self, context: &Context, query: Query) -> Result<Option<IdealSize>> {
        let Query { equations, weights, .. } = query;
        if !query.tests.is_empty() {
            return self.count_by_solving(context, query);
        }
        let field = self.for_query(query).prime(context, COUNTING_PRIME);
        context.report("expanding the equations", 0, None)?;
        let Some(expanded) = expand(equations, weights, Some(field), MAX_TERMS) else {
            return Ok(None);
        };
        let size = Ideal::new(context, field, &expanded, weights, false, query.effort.work)
            .and_then(|mut ideal| {
                Ok(match ideal.dimension(context)? {
                    -1 => IdealSize::Finite(0),
                    0 => IdealSize::Finite(ideal.degree()?),
                    dimension => IdealSize::Infinite(dimension),
                })
            });
        if let Err(Error::Limit { .. }) = size { Ok(None) } else { size.map(Some) }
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
    fn count_by_solving(&self, context: &Context, query: Query) -> Result<Option<IdealSize>> {
        let query = Query { classify: None, needs_finite: true, ..query };
        let solved = self.solve_modulo_prime(context, query, COUNTING_PRIME)?;
        Ok(solved.and_then(|Solved { dimension, parts }| {
            let count = parts.iter().map(Part::with_multiplicity).sum();
            dimension.map(|d| if d > 0 { IdealSize::Infinite(d) } else { IdealSize::Finite(count) })
        }))
    }
}

//! The number of solutions from one Gröbner basis modulo a prime, without the solutions.

use super::choice::{Engine, Query, Solved};
use super::expansion::{MAX_TERMS, expand};
use super::groebner::Ideal;
use super::refusal::unless_refused;
use crate::context::Context;
use crate::error::{Error, Result};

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
        let field = self.for_query(query).prime(context, "counting prime");
        if !query.tests.is_empty() {
            return self.modulo(field).count_by_solving(context, query);
        }
        context.report("expanding the equations", 0, None)?;
        let Some(expanded) = expand(equations, weights, Some(field), MAX_TERMS) else {
            return Ok(None);
        };
        let size = Ideal::new(context, field, &expanded, weights, false).and_then(|mut ideal| {
            Ok(match ideal.dimension(context)? {
                -1 => IdealSize::Finite(0),
                0 => IdealSize::Finite(ideal.degree()?),
                dimension => IdealSize::Infinite(dimension),
            })
        });
        if let Err(Error::Limit { .. }) = size { Ok(None) } else { size.map(Some) }
    }

    /// Tests need the solutions themselves.
    fn count_by_solving(self, context: &Context, query: Query) -> Result<Option<IdealSize>> {
        let query = Query { classify: None, needs_finite: true, ..query };
        let solved = match unless_refused(self.solve(context, query).map(Some)) {
            Err(Error::Limit { .. }) => None,
            solved => solved?,
        };
        Ok(solved.and_then(|Solved { dimension, parts }| {
            let count = parts.iter().map(|part| part.multiplicity * part.resolution.degree()).sum();
            dimension.map(|d| if d > 0 { IdealSize::Infinite(d) } else { IdealSize::Finite(count) })
        }))
    }
}

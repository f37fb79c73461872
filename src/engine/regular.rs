//! The regular solutions of any number of equations, by the homotopy.

use super::forms::separating_candidates;
use super::resolution::ModularResolution;
use super::symbolic::{regular_solutions, solve_by_homotopy};
use crate::arith::PrimeField;
use crate::context::Context;
use crate::error::Result;
use crate::program::Program;

/// A system, with a form that separates its regular solutions.
pub(super) struct Regular<'a> {
    equations: &'a Program,
    weights: &'a [u32],
    pub form: Vec<i64>,
}

impl<'a> Regular<'a> {
    /// Finds a form, and returns it with what [`Self::solve`] gives; `None` if none separates.
    pub fn find(
        context: &Context,
        field: &PrimeField,
        equations: &'a Program,
        weights: &'a [u32],
    ) -> Result<Option<(Self, ModularResolution, bool)>> {
        let Some((points, is_complete)) = solve_by_homotopy(context, field, equations, weights)?
        else {
            return Ok(None);
        };
        let mut variables: Vec<usize> = (0..weights.len()).collect();
        variables.sort_by_key(|&i| weights[i]);
        Ok(separating_candidates(context, variables).find_map(|form| {
            let points = points.with_integer_form(field, &form)?;
            Some((Self { equations, weights, form }, points, is_complete))
        }))
    }

    /// The regular solutions, and whether their number proves that there are no others.
    pub fn solve(
        &self,
        context: &Context,
        field: &PrimeField,
    ) -> Result<Option<(ModularResolution, bool)>> {
        regular_solutions(context, field, self.equations, self.weights, &self.form)
    }
}

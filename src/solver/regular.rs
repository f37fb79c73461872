//! The regular solutions of any number of equations, by the homotopy for square systems.

use super::composable::regular_solutions;
use super::forms::separating_candidates;
use super::resolution::ModularResolution;
use crate::arith::poly::{PolyRing, Quotient};
use crate::arith::{PrimeField, Ring};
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
        let mut variables: Vec<usize> = (0..weights.len()).collect();
        variables.sort_by_key(|&i| weights[i]);
        for (attempt, form) in separating_candidates(context, variables).enumerate() {
            let regular = Self { equations, weights, form };
            if let Some((resolution, is_complete)) = regular.solve(&context.fork(attempt), field)? {
                return Ok(Some((regular, resolution, is_complete)));
            }
        }
        Ok(None)
    }

    /// The regular solutions, and whether their number proves that there are no others.
    pub fn solve(
        &self,
        context: &Context,
        field: &PrimeField,
    ) -> Result<Option<(ModularResolution, bool)>> {
        let (count, unknowns) = (self.equations.output_count(), self.weights.len());
        if count < unknowns {
            return Ok(Some((
                ModularResolution::empty(self.form.iter().map(|&c| field.integer(c)).collect()),
                false,
            )));
        }
        if count == unknowns {
            return regular_solutions(context, field, self.equations, self.weights, &self.form);
        }
        let found = regular_solutions(
            context,
            field,
            &self.squared_up(context, field),
            self.weights,
            &self.form,
        )?;
        Ok(found.and_then(|(resolution, is_complete)| {
            Some((self.sift(field, resolution)?, is_complete))
        }))
    }

    /// The equations of highest degree, each plus a random combination of the surplus ones.
    fn squared_up(&self, context: &Context, field: &PrimeField) -> Program {
        let (degrees, mut random) =
            (self.equations.degree_bounds(self.weights), context.random("combinations"));
        let mut order: Vec<usize> = (0..degrees.len()).collect();
        order.sort_by_key(|&i| std::cmp::Reverse(degrees[i]));
        Program::build(self.weights.len(), |builder, y| {
            let equations = builder.call(&self.equations.select(order), y);
            let (kept, surplus) = equations.split_at(y.len());
            let combine = |equation| {
                let factors: Vec<_> = surplus
                    .iter()
                    .map(|_| builder.integer(field.random(&mut random) as i64))
                    .collect();
                builder.add(equation, &builder.dot(&factors, surplus))
            };
            kept.iter().map(combine).collect()
        })
    }

    /// The points at which every equation vanishes.
    fn sift(&self, field: &PrimeField, resolution: ModularResolution) -> Option<ModularResolution> {
        if resolution.q.degree() == 0 {
            return Some(resolution);
        }
        let residuals = self
            .equations
            .run(&Quotient::new(*field, &resolution.q), &resolution.coordinates(field)?)?;
        let common = residuals
            .iter()
            .fold(resolution.q.clone(), |q, residual| PolyRing::new(*field).gcd(&q, residual));
        if common.degree() == 0 {
            Some(ModularResolution::empty(resolution.lambda))
        } else {
            resolution.restrict(field, &common)
        }
    }
}

//! An upper bound on the number of components in a witness set, from power series modulo a prime.
//!
//! Move the slice by T. Over the points of one component, the sum of the k-th powers of a linear form
//! is a polynomial of degree at most k in T. So each higher term gives a linear condition on the
//! points that every component meets, and with enough terms only their combinations do (Sasaki, 2001).

use super::witness::WitnessSet;
use crate::arith::poly::{Bivariate, Extension, Poly, Series};
use crate::arith::{Ring, linear};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Algebra, Deformation, Newton, Truncated};
use crate::program::Program;

impl WitnessSet {
    /// The bound from about as many conditions as points, times 4 for each unit of `effort`.
    pub fn most_components(&self, context: &Context, effort: u32) -> Result<usize> {
        let (field, q) = (self.modular.field, self.modular.points.q());
        if q.degree() == 1 {
            return Ok(1);
        }
        let precision = ((2 * q.degree()).isqrt() + 4) << effort;
        let ring = Extension::modulo(field, precision, &q.constants());
        let branches = self.branches(context, precision)?;
        let weights = field.random_point(branches.len(), &mut context.random("traces"));
        let form = ring
            .dot(&Vec::from_iter(weights.into_iter().map(|c| vec![Poly::constant(c)])), &branches);
        let (mut conditions, mut power) = (Vec::new(), ring.one());
        for k in 1..precision - 1 {
            context.check()?;
            power = ring.mul(&power, &form);
            let term = |j| {
                Vec::from_iter(
                    (0..q.degree()).map(|i| power.get(i).map_or(0, |series| series.coefficient(j))),
                )
            };
            conditions.extend((k + 1..precision).map(term));
        }
        Ok(q.degree() - linear::rank(&field, &conditions))
    }

    /// The coordinates of the moving points, as series with coefficients modulo q.
    fn branches(&self, context: &Context, precision: usize) -> Result<Vec<Bivariate>> {
        let (field, points) = (self.modular.field, &self.modular.points);
        let (n, codimension) = (self.equations.input_count(), self.equations.output_count());
        let family = Deformation::fibres_of(&Program::joined(
            n,
            &[self.equations.clone(), self.modular.slice.clone()],
        ));
        let unlucky = || Error::gave_up("a witness point is not regular");
        let start = [&points.y[..], &vec![Poly::default(); n]].concat();
        let inverse = family
            .jacobian_at(&points.ring, &start)
            .and_then(|jacobian| points.ring.inverse_matrix(&jacobian));
        let widen = |row: &Vec<Poly>| Vec::from_iter(row.iter().map(Poly::constants));
        let mut newton = Newton::<Extension>::new(
            &family,
            inverse.ok_or_else(unlucky)?.iter().map(widen).collect(),
        );
        let path =
            (0..n).map(|i| vec![if i == codimension { Poly::variable() } else { Poly::default() }]);
        let mut inputs = Vec::from_iter(widen(&points.y).into_iter().chain(path));
        let rings = |precision| Extension::modulo(field, precision, &points.q().constants());
        for (known, next) in Series::doublings(precision) {
            context.check()?;
            let (step, [_, ring]) = newton.step(rings, &inputs, known, next).ok_or_else(unlucky)?;
            inputs.iter_mut().zip(step).for_each(|(x, step)| *x = ring.corrected(x, known, &step));
        }
        inputs.truncate(n);
        Ok(inputs)
    }
}

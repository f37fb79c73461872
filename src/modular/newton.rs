//! Newton's iteration in a ring of truncated series.

use std::slice::from_ref;

use super::truncated::Truncated;
use crate::arith::linear::Matrix;
use crate::arith::poly::{Poly, Series};
use crate::arith::{PrimeField, Ring, linear};
use crate::program::Program;

/// n equations in n unknowns. Any further inputs are parameters, which are series in T.
pub(crate) struct Deformation {
    equations: Program,
    /// The derivatives in the unknowns, row by row.
    jacobian: Program,
}

impl Deformation {
    pub fn new(equations: Program) -> Self {
        let (n, width) = (equations.output_count(), equations.input_count());
        let jacobian = equations.jacobian().select((0..n * width).filter(|k| k % width < n));
        Self { equations, jacobian }
    }

    /// map(x) − y, with y as the parameters.
    pub fn fibres_of(map: &Program) -> Self {
        let n = map.input_count();
        Self::new(Program::build(2 * n, |builder, inputs| {
            let values = builder.call(map, &inputs[..n]);
            values.iter().zip(&inputs[n..]).map(|(value, y)| builder.sub(value, y)).collect()
        }))
    }

    pub fn equations(&self) -> &Program {
        &self.equations
    }

    /// `None` if a constant has no image in the ring.
    pub fn jacobian_at<R: Ring>(
        &self,
        ring: &R,
        inputs: &[R::Element],
    ) -> Option<Matrix<R::Element>> {
        let entries = self.jacobian.run(ring, inputs)?;
        Some(linear::rows(&entries, self.equations.output_count()))
    }

    /// The branch x(T) through a regular solution at T = 0; `None` if it is singular.
    pub fn branch(
        &self,
        field: &PrimeField,
        start: &[u64],
        parameters: &[Poly],
        precision: usize,
    ) -> Option<Vec<Poly>> {
        let origin: Vec<u64> =
            start.iter().copied().chain(parameters.iter().map(|y| y.coefficient(0))).collect();
        let constants = |row: &[u64]| row.iter().map(|&c| Poly::constant(c)).collect::<Vec<_>>();
        let inverse = linear::inverse(field, &self.jacobian_at(field, &origin)?)?;
        let mut newton = Newton::new(self, inverse.iter().map(|row| constants(row)).collect());
        let mut point = constants(start);
        for (known, next) in Series::doublings(precision) {
            let inputs = [&point, parameters].concat();
            let (step, [_, ring]) =
                newton.step(|k| Series::new(*field, k), &inputs, known, next)?;
            for (x, dx) in point.iter_mut().zip(step) {
                *x = ring.corrected(x, known, &dx);
            }
        }
        Some(point)
    }
}

/// The inverse of the Jacobian at a moving point, itself refined by Newton's iteration.
pub(crate) struct Newton<'a, R: Truncated> {
    family: &'a Deformation,
    inverse: Matrix<R::Element>,
    /// The number of correct terms of the inverse.
    accuracy: usize,
}

impl<'a, R: Truncated> Newton<'a, R> {
    /// Starts from the inverse at π = 0.
    pub fn new(family: &'a Deformation, inverse: Matrix<R::Element>) -> Self {
        Self { family, inverse, accuracy: 1 }
    }

    /// For inputs that solve the equations to `known` terms, the dx for which x − π^known·dx solves
    /// them to `next` terms, and the rings of x and of dx. `rings` gives the ring of each precision.
    pub fn step(
        &mut self,
        rings: impl Fn(usize) -> R,
        inputs: &[R::Element],
        known: usize,
        next: usize,
    ) -> Option<(Vec<R::Element>, [R; 2])> {
        let cut = |ring: &R, entries: &[R::Element], first: usize| -> Vec<R::Element> {
            entries.iter().map(|a| ring.terms_from(a, first)).collect()
        };
        if self.accuracy < known {
            let (ring, short) = (rings(known), rings(known - self.accuracy));
            let jacobian = self.family.jacobian_at(&ring, &cut(&ring, inputs, 0))?;
            let product = ring.products(&linear::transpose(&self.inverse), &jacobian);
            let error: Matrix<_> = product.iter().map(|c| cut(&ring, c, self.accuracy)).collect();
            let low: Matrix<_> = self.inverse.iter().map(|row| cut(&short, row, 0)).collect();
            let changes = short.products(&low, &error);
            for (entry, change) in self.inverse.iter_mut().flatten().zip(changes.iter().flatten()) {
                *entry = short.corrected(entry, self.accuracy, change);
            }
            self.accuracy = known;
        }
        let (ring, short) = (rings(next), rings(next - known));
        let residual = self.family.equations.run(&ring, &cut(&ring, inputs, 0))?;
        let step = short.products(from_ref(&cut(&ring, &residual, known)), &self.inverse).remove(0);
        Some((step, [ring, short]))
    }
}

//! Newton's iteration over power series in a parameter T.

use std::slice::from_ref;

use crate::arith::poly::{Bivariate, Coefficients, Extension, Poly, Series};
use crate::arith::{PrimeField, Ring, linear};
use crate::program::Program;

type Matrix<E> = Vec<Vec<E>>;

/// A ring of series in T, truncated at some precision.
pub(crate) trait Truncated: Ring {
    /// Applies `change` to every series in an element.
    fn map(a: &Self::Element, change: impl Fn(&Poly) -> Poly) -> Self::Element;

    /// The dot product of each row with each column, row by row.
    fn products(
        &self,
        rows: &[Vec<Self::Element>],
        columns: &[Vec<Self::Element>],
    ) -> Matrix<Self::Element>;
}

impl Truncated for Series {
    fn map(a: &Poly, change: impl Fn(&Poly) -> Poly) -> Poly {
        change(a)
    }

    fn products(&self, rows: &[Vec<Poly>], columns: &[Vec<Poly>]) -> Matrix<Poly> {
        self.cover().products_low(rows, columns, self.precision())
    }
}

impl Truncated for Extension {
    fn map(a: &Bivariate, change: impl Fn(&Poly) -> Poly) -> Bivariate {
        a.iter().map(change).collect()
    }

    fn products(&self, rows: &[Vec<Bivariate>], columns: &[Vec<Bivariate>]) -> Matrix<Bivariate> {
        let products = self.series().bivariate_products(rows, columns, usize::MAX);
        products.into_iter().map(|row| row.into_iter().map(|a| self.reduce(a)).collect()).collect()
    }
}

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
        Some(entries.chunks(self.equations.output_count()).map(<[_]>::to_vec).collect())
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
            let (step, ring) = newton.step(|k| Series::new(*field, k), &inputs, known, next)?;
            for (x, dx) in point.iter_mut().zip(step) {
                *x = ring.sub(x, &dx.shifted_up(known));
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
    /// Starts from the inverse at T = 0.
    pub fn new(family: &'a Deformation, inverse: Matrix<R::Element>) -> Self {
        Self { family, inverse, accuracy: 1 }
    }

    /// For inputs that solve the equations to `known` terms, the dx for which x − T^known·dx solves
    /// them to `next` terms, and the ring of dx. `rings` gives the ring of each precision.
    pub fn step(
        &mut self,
        rings: impl Fn(usize) -> R,
        inputs: &[R::Element],
        known: usize,
        next: usize,
    ) -> Option<(Vec<R::Element>, R)> {
        let cut = |entries: &[R::Element], from: usize, to: usize| -> Vec<R::Element> {
            entries.iter().map(|a| R::map(a, |c| c.truncated(to).shifted_down(from))).collect()
        };
        if self.accuracy < known {
            let (ring, accuracy) = (rings(known), self.accuracy);
            let jacobian = self.family.jacobian_at(&ring, &cut(inputs, 0, known))?;
            let product = ring.products(&linear::transpose(&self.inverse), &jacobian);
            let error: Matrix<_> = product.iter().map(|c| cut(c, accuracy, known)).collect();
            let low: Matrix<_> = self.inverse.iter().map(|r| cut(r, 0, known - accuracy)).collect();
            let changes = rings(known - accuracy).products(&low, &error);
            for (entry, change) in self.inverse.iter_mut().flatten().zip(changes.iter().flatten()) {
                *entry = ring.sub(entry, &R::map(change, |c| c.shifted_up(accuracy)));
            }
            self.accuracy = known;
        }
        let residual = self.family.equations.run(&rings(next), &cut(inputs, 0, next))?;
        let ring = rings(next - known);
        let step = ring.products(from_ref(&cut(&residual, known, next)), &self.inverse).remove(0);
        Some((step, ring))
    }
}

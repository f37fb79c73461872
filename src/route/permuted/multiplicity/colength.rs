//! The multiplicity of one isolated zero of any number of equations.
//!
//! The regular directions are solved for first, which leaves as many unknowns as the corank of the
//! Jacobian. Then the colength of the equations with m^(k+1) is the multiplicity, as soon as they
//! generate m^k too (Macaulay; Dayton and Zeng, 2005).

use crate::arith::linear::Matrix;
use crate::arith::{Field, Jets, Ring, linear};
use crate::program::Program;

/// The equations near one of their zeros.
pub(super) struct Germ<'a, F: Field> {
    field: &'a F,
    equations: &'a Program,
    point: &'a [F::Element],
    /// The rows and the columns of a largest invertible block of the Jacobian, and its inverse.
    rows: Vec<usize>,
    columns: Vec<usize>,
    inverse: Matrix<F::Element>,
}

impl<'a, F: Field<Element: PartialEq>> Germ<'a, F> {
    /// `jacobian` is that of the equations at the point.
    pub fn new(
        field: &'a F,
        equations: &'a Program,
        point: &'a [F::Element],
        jacobian: &[F::Element],
    ) -> Option<Self> {
        let matrix = linear::rows(jacobian, point.len());
        let rows = linear::independent_columns(field, &linear::transpose(&matrix), usize::MAX)?;
        let chosen = Vec::from_iter(rows.iter().map(|&i| matrix[i].clone()));
        let columns = linear::independent_columns(field, &chosen, usize::MAX)?;
        let on_columns = |row: &Vec<F::Element>| columns.iter().map(|&j| row[j].clone()).collect();
        let inverse = linear::inverse(field, &Vec::from_iter(chosen.iter().map(on_columns)))?;
        Some(Self { field, equations, point, rows, columns, inverse })
    }

    pub fn corank(&self) -> usize {
        self.point.len() - self.columns.len()
    }

    /// `None` once `afford` refuses the products that the next order takes.
    pub fn multiplicity(&self, afford: impl Fn(f64) -> bool) -> Option<usize> {
        let orders = std::iter::successors(Some(2), |order| Some(order + 1 + order / 6));
        orders.take_while(|&order| afford(self.work(order))).find_map(|order| self.within(order))
    }

    fn work(&self, order: usize) -> f64 {
        let (corank, left) = (self.corank(), self.equations.output_count() - self.rows.len());
        let [rows, columns] = [order - 2, order].map(|order| monomial_count(corank, order));
        let products = (order * self.equations.steps().len()) as f64;
        // A product of series is several times slower for each term than a dot product.
        left as f64 * rows * columns * columns / 2.0
            + 4.0 * products * monomial_count(2 * corank, order)
    }

    /// `None` if this order does not settle it.
    fn within(&self, order: usize) -> Option<usize> {
        let jets = Jets::new(self.field, self.corank(), order);
        let count = |order| monomial_count(self.corank(), order).round() as usize;
        let mut reduced = self.reduced(&jets, order)?;
        reduced.retain(|series| series.iter().any(|c| !self.field.is_zero(c)));
        // They have no terms below degree two.
        let multiples = |series| (0..count(order - 2)).map(move |k| (series, k));
        let rows = reduced.iter().flat_map(multiples).map(|(a, k)| jets.mul(&jets.monomial(k), a));
        let leading = linear::independent_columns(self.field, &Vec::from_iter(rows), usize::MAX)?;
        let on_top = leading.iter().filter(|&&k| k >= count(order - 1)).count();
        (on_top == count(order) - count(order - 1)).then(|| count(order) - leading.len())
    }

    /// The equations on the smooth set that the chosen rows define. Each step of the chord method
    /// gains one order.
    fn reduced(&self, jets: &Jets<F>, order: usize) -> Option<Vec<Vec<F::Element>>> {
        let mut x = Vec::from_iter(self.point.iter().map(|value| jets.constant(value.clone())));
        for (k, free) in (0..x.len()).filter(|j| !self.columns.contains(j)).enumerate() {
            x[free] = jets.add(&x[free], &jets.monomial(1 + k));
        }
        let chosen = self.equations.select(self.rows.iter().copied());
        for _ in 0..order {
            let residuals = linear::transpose(&chosen.run(jets, &x)?);
            for (&j, row) in self.columns.iter().zip(&self.inverse) {
                x[j] = jets.sub(&x[j], &self.field.apply(&residuals, row));
            }
        }
        self.equations.run(jets, &x)
    }
}

/// The number of monomials of at most this degree.
fn monomial_count(variables: usize, degree: usize) -> f64 {
    (1..=degree).fold(1.0, |count, k| count * (variables + k) as f64 / k as f64)
}

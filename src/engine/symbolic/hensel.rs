//! Global Newton–Hensel lifting: a whole fibre follows the parameter at once, without its roots.
//!
//! This is Algorithm 1 of Vu (2026), after Giusti, Lecerf and Salvy (2001). The precision doubles
//! before each Newton step.

use super::curve::ModularCurve;
use crate::arith::poly::{Bivariate, Coefficients, Extension, Poly, Quotient, Series};
use crate::arith::{PrimeField, Ring};
use crate::engine::resolution::ModularResolution;
use crate::modular::{Deformation, Newton, Truncated};

/// The points x_i = w_i(U, T) at the roots U of the monic q(U, T), to some precision in T.
pub(crate) struct Lifting<'a> {
    field: PrimeField,
    lambda: Vec<u64>,
    parameters: Vec<Bivariate>,
    newton: Newton<'a, Extension>,
    pub q: Bivariate,
    pub w: Vec<Bivariate>,
}

impl<'a> Lifting<'a> {
    /// Starts from one or more solutions at T = 0. `None` unless they are all regular solutions.
    pub fn new(
        field: &PrimeField,
        family: &'a Deformation,
        parameters: &[Poly],
        start: &ModularResolution,
    ) -> Option<Self> {
        let (q, w) = (&start.q, start.coordinates(field)?);
        let quotient = Quotient::new(*field, q);
        let origin = parameters.iter().map(|y| y.truncated(1));
        let origin: Vec<Poly> = w.iter().cloned().chain(origin).collect();
        if !family.equations().run(&quotient, &origin)?.iter().all(Poly::is_zero) {
            return None;
        }
        let inverse = invert(&quotient, family.jacobian_at(&quotient, &origin)?)?;
        let spread = |a: &Poly| a.coefficients().iter().map(|&c| Poly::constant(c)).collect();
        let inverse = inverse.iter().map(|row| row.iter().map(spread).collect()).collect();
        Some(Self {
            field: *field,
            lambda: start.lambda.clone(),
            parameters: parameters.iter().map(|y| vec![y.clone()]).collect(),
            newton: Newton::new(family, inverse),
            q: spread(q),
            w: w.iter().map(spread).collect(),
        })
    }

    /// Takes one of the steps of [`Series::doublings`].
    pub fn advance(&mut self, known: usize, next: usize) {
        let rings = |precision| Extension::new(Series::new(self.field, precision), &self.q);
        let inputs = [&self.w[..], &self.parameters].concat();
        let (step, ring) =
            self.newton.step(rings, &inputs, known, next).expect("the constants have images");
        // The step moves λ(w) away from U. A change of the variable U brings it back.
        let lambda: Vec<Bivariate> = self.lambda.iter().map(|&c| vec![Poly::constant(c)]).collect();
        let drift = ring.dot(&lambda, &step);
        let slope = |a: &Bivariate| vec![ring.series().bivariate_derivative(a)];
        let slopes: Vec<_> = self.w.iter().chain([&self.q]).map(slope).collect();
        let moves = ring.products(&slopes, &[vec![drift]]);
        let steps = step.into_iter().chain([ring.zero()]);
        for ((a, step), moved) in self.w.iter_mut().chain([&mut self.q]).zip(steps).zip(moves) {
            let change = Extension::map(&ring.sub(&moved[0], &step), |c| c.shifted_up(known));
            *a = ring.add(a, &change);
        }
    }

    /// The same points with x_i = v_i/(∂q/∂U), the form that has low degree in T.
    pub fn to_curve(&self, precision: usize) -> ModularCurve {
        let ring = Extension::new(Series::new(self.field, precision), &self.q);
        let slope = vec![ring.series().bivariate_derivative(&self.q)];
        let columns: Vec<_> = self.w.iter().map(|w| vec![w.clone()]).collect();
        let v = ring.products(&[slope], &columns).remove(0);
        ModularCurve { lambda: self.lambda.clone(), q: self.q.clone(), v }
    }
}

/// The inverse of a square matrix; `None` if it is singular at some root of the modulus.
///
/// An invertible matrix may have only zero divisors in a column. Then rows are mixed until one
/// entry is a unit.
pub(super) fn invert(ring: &Quotient, mut rows: Vec<Vec<Poly>>) -> Option<Vec<Vec<Poly>>> {
    const MIXINGS: i64 = 64;
    let n = rows.len();
    for (i, row) in rows.iter_mut().enumerate() {
        row.extend((0..n).map(|j| ring.integer((i == j).into())));
    }
    let add_multiple = |row: &mut Vec<Poly>, factor: &Poly, other: &[Poly]| {
        row.iter_mut().zip(other).for_each(|(a, b)| *a = ring.add(a, &ring.mul(factor, b)));
    };
    for j in 0..n {
        let mut pivot = std::mem::take(&mut rows[j]);
        let scale = (1..=MIXINGS).find_map(|seed| {
            ring.inverse(&pivot[j]).or_else(|| {
                for (row, power) in rows[j + 1..].iter().zip(1..) {
                    add_multiple(&mut pivot, &ring.pow(&ring.integer(seed), power), row);
                }
                None
            })
        })?;
        pivot.iter_mut().for_each(|a| *a = ring.mul(a, &scale));
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            add_multiple(row, &ring.neg(&row[j]), &pivot);
        }
        rows[j] = pivot;
    }
    Some(rows.into_iter().map(|mut row| row.split_off(n)).collect())
}

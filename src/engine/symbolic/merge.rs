//! The merge: the points of a curve above the roots of a polynomial in T.

use super::curve::ModularCurve;
use super::moments::{Traces, require_above};
use crate::arith::poly::{Bivariate, Coefficients, Poly, PolyRing, Quotient};
use crate::arith::{PrimeField, Ring};
use crate::context::Context;
use crate::engine::refusal::Attempt;
use crate::engine::resolution::ModularResolution;
use crate::parallel::par_map;

/// The finite ends of the branches of a curve.
pub(crate) struct Limits {
    /// Where branches meet, their common end. Where the linear form confuses two ends, their mean.
    pub points: ModularResolution,
    /// The number of branches that have a finite end.
    pub branches: usize,
}

impl Limits {
    /// Whether each branch has its own value of the form. That proves the points right and complete.
    pub fn are_simple(&self) -> bool {
        self.points.q.degree() == self.branches
    }
}

impl ModularCurve {
    /// The points above the roots of a square-free polynomial. `None` if q vanishes identically
    /// above one of them, because the form is blind to a direction in which a branch escapes.
    ///
    /// The power sums of each fibre are computed over k[T]/`base`, and their traces are those of
    /// the union. This replaces the geometric resolution in Algorithm 4 of Vu (2026).
    pub(crate) fn above(
        &self,
        context: &Context,
        field: &PrimeField,
        base: &Poly,
    ) -> Attempt<Option<Limits>> {
        let Some(pieces) = self.split_by_degree(field, base) else { return Ok(None) };
        let count = pieces.iter().map(|(ring, degree)| ring.modulus().degree() * degree).sum();
        require_above(field, count)?;
        let mut sums = vec![vec![0; count + 1]; self.v.len() + 1];
        for (ring, degree) in pieces.iter().filter(|(_, degree)| *degree > 0) {
            context.check()?;
            let moments = self.moments(ring, *degree, count + 1);
            for (sum, terms) in sums.iter_mut().zip(moments) {
                sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum = field.add(sum, &term));
            }
        }
        let points = Traces { count, sums }.resolve(field, &self.lambda);
        Ok(points.map(|points| Limits { points, branches: count }))
    }

    /// The factors of `base` above whose roots q has one degree in U, with that degree.
    fn split_by_degree(&self, field: &PrimeField, base: &Poly) -> Option<Vec<(Quotient, usize)>> {
        let ring = PolyRing::new(*field);
        let (mut rest, mut pieces) = (base.clone(), Vec::new());
        let mut coefficients = self.q.iter().enumerate().rev();
        while rest.degree() > 0 {
            let (degree, leading) = coefficients.next()?;
            let vanishing = ring.gcd(leading, &rest);
            if vanishing.degree() < rest.degree() {
                pieces.push((Quotient::new(*field, &ring.div(&rest, &vanishing)), degree));
            }
            rest = vanishing;
        }
        Some(pieces)
    }

    /// The traces of the expansions of ∂q/∂U and of each v_i over q, at U = ∞.
    fn moments(&self, ring: &Quotient, degree: usize, length: usize) -> Vec<Vec<u64>> {
        let (cover, size) = (ring.cover(), ring.modulus().degree());
        let scale = ring.inverse(&self.q[degree]).expect("the leading coefficient is a unit");
        let reversed = |a: &Bivariate, terms: usize| -> Bivariate {
            let scaled = |k| a.get(k).map_or(ring.zero(), |c| ring.mul(&ring.reduce(c), &scale));
            (0..terms).rev().map(scaled).collect()
        };
        // A branch that escapes leaves v_i with the degree of q or more. That part has no poles.
        let top = self.q.len().max(degree + 1);
        let skipped = top - degree;
        let inverse = ring.bivariate_inverse(&reversed(&self.q, degree + 1), length + skipped);
        // The trace of a·b is the dot product of the coefficients of b with the traces of the a·T^k.
        let weight = cover.derivative(ring.modulus());
        let by_powers = |rows: Vec<Vec<u64>>| -> Vec<Poly> {
            (0..size).map(|k| Poly::new(rows.iter().map(|row| row[k]).collect())).collect()
        };
        let traces = |numerator: &Bivariate| {
            let own = |a: Poly| ring.expand(&ring.mul(&a, &weight), size);
            by_powers(reversed(numerator, top).into_iter().map(own).collect())
        };
        let slope = cover.differentiate(&self.q);
        let traces = par_map([&slope].into_iter().chain(&self.v), traces);
        let inverse = by_powers(inverse.iter().map(|c| c.padded(size).collect()).collect());
        let sums = cover.products_low(&[inverse], &traces, length + skipped).swap_remove(0);
        sums.iter().map(|sum| sum.padded(length + skipped).skip(skipped).collect()).collect()
    }
}

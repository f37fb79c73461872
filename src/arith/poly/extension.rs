//! Polynomials in U modulo a monic polynomial, with power series in T as coefficients.

use super::Poly;
use super::bivariate::{Bivariate, Coefficients};
use super::series::Series;
use crate::arith::number::Number;
use crate::arith::ring::Ring;

/// The ring k[T, U] / (T^precision, Q), in which a whole fibre of points is lifted at once.
pub(crate) struct Extension {
    series: Series,
    modulus: Bivariate,
    /// The inverse of the reversed modulus, to as many terms as its degree.
    reciprocal: Bivariate,
}

impl Extension {
    /// The last coefficient of the modulus must be one, and must not be its only one.
    pub fn new(series: Series, modulus: &Bivariate) -> Self {
        let modulus = series.classes(modulus);
        let reversed = modulus.iter().rev().cloned().collect();
        Self { reciprocal: series.bivariate_inverse(&reversed, modulus.len() - 1), modulus, series }
    }

    pub fn series(&self) -> &Series {
        &self.series
    }

    /// The remainder of a polynomial of degree below twice that of the modulus.
    pub fn reduce(&self, mut a: Bivariate) -> Bivariate {
        let (series, degree) = (&self.series, self.modulus.len() - 1);
        if a.len() <= degree {
            return a;
        }
        let mut top = a.split_off(degree);
        top.reverse();
        let mut quotient = series.bivariate_mul(&top, &self.reciprocal, top.len());
        quotient.resize(top.len(), Poly::default());
        quotient.reverse();
        self.sub(&a, &series.bivariate_mul(&quotient, &self.modulus, degree))
    }
}

impl Ring for Extension {
    type Element = Bivariate;

    fn integer(&self, value: i64) -> Bivariate {
        vec![self.series.integer(value)]
    }

    fn number(&self, value: &Number) -> Option<Bivariate> {
        Some(vec![self.series.number(value)?])
    }

    fn add(&self, a: &Bivariate, b: &Bivariate) -> Bivariate {
        self.series.bivariate_sum(&[(a, false), (b, false)])
    }

    fn sub(&self, a: &Bivariate, b: &Bivariate) -> Bivariate {
        self.series.bivariate_sum(&[(a, false), (b, true)])
    }

    fn mul(&self, a: &Bivariate, b: &Bivariate) -> Bivariate {
        self.reduce(self.series.bivariate_mul(a, b, usize::MAX))
    }

    fn signed_sum<'a>(&self, terms: impl Iterator<Item = (&'a Bivariate, bool)>) -> Bivariate {
        self.series.bivariate_sum(&terms.collect::<Vec<_>>())
    }
}

//! The rings in which solutions are lifted: series in π, which is a parameter T or the prime itself.

use malachite_base::num::arithmetic::traits::Pow;
use malachite_nz::natural::Natural;

use crate::arith::linear::Matrix;
use crate::arith::poly::{Bivariate, Coefficients, Extension, Poly, PowerQuotient, Series};
use crate::arith::{PrimeField, Ring};
use crate::parallel::par_map;

/// A ring of series in π, truncated at some precision.
pub(crate) trait Truncated: Ring {
    /// The terms of `a` from π^first up to the precision, divided by π^first.
    fn terms_from(&self, a: &Self::Element, first: usize) -> Self::Element;

    /// a − π^first·change, for an `a` that has only terms below π^first. It is not truncated.
    fn corrected(&self, a: &Self::Element, first: usize, change: &Self::Element) -> Self::Element;

    /// The dot product of each row with each column, row by row.
    fn products(
        &self,
        rows: &[Vec<Self::Element>],
        columns: &[Vec<Self::Element>],
    ) -> Matrix<Self::Element>;
}

/// Polynomials in U modulo a monic q, whose coefficients are truncated series. All the points at
/// the roots of q are lifted at once in such a ring.
pub(crate) trait Algebra: Truncated {
    fn modulo(field: PrimeField, precision: usize, q: &Self::Element) -> Self;

    /// The element that has these residues as its constant terms, and no further terms.
    fn from_residues(a: &Poly) -> Self::Element;

    /// The derivative in U.
    fn slope(&self, a: &Self::Element) -> Self::Element;
}

impl Truncated for Series {
    fn terms_from(&self, a: &Poly, first: usize) -> Poly {
        self.class(a).shifted_down(first)
    }

    fn corrected(&self, a: &Poly, first: usize, change: &Poly) -> Poly {
        self.sub(a, &change.shifted_up(first))
    }

    fn products(&self, rows: &[Vec<Poly>], columns: &[Vec<Poly>]) -> Matrix<Poly> {
        self.cover().products_low(rows, columns, self.precision())
    }
}

impl Truncated for Extension {
    fn terms_from(&self, a: &Bivariate, first: usize) -> Bivariate {
        a.iter().map(|c| self.series().terms_from(c, first)).collect()
    }

    fn corrected(&self, a: &Bivariate, first: usize, change: &Bivariate) -> Bivariate {
        self.sub(a, &change.iter().map(|c| c.shifted_up(first)).collect())
    }

    fn products(&self, rows: &[Vec<Bivariate>], columns: &[Vec<Bivariate>]) -> Matrix<Bivariate> {
        let products = self.series().bivariate_products(rows, columns, usize::MAX);
        products.into_iter().map(|row| row.into_iter().map(|a| self.reduce(a)).collect()).collect()
    }
}

impl Algebra for Extension {
    fn modulo(field: PrimeField, precision: usize, q: &Bivariate) -> Self {
        Self::new(Series::new(field, precision), q)
    }

    fn from_residues(a: &Poly) -> Bivariate {
        a.constants()
    }

    fn slope(&self, a: &Bivariate) -> Bivariate {
        self.series().differentiate(a)
    }
}

impl Truncated for PowerQuotient {
    fn terms_from(&self, a: &Vec<Natural>, first: usize) -> Vec<Natural> {
        let unit = Natural::from(self.prime).pow(first as u64);
        a.iter().map(|c| c % &self.modulus / &unit).collect()
    }

    fn corrected(&self, a: &Vec<Natural>, first: usize, change: &Vec<Natural>) -> Vec<Natural> {
        let unit = Natural::from(self.prime).pow(first as u64);
        Self::termwise(a, &self.neg(change), |a, change| a + change * &unit)
    }

    fn products(
        &self,
        rows: &[Vec<Self::Element>],
        columns: &[Vec<Self::Element>],
    ) -> Matrix<Self::Element> {
        par_map(rows, |row| par_map(columns, |column| self.dot(row, column)))
    }
}

impl Algebra for PowerQuotient {
    fn modulo(field: PrimeField, precision: usize, q: &Vec<Natural>) -> Self {
        Self::new(field.modulus(), precision, q)
    }

    fn from_residues(a: &Poly) -> Vec<Natural> {
        a.coefficients().iter().map(|&c| c.into()).collect()
    }

    fn slope(&self, a: &Vec<Natural>) -> Vec<Natural> {
        a.iter().zip(0u64..).skip(1).map(|(c, k)| c * Natural::from(k) % &self.modulus).collect()
    }
}

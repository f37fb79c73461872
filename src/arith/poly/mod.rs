//! Dense univariate polynomials over a prime field, in quasi-linear time.
//!
//! The algorithms are the classical ones of von zur Gathen and Gerhard, *Modern Computer Algebra*.

mod bivariate;
mod combine;
mod divide;
mod euclid;
mod extension;
mod factor;
mod multiply;
mod power;
mod quotient;
mod series;
mod spectra;
mod split;
#[cfg(test)]
mod tests;
mod transform;

use super::number::Number;
use super::prime::PrimeField;
use super::ring::{Field, Ring};
pub(crate) use bivariate::{Bivariate, Coefficients};
pub(crate) use combine::{Combiner, Multiplier};
pub(crate) use extension::Extension;
pub(crate) use power::PowerQuotient;
pub(crate) use quotient::Quotient;
pub(crate) use series::Series;
pub(crate) use spectra::BivariateTransform;
pub(crate) use split::Branch;
pub(crate) use transform::Spectrum;

/// Residues, constant term first, the last one not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Poly(Vec<u64>);

impl Poly {
    /// The coefficients must be reduced. Trailing zeros are dropped.
    pub fn new(mut coefficients: Vec<u64>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        Self(coefficients)
    }

    pub fn constant(value: u64) -> Self {
        Self::new(vec![value])
    }

    pub fn variable() -> Self {
        Self(vec![0, 1])
    }

    pub fn coefficients(&self) -> &[u64] {
        &self.0
    }

    /// Each coefficient as a constant polynomial.
    pub fn constants(&self) -> Vec<Self> {
        self.0.iter().map(|&c| Self::constant(c)).collect()
    }

    pub fn coefficient(&self, power: usize) -> u64 {
        self.0.get(power).copied().unwrap_or(0)
    }

    /// The first `length` coefficients, with zeros beyond the degree.
    pub fn padded(&self, length: usize) -> impl DoubleEndedIterator<Item = u64> {
        (0..length).map(|power| self.coefficient(power))
    }

    /// The degree, taken as 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn leading(&self) -> u64 {
        self.0.last().copied().unwrap_or(0)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The remainder modulo T^length.
    pub fn truncated(&self, length: usize) -> Self {
        Self::new(self.low(length).to_vec())
    }

    /// The quotient by T^power.
    pub fn shifted_down(&self, power: usize) -> Self {
        Self(self.0[power.min(self.0.len())..].to_vec())
    }

    /// The product with T^power.
    pub fn shifted_up(&self, power: usize) -> Self {
        Self::new([&vec![0; power], self.coefficients()].concat())
    }

    /// The first `length` coefficients in the opposite order.
    pub fn reversed(&self, length: usize) -> Self {
        Self::new(self.padded(length).rev().collect())
    }

    fn low(&self, length: usize) -> &[u64] {
        &self.0[..length.min(self.0.len())]
    }
}

/// The polynomials in one variable over a prime field.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PolyRing {
    field: PrimeField,
}

impl PolyRing {
    pub fn new(field: PrimeField) -> Self {
        Self { field }
    }

    pub fn field(&self) -> &PrimeField {
        &self.field
    }

    /// The image of an exact polynomial; `None` if a coefficient has none.
    pub fn image(&self, coefficients: &[Number]) -> Option<Poly> {
        self.field.numbers(coefficients).map(Poly::new)
    }

    /// T − root.
    pub fn linear(&self, root: u64) -> Poly {
        Poly(vec![self.field.neg(&root), 1])
    }

    pub fn scale(&self, a: &Poly, factor: u64) -> Poly {
        Poly::new(a.0.iter().map(|c| self.field.mul(c, &factor)).collect())
    }

    /// Σ factor·polynomial.
    pub fn combination(&self, factors: &[u64], polynomials: &[Poly]) -> Poly {
        let terms = factors.iter().zip(polynomials).filter(|(factor, _)| **factor != 0);
        self.sum(&terms.map(|(&factor, a)| self.scale(a, factor)).collect::<Vec<_>>())
    }

    /// The multiple with leading coefficient one. Zero stays zero.
    pub fn monic(&self, a: &Poly) -> Poly {
        self.scale(a, self.field.inverse(&a.leading()).unwrap_or(0))
    }

    pub fn derivative(&self, a: &Poly) -> Poly {
        Poly::new(self.field.differentiate(&a.0))
    }

    pub fn evaluate(&self, a: &Poly, point: u64) -> u64 {
        self.field.horner(&a.0, &point)
    }

    /// a(T + offset), by divide and conquer.
    pub fn translate(&self, a: &Poly, offset: u64) -> Poly {
        let mut blocks = a.constants();
        let mut power = Poly(vec![offset, 1]);
        while blocks.len() > 1 {
            blocks = blocks.chunks(2).map(|pair| self.horner(pair, &power)).collect();
            power = self.mul(&power, &power);
        }
        blocks.pop().unwrap_or_default()
    }
}

impl Ring for PolyRing {
    type Element = Poly;

    fn integer(&self, value: i64) -> Poly {
        Poly::constant(self.field.integer(value))
    }

    fn number(&self, value: &Number) -> Option<Poly> {
        self.field.number(value).map(Poly::constant)
    }

    fn zero(&self) -> Poly {
        Poly::default()
    }

    fn add(&self, a: &Poly, b: &Poly) -> Poly {
        self.signed_sum([(a, false), (b, false)].into_iter())
    }

    fn sub(&self, a: &Poly, b: &Poly) -> Poly {
        self.signed_sum([(a, false), (b, true)].into_iter())
    }

    fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        self.mul_low(a, b, usize::MAX)
    }

    fn signed_sum<'a>(&self, terms: impl Iterator<Item = (&'a Poly, bool)>) -> Poly {
        let mut sum = Vec::new();
        for (term, negated) in terms {
            sum.resize(sum.len().max(term.0.len()), 0);
            let pairs = sum.iter_mut().zip(&term.0);
            if negated {
                pairs.for_each(|(total, c)| *total = self.field.sub(total, c));
            } else {
                pairs.for_each(|(total, c)| *total = self.field.add(total, c));
            }
        }
        Poly::new(sum)
    }

    fn dot(&self, a: &[Poly], b: &[Poly]) -> Poly {
        self.dot_low(a, b, usize::MAX)
    }
}

/// The constants and sums of [`Ring`] for a quotient of the polynomial ring in its field `ring`.
macro_rules! inherit_addition {
    () => {
        type Element = Poly;

        fn integer(&self, value: i64) -> Poly {
            super::Coefficients::class(self, &self.ring.integer(value))
        }

        fn number(&self, value: &$crate::arith::Number) -> Option<Poly> {
            Some(super::Coefficients::class(self, &self.ring.number(value)?))
        }

        fn zero(&self) -> Poly {
            Poly::default()
        }

        fn add(&self, a: &Poly, b: &Poly) -> Poly {
            self.ring.add(a, b)
        }

        fn sub(&self, a: &Poly, b: &Poly) -> Poly {
            self.ring.sub(a, b)
        }

        fn signed_sum<'a>(&self, terms: impl Iterator<Item = (&'a Poly, bool)>) -> Poly {
            self.ring.signed_sum(terms)
        }
    };
}
pub(crate) use inherit_addition;

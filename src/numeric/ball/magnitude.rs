//! Bounds on absolute values: a double with an exponent of its own.

use std::iter::Sum;
use std::ops::{Add, Div, Mul};

/// A nonnegative number of any size. The operators round up.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Magnitude {
    exponent: i64,
    /// In `1.0..2.0`, or zero.
    mantissa: f64,
}

/// Factors that outweigh the rounding errors of a few operations on doubles.
const UP: f64 = 1.0 + 8.0 * f64::EPSILON;
const DOWN: f64 = 1.0 - 8.0 * f64::EPSILON;

/// 2^exponent, which underflows to zero and overflows to infinity.
#[inline]
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).clamp(0, 2047) as u64) << 52)
}

/// The e with 2^e ≤ |value| < 2^(e+1), for a normal double.
#[inline]
pub(super) fn binary_exponent(value: f64) -> i64 {
    (value.to_bits() >> 52 & 2047) as i64 - 1023
}

impl Magnitude {
    pub const ZERO: Self = Self { exponent: i64::MIN / 8, mantissa: 0.0 };
    pub const ONE: Self = Self::power_of_two(0);

    /// `value`·2^exponent, for a normal double; zero unless it is positive.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        if value > 0.0 {
            let mantissa = f64::from_bits(value.to_bits() & ((1 << 52) - 1) | 1023 << 52);
            Self { exponent: exponent + binary_exponent(value), mantissa }
        } else {
            Self::ZERO
        }
    }

    /// An upper bound on a number of which `value`·2^exponent is a few roundings away.
    #[inline]
    pub(super) fn above(value: f64, exponent: i64) -> Self {
        Self::new(value * UP, exponent)
    }

    pub const fn power_of_two(exponent: i64) -> Self {
        Self { exponent, mantissa: 1.0 }
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The floor of the binary logarithm; hugely negative for zero.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    pub(super) fn mantissa(self) -> f64 {
        self.mantissa
    }

    pub fn log2(self) -> f64 {
        self.exponent as f64 + self.mantissa.log2()
    }

    pub fn to_f64(self) -> f64 {
        self.mantissa * power_of_two(self.exponent)
    }

    /// The exact product with 2^exponent.
    pub fn shifted(self, exponent: i64) -> Self {
        Self::new(self.mantissa, self.exponent + exponent)
    }

    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    pub fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    /// A lower bound on max(0, self − other), with room for a few roundings in `self`.
    pub fn minus(self, other: Self) -> Self {
        let subtrahend = other.mantissa * power_of_two((other.exponent - self.exponent).min(2));
        Self::new((self.mantissa * DOWN * DOWN * DOWN - subtrahend) * DOWN, self.exponent)
    }

    /// A power of two that is at least the `degree`-th root, and less than twice it.
    pub fn root(self, degree: u32) -> Self {
        match self.is_zero() {
            true => self,
            false => Self::power_of_two(self.exponent.div_euclid(degree.into()) + 1),
        }
    }
}

impl Add for Magnitude {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the mantissas are aligned first")]
    fn add(self, other: Self) -> Self {
        let top = self.exponent.max(other.exponent);
        let scaled = |term: Self| term.mantissa * power_of_two(term.exponent - top);
        Self::above(scaled(self) + scaled(other), top)
    }
}

impl Mul for Magnitude {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::above(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

/// The divisor must not be zero.
impl Div for Magnitude {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        debug_assert!(!other.is_zero());
        Self::above(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}

impl Sum for Magnitude {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

/// An upper bound on a long sum of products, which is normalized only once.
pub(super) struct BoundSum {
    /// At least 1 unless it is zero, so what underflows is below a rounding error.
    sum: f64,
    exponent: i64,
    /// The factor that outweighs the rounding errors so far.
    slack: f64,
}

impl BoundSum {
    #[inline]
    pub fn new(first: Magnitude) -> Self {
        Self { sum: first.mantissa, exponent: first.exponent, slack: 1.0 }
    }

    #[inline]
    pub fn add_product(&mut self, a: Magnitude, b: Magnitude) {
        let (product, exponent) = (a.mantissa * b.mantissa, a.exponent + b.exponent);
        if product > 0.0 {
            let top = exponent.max(self.exponent);
            self.sum = self.sum * power_of_two(self.exponent - top)
                + product * power_of_two(exponent - top);
            self.exponent = top;
            self.slack += 4.0 * f64::EPSILON;
        }
    }

    #[inline]
    pub fn total(self) -> Magnitude {
        Magnitude::new(self.sum * self.slack, self.exponent)
    }
}

impl From<usize> for Magnitude {
    fn from(count: usize) -> Self {
        Self::new(count as f64, 0)
    }
}

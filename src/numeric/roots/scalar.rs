//! Complex numbers of double precision, with and without an exponent of their own.

use std::ops::{Add, Mul, Sub};

use num_complex::Complex64;

use crate::numeric::ball::{Ball, Magnitude, power_of_two};

/// Complex numbers, or vectors of them.
pub(super) trait Complexes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    fn inverse(self) -> Self;

    /// The number with the absolute values of the two parts.
    fn folded(self) -> Self;
}

/// What the quadratic loops of the root finder compute with.
pub(super) trait Scalar: Complexes + Send + Sync {
    /// A measure that grows with the absolute value and is cheap to compare.
    type Norm: PartialOrd + Copy + Send;

    fn from_wide(value: Wide) -> Self;

    fn to_wide(self) -> Wide;

    /// The larger of the absolute values of the two parts.
    fn norm(self) -> Self::Norm;

    fn constant(value: impl Into<Complex64>) -> Self {
        Self::from_wide(Wide::new(value.into(), 0))
    }
}

impl Complexes for Complex64 {
    #[inline]
    fn inverse(self) -> Self {
        self.conj() * self.norm_sqr().recip()
    }

    #[inline]
    fn folded(self) -> Self {
        Self::new(self.re.abs(), self.im.abs())
    }
}

impl Scalar for Complex64 {
    type Norm = f64;

    fn from_wide(value: Wide) -> Self {
        value.mantissa * power_of_two(value.exponent)
    }

    fn to_wide(self) -> Wide {
        Wide::new(self, 0)
    }

    #[inline]
    fn norm(self) -> f64 {
        let (re, im) = (self.re.abs(), self.im.abs());
        if re > im { re } else { im }
    }

    #[inline]
    fn constant(value: impl Into<Complex64>) -> Self {
        value.into()
    }
}

/// mantissa·2^exponent, where the larger part of the mantissa is in `1.0..2.0` or zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide {
    mantissa: Complex64,
    exponent: i64,
}

impl Wide {
    /// A value that is not finite counts as zero.
    #[inline]
    pub fn new(value: Complex64, exponent: i64) -> Self {
        let norm = Scalar::norm(value);
        if !(norm.is_normal() && value.is_finite()) {
            return Self { mantissa: Complex64::ZERO, exponent: Magnitude::ZERO.exponent() };
        }
        let shift = Magnitude::new(norm, 0).exponent();
        Self { mantissa: value * power_of_two(-shift), exponent: exponent + shift }
    }

    pub fn shifted(self, exponent: i64) -> Self {
        Self::new(self.mantissa, self.exponent + exponent)
    }

    /// The absolute value, within a few roundings.
    pub fn abs(self) -> Magnitude {
        Magnitude::new(self.mantissa.norm_sqr().sqrt(), self.exponent)
    }

    pub fn to_ball(self) -> Ball {
        Ball::from_scaled(self.mantissa, self.exponent)
    }
}

impl From<&Ball> for Wide {
    fn from(ball: &Ball) -> Self {
        let exponent = ball.size().exponent();
        Self::new(ball.scaled(exponent), exponent)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the mantissas are aligned first")]
    fn add(self, other: Self) -> Self {
        let top = self.exponent.max(other.exponent);
        let scaled = |term: Self| term.mantissa * power_of_two(term.exponent - top);
        Self::new(scaled(self) + scaled(other), top)
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(Self { mantissa: -other.mantissa, ..other })
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Complexes for Wide {
    #[inline]
    fn inverse(self) -> Self {
        Self::new(self.mantissa.inverse(), -self.exponent)
    }

    #[inline]
    fn folded(self) -> Self {
        Self { mantissa: self.mantissa.folded(), ..self }
    }
}

impl Scalar for Wide {
    type Norm = Magnitude;

    fn from_wide(value: Wide) -> Self {
        value
    }

    fn to_wide(self) -> Wide {
        self
    }

    fn norm(self) -> Magnitude {
        Magnitude::new(Scalar::norm(self.mantissa), self.exponent)
    }
}

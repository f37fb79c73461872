//! Complex balls in doubles, for tests that need speed more than digits.

use num_complex::Complex64;

use super::ring::Balls;
use super::{Ball, Magnitude};
use crate::arith::{Number, Ring};

/// Above the relative error of one complex product.
const ROUNDING: f64 = 2.0 * f64::EPSILON;
/// Makes up for rounding in the computation of a radius.
pub(super) const GROWTH: f64 = 1.0 + 4.0 * f64::EPSILON;
/// Above the error of any underflow, also in the conversion of a ball.
pub(super) const TINY: f64 = 1e-280;

/// Makes up for rounding in a radius that is the sum of this many short terms.
pub(super) fn long_growth(count: f64) -> f64 {
    1.0 + (count + 16.0) * f64::EPSILON
}

/// The numbers within `radius` of `centre`. After an overflow the radius is not finite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Disc {
    centre: Complex64,
    radius: f64,
}

impl Disc {
    /// A computed centre, with the error that its operands bring.
    #[inline]
    fn rounded(centre: Complex64, inherited: f64) -> Self {
        Self { centre, radius: (inherited + ROUNDING * centre.l1_norm()) * GROWTH + TINY }
    }

    pub fn centre(&self) -> Complex64 {
        self.centre
    }

    /// An upper bound on the absolute values in the disc; not finite after an overflow.
    pub fn upper(&self) -> f64 {
        (self.centre.l1_norm() + self.radius) * GROWTH
    }

    pub fn widened(self, error: f64) -> Self {
        Self { radius: (self.radius + error) * GROWTH, ..self }
    }

    /// `None` after an overflow.
    pub fn to_ball(self) -> Option<Ball> {
        let radius = Magnitude::new(self.radius + TINY, 0);
        self.upper().is_finite().then(|| Ball::from(self.centre).widened(radius))
    }

    /// `None` after an overflow.
    pub fn contains_zero(&self) -> Option<bool> {
        self.radius.is_finite().then(|| self.centre.norm() <= self.radius * GROWTH)
    }
}

impl From<&Ball> for Disc {
    fn from(ball: &Ball) -> Self {
        Self::rounded(ball.to_complex64(), ball.radius().to_f64())
    }
}

impl From<Complex64> for Disc {
    fn from(centre: Complex64) -> Self {
        Self { centre, radius: 0.0 }
    }
}

/// The ring of [`Disc`]s.
pub(crate) struct Discs;

impl Ring for Discs {
    type Element = Disc;

    const FUSES_PRODUCTS: bool = true;

    fn integer(&self, value: i64) -> Disc {
        Disc::rounded((value as f64).into(), 0.0)
    }

    fn number(&self, value: &Number) -> Option<Disc> {
        Some((&Balls::new(64).embed(value)).into())
    }

    #[inline]
    fn add(&self, a: &Disc, b: &Disc) -> Disc {
        Disc::rounded(a.centre + b.centre, a.radius + b.radius)
    }

    #[inline]
    fn sub(&self, a: &Disc, b: &Disc) -> Disc {
        Disc::rounded(a.centre - b.centre, a.radius + b.radius)
    }

    #[inline]
    fn mul(&self, a: &Disc, b: &Disc) -> Disc {
        let (size_a, size_b) = (a.centre.l1_norm(), b.centre.l1_norm());
        Disc::rounded(a.centre * b.centre, a.radius * (size_b + b.radius) + size_a * b.radius)
    }

    /// The errors are added up beside the sum, so that no step waits for a radius.
    #[inline]
    fn signed_products<'a>(
        &self,
        terms: impl Iterator<Item = (&'a Disc, bool)> + Clone,
        pairs: impl Iterator<Item = (&'a Disc, &'a Disc, bool)> + Clone,
    ) -> Disc {
        let Disc { mut centre, mut radius } = self.signed_sum(terms);
        let mut count = 0.0;
        for (a, b, negated) in pairs {
            let (size_a, size_b) = (a.centre.l1_norm(), b.centre.l1_norm());
            centre += if negated { -a.centre } else { a.centre } * b.centre;
            radius += a.radius * (size_b + b.radius)
                + size_a * b.radius
                + ROUNDING * (size_a * size_b + centre.l1_norm());
            count += 1.0;
        }
        Disc { centre, radius: radius * long_growth(count) + count * TINY }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::check_axioms;

    #[test]
    fn satisfy_the_axioms_and_own_up_to_overflow() {
        let disc = |re, im| Disc::from(&Ball::from(Complex64::new(re, im)));
        let meet = |a: &Disc, b: &Disc| Discs.sub(a, b).contains_zero() == Some(true);
        check_axioms(&Discs, &[disc(0.1, -3.0), disc(1e9, 0.7), disc(-1e-200, 0.0)], meet);
        assert!(!meet(&disc(1.0, 0.0), &disc(1.0 + 1e-14, 0.0)));
        assert_eq!(Discs.pow(&disc(1e200, 1.0), 3).contains_zero(), None);
    }
}

//! Inverses and roots of balls: Newton's method on the centre, then a bound from the residual.

use num_complex::Complex64;

use super::Ball;
use super::magnitude::Magnitude;
use super::ring::Balls;
use crate::arith::Ring;

impl Balls {
    /// `None` if the ball may contain zero.
    pub fn inverse(&self, a: &Ball) -> Option<Ball> {
        if a.contains_zero() {
            return None;
        }
        let (one, exponent) = (self.one(), a.size.exponent());
        let residual = |ring: &Self, w: &Ball| ring.sub_products(&one, std::iter::once((a, w)));
        let start = Ball::from_scaled(a.scaled(exponent).inv(), -exponent);
        let w = self.newton(a, start, 48, |ring, w| ring.mul_add(w, &residual(ring, w), w));
        // 1/a = w/(1 − e) for the residual e.
        let e = residual(self, &w).upper();
        let margin = Magnitude::ONE.minus(e);
        let radius = (!margin.is_zero()).then(|| w.size * e / margin)?;
        Some(w.with_radius(radius))
    }

    /// `None` if the divisor may be zero.
    pub fn div(&self, a: &Ball, b: &Ball) -> Option<Ball> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    /// A ball with one square root of each number in `a`, around the centre's principal root.
    pub fn sqrt(&self, a: &Ball) -> Ball {
        self.root(a, 2)
    }

    /// A ball with one `degree`-th root of each number in `a`, around the centre's principal root.
    pub fn root(&self, a: &Ball, degree: u32) -> Ball {
        let around_zero = || Ball::zero().with_radius(a.upper().root(degree));
        if a.contains_zero() {
            return around_zero();
        }
        let (m, exponent) = (i64::from(degree), a.size.exponent());
        let mantissa = a.scaled(exponent);
        let start: Complex64 = match degree {
            2 => (mantissa * (1 + (exponent & 1)) as f64).sqrt(),
            _ => mantissa.powf(1.0 / m as f64) * (exponent.rem_euclid(m) as f64 / m as f64).exp2(),
        };
        // a = w^m·(1 + e), and |(1 + e)^(1/m) − 1| ≤ |e| as long as |e| ≤ 1.
        let residual = |ring: &Self, w: &Ball| {
            let power = ring.pow(w, degree.into());
            ring.div(&ring.sub(a, &power), &power).expect("the power of an exact nonzero number")
        };
        let guard = u64::from(degree.ilog2());
        let ring = Self::new(self.bits().max(48) + 2 * guard);
        let share = ring.inverse(&ring.integer(m)).expect("the degree is positive");
        let start = Ball::from_scaled(start, exponent.div_euclid(m));
        let w = ring.newton(a, start, 48 - guard, |ring, w| {
            let ring = Self::new(ring.bits() + 2 * guard);
            ring.mul_add(w, &ring.mul(&residual(&ring, w), &share), w)
        });
        let e = residual(&ring, &w).upper();
        if e < Magnitude::ONE { w.clone().with_radius(w.size * e) } else { around_zero() }
    }

    /// Doubles the correct bits of `start` until they pass the precision, or the accuracy of `a`.
    fn newton(
        &self,
        a: &Ball,
        start: Ball,
        mut correct: u64,
        step: impl Fn(&Self, &Ball) -> Ball,
    ) -> Ball {
        let goal = self.bits().min(a.accuracy().max(0) as u64 + 4);
        let mut w = start;
        while correct < goal {
            correct = (2 * correct - 2).min(goal);
            w = step(&Self::new(correct + 4), &w).with_radius(Magnitude::ZERO);
        }
        w
    }
}

//! Points of projective space, each by one of its multiples.

use std::f64::consts::TAU;

use num_complex::Complex64;
use num_traits::Zero;

use super::Value;
use crate::arith::Ring;
use crate::context::Context;
use crate::numeric::ball::{Ball, Balls, bits_for_digits, largest};

/// A complex linear form that no system has a reason to make vanish.
pub(crate) fn generic_form(length: usize) -> Vec<Ball> {
    let mut random = Context::seeded(0).random("generic form");
    (0..length).map(|_| Complex64::new(random.real(), random.real()).into()).collect()
}

impl Value {
    /// The multiple of a point with 1 as the last coordinate that is proven not to vanish.
    pub(crate) fn normalized(point: &[Self]) -> Option<Vec<Self>> {
        let last = point.iter().rposition(|x| !x.ball.contains_zero())?;
        let (unit, digits) = (&point[last], point[last].digits);
        let ring = Balls::new(bits_for_digits(digits) + 64);
        let ratio = |(i, x): (usize, &Self)| match (&x.exact, &unit.exact) {
            _ if i == last || x.ball == unit.ball && x.ball.is_exact() => {
                Some(Self::exactly(1.into(), digits))
            }
            (Some(zero), _) if zero.is_zero() => Some(x.clone()),
            (Some(a), Some(b)) if a.is_compatible(b) => Some(Self::exactly(a / b, digits)),
            _ => Some(Self::approximate(ring.div(&x.ball, &unit.ball)?, digits)),
        };
        point.iter().enumerate().map(ratio).collect()
    }

    /// Picks one among the multiples of a point by the roots of unity of this order, by the value of
    /// a [generic form](generic_form).
    pub(super) fn is_first_multiple(point: &[Self], form: &[Ball], order: usize) -> bool {
        let balls = Self::balls(point);
        let value = Balls::new(64).dot(form, &balls);
        value.scaled(largest(&balls).exponent()).arg().rem_euclid(TAU) * (order as f64) < TAU
    }
}

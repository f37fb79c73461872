//! Signs and approximations of exact numbers, safe from cancellation.

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::{Sign, Square};
use malachite_q::Rational;

use super::ball::{Ball, Balls};
use crate::arith::{Irrational, Number};

/// How the number compares with zero: by its real part, and then by its imaginary part.
pub(crate) fn sign(value: &Number) -> Ordering {
    match (value.irrational(), value.coordinates()) {
        (None, c) => c[0].sign(),
        (Some(Irrational::Sqrt(d)), [a, b]) => {
            let is_a_larger = a.sign() != b.sign() && a.square() > b.square() * Rational::from(d);
            if is_a_larger { a.sign() } else { b.sign() }
        }
        _ if !value.is_real() => {
            let (twice_re, twice_im) = (value + &value.conjugate(), value - &value.conjugate());
            sign(&twice_re).then_with(|| {
                if enclose(&twice_im).im().is_positive() {
                    Ordering::Greater
                } else {
                    Ordering::Less
                }
            })
        }
        _ if enclose(value).is_positive() => Ordering::Greater,
        _ => Ordering::Less,
    }
}

/// The number to the precision of a double.
pub(crate) fn approximate(value: &Number) -> f64 {
    if value.irrational().is_none() { value.to_f64() } else { enclose(value).to_complex64().re }
}

/// A narrow ball around a nonzero number.
fn enclose(value: &Number) -> Ball {
    let mut balls = (7..).map(|k| Balls::new(1 << k).embed(value));
    balls.find(|ball| ball.radius().shifted(60) < ball.lower()).expect("the search is endless")
}

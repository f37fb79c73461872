//! Complex balls whose centres are pairs of doubles: about 96 bits, at a fraction of the cost.

use num_complex::Complex64;
use pulp::Scalar;

use super::Ball;
use super::discs::{Disc, GROWTH, TINY, long_growth};
use super::ring::Balls;
use crate::arith::lanes::vectorized;
use crate::arith::{Number, Ring};
use crate::numeric::words::{Entry, WordVectors};

/// Above the error of one operation on pairs, relative to the sizes of its terms. A real product
/// and a sum each lose less than 32 units of 2^-106, and a complex product takes two of each.
const ROUNDING: f64 = 1.0 / (1u128 << 98) as f64;

const PAIRS: WordVectors<Scalar, 2> = WordVectors(Scalar);

#[derive(Clone, Copy)]
pub(crate) struct PairDisc {
    centre: Entry<Scalar, 2>,
    radius: f64,
}

impl PairDisc {
    /// A computed centre, with the size of its terms and the error that they bring.
    #[inline]
    fn rounded(centre: Entry<Scalar, 2>, terms: f64, inherited: f64) -> Self {
        Self { centre, radius: (inherited + ROUNDING * terms) * GROWTH * GROWTH + TINY }
    }

    /// With the radius, above every absolute value in the disc.
    #[inline]
    fn size(&self) -> f64 {
        PAIRS.size(self.centre) * GROWTH
    }

    #[inline]
    fn negated(&self) -> Self {
        let [re, im] = self.centre;
        Self { centre: [[-re[0], -re[1]], [-im[0], -im[1]]], ..*self }
    }

    pub fn to_disc(self) -> Disc {
        let [re, im] = self.centre;
        Disc::from(Complex64::new(re[0], im[0])).widened(self.radius + re[1].abs() + im[1].abs())
    }
}

impl From<&Ball> for PairDisc {
    fn from(ball: &Ball) -> Self {
        let [high, low] = ball.to_pair();
        Self::rounded(
            [[high.re, low.re], [high.im, low.im]],
            ball.size().to_f64(),
            ball.radius().to_f64(),
        )
    }
}

/// The ring of [`PairDisc`]s.
pub(crate) struct PairDiscs;

impl Ring for PairDiscs {
    type Element = PairDisc;

    const FUSES_PRODUCTS: bool = true;

    fn integer(&self, value: i64) -> PairDisc {
        (&Balls::new(64).integer(value)).into()
    }

    fn number(&self, value: &Number) -> Option<PairDisc> {
        Some((&Balls::new(128).embed(value)).into())
    }

    #[inline]
    fn add(&self, a: &PairDisc, b: &PairDisc) -> PairDisc {
        PairDisc::rounded(PAIRS.add(a.centre, b.centre), a.size() + b.size(), a.radius + b.radius)
    }

    #[inline]
    fn sub(&self, a: &PairDisc, b: &PairDisc) -> PairDisc {
        self.add(a, &b.negated())
    }

    #[inline]
    fn neg(&self, a: &PairDisc) -> PairDisc {
        a.negated()
    }

    #[inline]
    fn mul(&self, a: &PairDisc, b: &PairDisc) -> PairDisc {
        let (size_a, size_b) = (a.size(), b.size());
        PairDisc::rounded(
            PAIRS.mul(a.centre, b.centre),
            size_a * size_b,
            a.radius * (size_b + b.radius) + size_a * b.radius,
        )
    }

    #[inline]
    fn signed_products<'a>(
        &self,
        terms: impl Iterator<Item = (&'a PairDisc, bool)> + Clone,
        pairs: impl Iterator<Item = (&'a PairDisc, &'a PairDisc, bool)> + Clone,
    ) -> PairDisc {
        let PairDisc { mut centre, mut radius } = self.signed_sum(terms);
        let mut count = 0.0;
        vectorized(
            #[inline(always)]
            || {
                for (a, b, negated) in pairs {
                    let (a, b) = if b.centre[1] == [0.0; 2] { (b, a) } else { (a, b) };
                    let (factor, size_a, size_b) =
                        (if negated { a.negated() } else { *a }.centre, a.size(), b.size());
                    radius += a.radius * (size_b + b.radius)
                        + size_a * b.radius
                        + ROUNDING * (size_a * size_b + PAIRS.size(centre));
                    centre = match factor[1] == [0.0; 2] {
                        true => PAIRS.scale_add(factor[0], b.centre, centre),
                        false => PAIRS.mul_add(factor, b.centre, centre),
                    };
                    count += 1.0;
                }
            },
        );
        PairDisc { centre, radius: radius * long_growth(count) + count * TINY }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::check_axioms;
    use crate::context::Context;

    fn to_ball(disc: &PairDisc) -> Ball {
        let ([re, im], ring) = (disc.centre, Balls::new(4096));
        let sum =
            ring.add(&Complex64::new(re[0], im[0]).into(), &Complex64::new(re[1], im[1]).into());
        sum.widened(super::super::Magnitude::new(disc.radius, 0))
    }

    #[test]
    fn hold_the_exact_results_with_room_to_spare() {
        let (exact, mut random) = (Balls::new(4096), Context::seeded(1).random("pairs"));
        let mut sample = || {
            let mut word = |exponent| {
                Ball::from_scaled(Complex64::new(random.real(), random.real()), exponent)
            };
            let x = exact.add(&word(0), &word(-53));
            let x = if random.below(4) == 0 { x.re() } else { x };
            PairDisc { radius: 0.0, ..PairDisc::from(&exact.shifted(&x, random.within(3).pow(3))) }
        };
        check_axioms(&PairDiscs, &[sample(), sample(), sample()], |a, b| {
            to_ball(a).overlaps(&to_ball(b))
        });
        for _ in 0..2000 {
            let (a, b) = (sample(), sample());
            let nearly = PairDisc {
                radius: 0.0,
                ..PairDiscs.add(&a, &PairDiscs.mul(&b, &(&Ball::from(1e-17)).into()))
            };
            for (found, truth) in [
                (PairDiscs.mul(&a, &b), exact.mul(&to_ball(&a), &to_ball(&b))),
                (
                    PairDiscs.signed_products(
                        [(&nearly, false)].into_iter(),
                        [(&a, &b, true)].into_iter(),
                    ),
                    exact.sub(&to_ball(&nearly), &exact.mul(&to_ball(&a), &to_ball(&b))),
                ),
                (PairDiscs.add(&a, &b), exact.add(&to_ball(&a), &to_ball(&b))),
                (PairDiscs.sub(&a, &nearly), exact.sub(&to_ball(&a), &to_ball(&nearly))),
            ] {
                assert!(
                    to_ball(&PairDisc { radius: found.radius / 16.0, ..found }).overlaps(&truth)
                );
            }
        }
        assert!(!PairDiscs.pow(&(&Ball::from(1e200)).into(), 3).to_disc().upper().is_finite());
    }
}

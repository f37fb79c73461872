//! Exact questions about the value of a polynomial at the points of a part.

use malachite_base::num::logic::traits::SignificantBits;
use malachite_q::Rational;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;

use crate::arith::poly::{Poly, PolyRing};
use crate::arith::{IntoNumber, Irrational, Number, PrimeField, Ring, joined};
use crate::context::Context;
use crate::engine::Resolution;
use crate::error::Result;
use crate::fibre::{Enclosed, Enclosures};
use crate::modular::{Image, Primes, recover};
use crate::numeric::ball::{Ball, Balls};
use crate::parallel::try_par_map;
use crate::program::Program;

/// A fraction is a candidate only if it is this many bits simpler than chance would allow.
const SURPRISE_BITS: i64 = 16;

/// The rational number that a ball suggests, if any. It still has to be confirmed.
pub(crate) fn suggested_rational(ball: &Ball) -> Option<Number> {
    if !ball.im().contains_zero() {
        return None;
    }
    let centre = ball.to_rationals().0;
    if ball.is_exact() {
        return Some(centre.into_number());
    }
    let radius = Ball::from(ball.radius()).to_rationals().0;
    let simplest =
        Rational::simplest_rational_in_closed_interval(&(&centre - &radius), &(&centre + &radius));
    let complexity = 2 * simplest.denominator_ref().significant_bits() as i64;
    (complexity + SURPRISE_BITS < -ball.radius().exponent()).then(|| simplest.into_number())
}

/// One polynomial in the coordinates of a resolution, at its points.
pub(crate) struct AlgebraicValues<'a> {
    pub context: &'a Context<'a>,
    pub resolution: &'a Resolution,
    pub enclosures: &'a Enclosures,
    pub polynomial: Program,
}

impl AlgebraicValues<'_> {
    /// The value at one point, with a radius below 2^-bits.
    pub fn ball(&self, root: usize, bits: u64) -> Result<Ball> {
        let mut precision = bits + 32;
        loop {
            self.context.check()?;
            let value = self.enclosures.image(&self.polynomial, root, precision).swap_remove(0);
            match value.radius().exponent() + bits as i64 {
                excess if excess < 0 || value.is_exact() => return Ok(value),
                excess => precision += excess as u64 + 32,
            }
        }
    }

    /// The value, of any size, if it is the same at every point.
    pub fn constant(&self) -> Result<Option<Number>> {
        if self.images().next().is_some_and(|(_, _, value)| value.degree() > 0) {
            return Ok(None);
        }
        let recovered = recover(self.context, "evaluating", self.irrational(), |field| {
            Ok(self.image(field).map(|(_, value)| Image {
                shape: vec![value.degree()],
                blocks: vec![vec![value.coefficient(0)]],
            }))
        })?;
        Ok(recovered.blocks[0].values().pop().filter(|_| recovered.shape == [0]))
    }

    /// The points at which the value is exactly `target`.
    ///
    /// A gcd modulo a prime gives their number, and balls exclude all the others.
    pub fn points_with(&self, target: &Number) -> Result<Vec<usize>> {
        let mut remaining: Vec<usize> = (0..self.enclosures.len()).collect();
        let counts = self.images().filter_map(|(field, q, value)| {
            let ring = PolyRing::new(field);
            Some(ring.gcd(&q, &ring.sub(&value, &ring.number(target)?)).degree())
        });
        for (round, count) in counts.enumerate() {
            if count == 0 {
                return Ok(Vec::new());
            }
            if count < remaining.len() {
                let bits = 64 << round;
                let target = Balls::new(bits + target.bits()).embed(target);
                let balls = try_par_map(&remaining, |&root| self.ball(root, bits))?;
                let mut balls = balls.iter();
                remaining.retain(|_| balls.next().is_some_and(|ball| ball.overlaps(&target)));
            }
            if count == remaining.len() {
                break;
            }
        }
        Ok(remaining)
    }

    fn irrational(&self) -> Option<Irrational> {
        joined(self.resolution.irrational().into_iter().chain(self.polynomial.irrational()))
    }

    /// q and the value modulo q, for one lucky prime after another.
    fn images(&self) -> impl Iterator<Item = (PrimeField, Poly, Poly)> {
        let mut primes = Primes::new(self.context.random("values"), self.irrational());
        std::iter::repeat_with(move || primes.draw())
            .filter_map(|field| self.image(&field).map(|(q, value)| (field, q, value)))
    }

    fn image(&self, field: &PrimeField) -> Option<(Poly, Poly)> {
        let mut values = self.resolution.points(field)?.map(&self.polynomial)?;
        Some((values.q().clone(), values.y.pop()?))
    }
}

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
use crate::modular::{Image, Primes, Recovered, recover};
use crate::numeric::ball::Ball;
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
        if self.first_image(self.irrational(), |field| self.image(field)).1.degree() > 0 {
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

    /// The points at which the value is exactly `target`, in ascending order.
    ///
    /// They are the roots of a factor of q, which a gcd gives modulo each prime. The shorter of that
    /// and its cofactor is recovered, so no point has to be evaluated.
    pub fn points_with(&self, target: &Number) -> Result<Vec<usize>> {
        let factors = |field: &PrimeField| {
            let (ring, (q, value)) = (PolyRing::new(*field), self.image(field)?);
            let common = ring.gcd(&q, &ring.sub(&value, &ring.number(target)?));
            let is_cofactor = 2 * common.degree() > q.degree();
            Some((if is_cofactor { ring.div(&q, &common) } else { common }, is_cofactor))
        };
        let image = |field: &PrimeField| {
            Ok(factors(field).map(|(factor, is_cofactor)| Image {
                shape: vec![is_cofactor.into()],
                blocks: vec![factor.coefficients().to_vec()],
            }))
        };
        let irrational = joined(self.irrational().into_iter().chain(target.irrational()));
        let (roots, is_cofactor) = match self.first_image(irrational, factors) {
            (factor, is_cofactor) if factor.degree() == 0 => (Vec::new(), is_cofactor),
            _ => {
                let Recovered { shape, blocks } =
                    recover(self.context, "comparing values", irrational, image)?;
                (self.enclosures.roots_of(self.context, &blocks[0].numerators)?, shape == [1])
            }
        };
        let is_listed = |root: &usize| roots.binary_search(root).is_ok();
        Ok((0..self.enclosures.len()).filter(|root| is_listed(root) != is_cofactor).collect())
    }

    fn irrational(&self) -> Option<Irrational> {
        joined(self.resolution.irrational().into_iter().chain(self.polynomial.irrational()))
    }

    /// The image modulo the first lucky prime.
    fn first_image<T>(
        &self,
        irrational: Option<Irrational>,
        image: impl Fn(&PrimeField) -> Option<T>,
    ) -> T {
        let mut primes = Primes::new(self.context.random("values"), irrational);
        loop {
            if let Some(found) = image(&primes.draw()) {
                return found;
            }
        }
    }

    /// q and the value modulo q; `None` for an unlucky prime.
    fn image(&self, field: &PrimeField) -> Option<(Poly, Poly)> {
        let mut values = self.resolution.points(field)?.map(&self.polynomial)?;
        Some((values.q().clone(), values.y.pop()?))
    }
}

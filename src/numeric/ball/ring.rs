//! The ring operations on balls. Each is one sum of products, rounded once.

use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::Ball;
use super::float::{Accumulator, Float};
use super::magnitude::{BoundSum, Magnitude};
use crate::arith::{Irrational, Number, Ring};

/// The balls at one working precision. Operands may have any precision.
///
/// A result is off by about 2^-bits times its largest term, and is exact if all the terms are
/// exact and fit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Balls {
    bits: u64,
}

/// The bits and limbs that the terms of a sum occupy.
#[derive(Clone, Copy)]
struct Extent {
    /// Every term is below 2^top.
    top: i64,
    /// No term has a limb below this position.
    low: i64,
}

impl Extent {
    const EMPTY: Self = Self { top: i64::MIN / 16, low: i64::MAX / 16 };

    #[inline]
    fn of(ball: &Ball) -> Self {
        Self { top: ball.size.exponent() + 1, low: ball.re.low().min(ball.im.low()) }
    }

    #[inline]
    fn of_product(a: &Ball, b: &Ball) -> Self {
        let (a, b) = (Self::of(a), Self::of(b));
        Self { top: a.top + b.top, low: a.low + b.low }
    }

    #[inline]
    fn union(self, other: Self) -> Self {
        Self { top: self.top.max(other.top), low: self.low.min(other.low) }
    }
}

impl Balls {
    pub fn new(bits: u64) -> Self {
        Self { bits }
    }

    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// The ball with its centre cut to the working precision.
    pub fn round(&self, a: &Ball) -> Ball {
        self.combine(std::iter::once((a, false)), std::iter::empty())
    }

    /// c − Σ a·b.
    pub fn sub_products<'a>(
        &self,
        c: &'a Ball,
        pairs: impl Iterator<Item = (&'a Ball, &'a Ball)> + Clone,
    ) -> Ball {
        self.combine(std::iter::once((c, false)), pairs.map(|(a, b)| (a, b, true)))
    }

    /// Σ a·b.
    pub fn sum_products<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Ball, &'a Ball)> + Clone,
    ) -> Ball {
        self.combine(std::iter::empty(), pairs.map(|(a, b)| (a, b, false)))
    }

    /// a·2^exponent.
    pub fn shifted(&self, a: &Ball, exponent: i64) -> Ball {
        self.mul(a, &Magnitude::power_of_two(exponent).into())
    }

    /// The image of an exact number, to full relative precision.
    pub fn embed(&self, value: &Number) -> Ball {
        let Some(field) = value.irrational() else {
            return self.rational(&value.coordinates()[0]);
        };
        // The coordinates may cancel, but not to zero.
        let mut ring = Self::new(self.bits + 16);
        loop {
            let generators = Vec::from_iter(field.levels().into_iter().map(|f| ring.generator(f)));
            let image = ring.in_tower(Some(field), &generators, value.coordinates());
            if image.accuracy() >= self.bits as i64 {
                return self.round(&image);
            }
            ring.bits *= 2;
        }
    }

    fn in_tower(&self, field: Option<Irrational>, generators: &[Ball], c: &[Rational]) -> Ball {
        let Some((field, (own, lower))) = field.zip(generators.split_last()) else {
            return self.rational(&c[0]);
        };
        let parts = c.chunks(field.stride());
        self.horner(&Vec::from_iter(parts.map(|c| self.in_tower(field.base(), lower, c))), own)
    }

    pub fn generator(&self, field: Irrational) -> Ball {
        match (field, field.as_root()) {
            _ if field.is_i() => self.one().times_i(),
            (_, Some((index, radicand))) => self.root(&self.embed(&radicand), index),
            (Irrational::Cosine(k), _) => self.shifted(&self.root(&self.integer(-1), k).re(), 1),
            (_, None) => unreachable!("every other generator is a root"),
        }
    }

    pub fn rational(&self, value: &Rational) -> Ball {
        let numerator = self.natural(*value < 0u32, value.numerator_ref());
        if *value.denominator_ref() == 1u32 {
            return numerator;
        }
        let ring = Self::new(self.bits.max(32));
        ring.div(&numerator, &ring.natural(false, value.denominator_ref()))
            .expect("a denominator is not zero")
    }

    pub(super) fn natural(&self, negative: bool, value: &Natural) -> Ball {
        let limbs = value.as_limbs_asc();
        let skipped = limbs.len().saturating_sub(self.bits.div_ceil(64) as usize + 1);
        let radius = match limbs[..skipped].iter().all(|&limb| limb == 0) {
            true => Magnitude::ZERO,
            false => Magnitude::power_of_two(64 * skipped as i64),
        };
        Ball::new(Float::new(negative, &limbs[skipped..], skipped as i64), Float::default(), radius)
    }

    /// a − b, and the part of its radius that is due to rounding.
    pub(super) fn rounded_difference(&self, a: &Ball, b: &Ball) -> (Ball, Magnitude) {
        let centre = self.centre_of([(a, false), (b, true)].into_iter(), std::iter::empty());
        let rounding = centre.radius;
        (centre.widened(a.radius + b.radius), rounding)
    }

    /// The sum of the terms and the products, each negated if its flag is set.
    #[inline]
    fn combine<'a>(
        &self,
        terms: impl Iterator<Item = (&'a Ball, bool)> + Clone,
        products: impl Iterator<Item = (&'a Ball, &'a Ball, bool)> + Clone,
    ) -> Ball {
        let mut result = self.centre_of(terms.clone(), products.clone());
        let mut radius = BoundSum::new(result.radius);
        for (term, _) in terms {
            radius.add_product(term.radius, Magnitude::ONE);
        }
        for (a, b, _) in products {
            radius.add_product(a.radius, b.size);
            radius.add_product(a.size, b.radius);
            radius.add_product(a.radius, b.radius);
        }
        result.radius = radius.total();
        result
    }

    /// What [`Self::combine`] gives for the centres.
    #[inline]
    fn centre_of<'a>(
        &self,
        terms: impl Iterator<Item = (&'a Ball, bool)> + Clone,
        products: impl Iterator<Item = (&'a Ball, &'a Ball, bool)> + Clone,
    ) -> Ball {
        const GUARD_BITS: i64 = 8;
        const INLINE: usize = 10;
        let extent = (terms.clone().map(|(term, _)| Extent::of(term)))
            .chain(products.clone().map(|(a, b, _)| Extent::of_product(a, b)))
            .fold(Extent::EMPTY, Extent::union);
        if extent.top == Extent::EMPTY.top {
            return Ball::zero();
        }
        let base = ((extent.top - self.bits as i64 - GUARD_BITS) >> 6).max(extent.low) - 1;
        let width = ((extent.top >> 6) - base + 3) as usize;
        let (mut short_columns, mut short_limbs) = ([0; 2 * INLINE], [0; INLINE]);
        let (mut long_columns, mut long_limbs);
        let (columns, limbs) = if width <= INLINE {
            (&mut short_columns[..2 * width], &mut short_limbs[..width])
        } else {
            (long_columns, long_limbs) = (vec![0; 2 * width], vec![0; width]);
            (&mut long_columns[..], &mut long_limbs[..])
        };
        let (re, im) = columns.split_at_mut(width);
        let (mut re, mut im) = (Accumulator::new(re, base), Accumulator::new(im, base));
        for (term, negated) in terms {
            re.add(&term.re, negated);
            im.add(&term.im, negated);
        }
        for (a, b, negated) in products {
            re.add_product(&a.re, &b.re, negated);
            re.add_product(&a.im, &b.im, !negated);
            im.add_product(&a.re, &b.im, negated);
            im.add_product(&a.im, &b.re, negated);
        }
        let ((re, re_lost), (im, im_lost)) = (re.finish(limbs), im.finish(limbs));
        Ball::new(re, im, Magnitude::new((re_lost + im_lost) as f64, 64 * (base + 1)))
    }
}

impl Ring for Balls {
    type Element = Ball;

    const FUSES_PRODUCTS: bool = true;

    fn integer(&self, value: i64) -> Ball {
        let re = Float::new(value < 0, &[value.unsigned_abs()], 0);
        Ball::new(re, Float::default(), Magnitude::ZERO)
    }

    fn number(&self, value: &Number) -> Option<Ball> {
        Some(self.embed(value))
    }

    fn add(&self, a: &Ball, b: &Ball) -> Ball {
        self.combine([(a, false), (b, false)].into_iter(), std::iter::empty())
    }

    fn sub(&self, a: &Ball, b: &Ball) -> Ball {
        self.combine([(a, false), (b, true)].into_iter(), std::iter::empty())
    }

    fn mul_add(&self, a: &Ball, b: &Ball, c: &Ball) -> Ball {
        self.combine(std::iter::once((c, false)), std::iter::once((a, b, false)))
    }

    fn mul(&self, a: &Ball, b: &Ball) -> Ball {
        self.sum_products(std::iter::once((a, b)))
    }

    fn neg(&self, a: &Ball) -> Ball {
        a.negated()
    }

    fn signed_sum<'a>(&self, terms: impl Iterator<Item = (&'a Ball, bool)>) -> Ball {
        let terms: smallvec::SmallVec<[_; 16]> = terms.collect();
        self.combine(terms.iter().copied(), std::iter::empty())
    }

    fn signed_products<'a>(
        &self,
        terms: impl Iterator<Item = (&'a Ball, bool)> + Clone,
        pairs: impl Iterator<Item = (&'a Ball, &'a Ball, bool)> + Clone,
    ) -> Ball {
        self.combine(terms, pairs)
    }

    fn dot(&self, a: &[Ball], b: &[Ball]) -> Ball {
        self.sum_products(a.iter().zip(b))
    }

    fn horner(&self, coefficients: &[Ball], point: &Ball) -> Ball {
        let Some((leading, rest)) = coefficients.split_last() else {
            return Ball::zero();
        };
        rest.iter().rev().fold(leading.clone(), |value, c| self.mul_add(&value, point, c))
    }
}

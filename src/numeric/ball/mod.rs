//! Ball arithmetic: complex discs that contain the exact result of every operation.

mod decimal;
mod discs;
mod exponential;
mod float;
mod functions;
mod magnitude;
mod matrix;
mod pairs;
mod ring;
#[cfg(test)]
mod tests;

use malachite_q::Rational;
use num_complex::Complex64;

pub(crate) use decimal::{DecimalPoint, bits_for_digits};
pub(crate) use discs::{Disc, Discs};
use float::Float;
pub(crate) use magnitude::{Magnitude, power_of_two};
pub(crate) use matrix::Elimination;
pub(crate) use pairs::{PairDisc, PairDiscs};
pub(crate) use ring::Balls;

/// A closed disc in the complex plane, with a centre of any precision and size.
///
/// `==` compares representations: equal balls may still stand for different numbers.
#[derive(Clone, PartialEq)]
pub(crate) struct Ball {
    re: Float,
    im: Float,
    /// A tight upper bound on the absolute value of the centre.
    size: Magnitude,
    radius: Magnitude,
}

impl Ball {
    #[inline]
    fn new(re: Float, im: Float, radius: Magnitude) -> Self {
        let top = re.top().max(im.top());
        let (x, y) = (re.scaled(top), im.scaled(top));
        let norm = if y == 0.0 { x.abs() } else { (x * x + y * y).sqrt() };
        Self { re, im, size: Magnitude::above(norm, top), radius }
    }

    pub fn zero() -> Self {
        Self::from_scaled(Complex64::ZERO, 0)
    }

    /// The exact number `value`·2^exponent. Parts that are not finite count as zero.
    pub fn from_scaled(value: Complex64, exponent: i64) -> Self {
        let part = |value| Float::from_f64(value, exponent);
        Self::new(part(value.re), part(value.im), Magnitude::ZERO)
    }

    /// An approximation of the centre times 2^-exponent.
    pub fn scaled(&self, exponent: i64) -> Complex64 {
        Complex64::new(self.re.scaled(exponent), self.im.scaled(exponent))
    }

    /// An approximation of the centre, which may overflow or underflow.
    pub fn to_complex64(&self) -> Complex64 {
        self.scaled(0)
    }

    /// Two approximations whose sum is the centre to about 104 bits.
    pub fn to_pair(&self) -> [Complex64; 2] {
        let high = self.to_complex64();
        [high, Balls::new(128).rounded_difference(self, &high.into()).0.to_complex64()]
    }

    /// The real and imaginary parts of the centre, exactly.
    pub fn to_rationals(&self) -> (Rational, Rational) {
        (self.re.to_rational(), self.im.to_rational())
    }

    pub fn radius(&self) -> Magnitude {
        self.radius
    }

    /// An upper bound on the absolute value of the centre.
    pub fn size(&self) -> Magnitude {
        self.size
    }

    /// An upper bound on the absolute values in the ball.
    pub fn upper(&self) -> Magnitude {
        self.size + self.radius
    }

    /// A lower bound on the absolute values in the ball.
    pub fn lower(&self) -> Magnitude {
        self.size.minus(self.radius)
    }

    /// `false` proves that the number is not zero.
    pub fn contains_zero(&self) -> bool {
        self.lower().is_zero()
    }

    /// Whether the ball is the single point zero.
    pub fn is_zero(&self) -> bool {
        self.size.is_zero() && self.is_exact()
    }

    pub fn is_exact(&self) -> bool {
        self.radius.is_zero()
    }

    /// Whether the centre is real, which says nothing of the number in the ball.
    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    /// Whether the real part is positive throughout the ball.
    pub fn is_positive(&self) -> bool {
        !self.re().contains_zero() && self.re.scaled(self.re.top()) > 0.0
    }

    /// The number of leading bits that the ball determines: negative if none, huge if exact.
    pub fn accuracy(&self) -> i64 {
        if self.is_exact() {
            i64::MAX / 8
        } else {
            self.size.exponent() - self.radius.exponent() - 1
        }
    }

    /// `false` proves that the two numbers differ.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.difference(other).contains_zero()
    }

    /// Orders the centres by real and then imaginary part.
    pub fn compare_centres(&self, other: &Self) -> std::cmp::Ordering {
        self.re.compare(&other.re).then_with(|| self.im.compare(&other.im))
    }

    /// self − other, with a rounding error far below the result.
    pub fn difference(&self, other: &Self) -> Self {
        let mut bits = 128;
        loop {
            let (difference, rounding) = Balls::new(bits).rounded_difference(self, other);
            if rounding.is_zero() || rounding < difference.size.max(self.radius).shifted(-60) {
                return difference;
            }
            bits *= 4;
        }
    }

    /// The centre as an exact number.
    pub fn centre(&self) -> Self {
        self.clone().with_radius(Magnitude::ZERO)
    }

    pub fn with_radius(self, radius: Magnitude) -> Self {
        Self { radius, ..self }
    }

    pub fn widened(self, error: Magnitude) -> Self {
        Self { radius: self.radius + error, ..self }
    }

    /// A ball with this centre that holds both.
    pub fn hull(&self, other: &Self) -> Self {
        self.clone().with_radius(self.radius.max(self.centre().difference(other).upper()))
    }

    pub fn conj(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.negated(), ..*self }
    }

    pub fn negated(&self) -> Self {
        Self { re: self.re.negated(), im: self.im.negated(), ..*self }
    }

    pub fn times_i(&self) -> Self {
        Self { re: self.im.negated(), im: self.re.clone(), ..*self }
    }

    /// The real part, with a real centre.
    pub fn re(&self) -> Self {
        Self::new(self.re.clone(), Float::default(), self.radius)
    }

    /// The imaginary part, with a real centre.
    pub fn im(&self) -> Self {
        Self::new(self.im.clone(), Float::default(), self.radius)
    }
}

/// `false` proves that the two points differ.
pub(crate) fn overlap(a: &[Ball], b: &[Ball]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.overlaps(b))
}

/// A point with the centres of the first that holds both.
pub(crate) fn hulls(a: &[Ball], b: &[Ball]) -> Vec<Ball> {
    a.iter().zip(b).map(|(a, b)| a.hull(b)).collect()
}

/// The largest upper bound of the balls.
pub(crate) fn largest(balls: &[Ball]) -> Magnitude {
    balls.iter().map(Ball::upper).fold(Magnitude::ZERO, Magnitude::max)
}

/// What a point's accuracy is relative to: its largest coordinate, or 1 if it may be the origin.
pub(crate) fn point_scale(point: &[Ball]) -> Magnitude {
    if point.iter().all(Ball::contains_zero) { Magnitude::ONE } else { largest(point) }
}

/// Whether every radius is at most 2^-bits times the [`point_scale`].
pub(crate) fn is_accurate(point: &[Ball], bits: u64) -> bool {
    missing_bits(point, bits) == 0
}

/// By about how many bits the point falls short of [`is_accurate`].
pub(crate) fn missing_bits(point: &[Ball], bits: u64) -> u64 {
    let (radius, allowed) = (widest(point), point_scale(point).shifted(-(bits as i64)));
    if radius <= allowed { 0 } else { radius.exponent().abs_diff(allowed.exponent()) + 1 }
}

/// The largest radius of the balls.
pub(crate) fn widest(balls: &[Ball]) -> Magnitude {
    balls.iter().map(Ball::radius).fold(Magnitude::ZERO, Magnitude::max)
}

impl From<Complex64> for Ball {
    fn from(value: Complex64) -> Self {
        Self::from_scaled(value, 0)
    }
}

impl From<f64> for Ball {
    fn from(value: f64) -> Self {
        Complex64::from(value).into()
    }
}

/// The exact real number.
impl From<Magnitude> for Ball {
    fn from(value: Magnitude) -> Self {
        Self::from_scaled(value.mantissa().into(), value.exponent())
    }
}

impl std::fmt::Debug for Ball {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let point = DecimalPoint::new(std::slice::from_ref(self), 20);
        let (re, im) = &point.coordinates[0];
        write!(f, "({re}, {im}) ± {}", point.radius)
    }
}

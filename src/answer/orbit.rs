//! One orbit of solutions, and the value of an expression on it.

use num_bigint::BigUint;
use num_complex::Complex64;
use num_traits::One;

use crate::arith::Number;
use crate::fibre::Located;
use crate::group::Stabilizer;
use crate::numeric::ball::{Ball, Balls, DecimalPoint, bits_for_digits};
use crate::system::Nature;

/// A number that is known to lie in a small disc, and sometimes exactly.
#[derive(Clone, Debug)]
pub struct Value {
    pub(crate) ball: Ball,
    pub(crate) exact: Option<Number>,
    pub(crate) digits: usize,
}

impl Value {
    pub(crate) fn approximate(ball: Ball, digits: usize) -> Self {
        Self { ball, exact: None, digits }
    }

    pub(crate) fn exactly(value: Number, digits: usize) -> Self {
        let ring = Balls::new(bits_for_digits(digits) + 64);
        Self { ball: ring.embed(&value), exact: Some(value), digits }
    }

    pub(crate) fn negated(&self) -> Self {
        Self {
            ball: self.ball.negated(),
            exact: self.exact.as_ref().map(|c| -c),
            digits: self.digits,
        }
    }

    pub(crate) fn balls(point: &[Self]) -> Vec<Ball> {
        point.iter().map(|coordinate| coordinate.ball.clone()).collect()
    }

    /// The number itself, if it was recognised and confirmed.
    pub fn exact(&self) -> Option<&Number> {
        self.exact.as_ref()
    }

    /// The nearest complex double.
    pub fn to_complex64(&self) -> Complex64 {
        self.ball.to_complex64()
    }

    /// The real part, the imaginary part and a bound on their error, in decimal.
    pub fn to_decimals(&self) -> [String; 3] {
        let DecimalPoint { mut coordinates, radius } =
            DecimalPoint::new(std::slice::from_ref(&self.ball), self.digits);
        let (re, im) = coordinates.swap_remove(0);
        [re, im, radius]
    }
}

/// The solutions that the group takes one point to.
#[derive(Clone, Debug)]
pub struct Orbit {
    pub(crate) size: BigUint,
    pub(crate) stabilizer: Stabilizer,
    /// The multiples of the point that are in its orbit as a vector, in projective space.
    pub(crate) scalars: usize,
    /// `None` if it is known only to be above 1.
    pub(crate) multiplicity: Option<BigUint>,
    pub(crate) is_real: bool,
    /// The number of its real points, if only some are.
    pub(crate) real_points: Option<BigUint>,
    /// `None` for a point that was certified without one.
    pub(crate) part: Option<usize>,
    /// The index of the orbit's root in the part's enclosures.
    pub(crate) root: usize,
    /// Empty for an orbit that is counted but not listed.
    pub(crate) point: Vec<Value>,
    /// The point in the coordinates of the polynomials, if those are not the variables.
    pub(crate) coordinates: Option<Vec<Value>>,
    pub(crate) values: Vec<Value>,
    pub(crate) nature: Option<Nature>,
}

impl Orbit {
    /// The orbit above a root of its part. Without a point it is counted, and not listed.
    pub(crate) fn new(
        root: usize,
        located: Option<Located>,
        size: &BigUint,
        multiplicity: Option<&BigUint>,
        digits: usize,
    ) -> Self {
        let unlisted =
            || Located { point: Vec::new(), real: false, stabilizer: Stabilizer::trivial(0) };
        let Located { point, real: is_real, stabilizer } = located.unwrap_or_else(unlisted);
        let point = point.into_iter().map(|ball| Value::approximate(ball, digits)).collect();
        let (size, multiplicity) = (size.clone(), multiplicity.cloned());
        let (coordinates, values, nature) = (None, Vec::new(), None);
        Self {
            size,
            stabilizer,
            multiplicity,
            is_real,
            real_points: None,
            scalars: 1,
            part: None,
            root,
            point,
            coordinates,
            values,
            nature,
        }
    }

    /// The number of points. It counts both signs of each angle that occurs only in cosines.
    pub fn size(&self) -> &BigUint {
        &self.size
    }

    /// The subgroup that fixes [`Self::point`].
    pub fn stabilizer(&self) -> &Stabilizer {
        &self.stabilizer
    }

    /// In [projective space](crate::Options::projective), the number of roots of unity by which the
    /// group can multiply [`Self::point`]; else 1. Times the order of the stabilizer, it is the number
    /// of the elements that fix the projective point.
    pub fn scalars(&self) -> usize {
        self.scalars
    }

    /// The multiplicity of each point; `None` if it is known only to be above 1.
    pub fn multiplicity(&self) -> Option<&BigUint> {
        self.multiplicity.as_ref()
    }

    /// Whether the Jacobian has full rank at the points.
    pub fn is_regular(&self) -> bool {
        self.multiplicity.as_ref().is_some_and(One::is_one)
    }

    /// Whether [`Self::point`] is real, which it is if any point of the orbit is. This is proven either
    /// way.
    pub fn is_real(&self) -> bool {
        self.is_real
    }

    /// The number of its real points. Under a group of real matrices, that is all or none.
    pub fn real_points(&self) -> BigUint {
        let all = || if self.is_real { self.size.clone() } else { BigUint::ZERO };
        self.real_points.clone().unwrap_or_else(all)
    }

    /// The index of the orbit's [part](crate::Solution::parts), or `usize::MAX` if the solution has
    /// no exact parts.
    pub fn part(&self) -> usize {
        self.part.unwrap_or(usize::MAX)
    }

    /// The index of the orbit's [part](crate::Solution::parts), if the solution has them.
    pub fn exact_part(&self) -> Option<usize> {
        self.part
    }

    /// The variables at one point, with angles in radians. It meets the system's inequalities.
    pub fn point(&self) -> &[Value] {
        &self.point
    }

    /// The value at [`Self::point`] of each expression that was [asked for](crate::Options::evaluate).
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// What kind of critical point it is, for a real orbit from [`critical`](crate::critical).
    pub fn nature(&self) -> Option<Nature> {
        self.nature
    }

    pub(crate) fn balls(&self) -> Vec<Ball> {
        Value::balls(&self.point)
    }

    /// The point that the group acts on.
    pub(crate) fn in_coordinates(&self) -> &[Value] {
        self.coordinates.as_deref().unwrap_or(&self.point)
    }
}

//! Exact real numbers: the coefficients of systems and the entries of group matrices.

use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use malachite_base::num::arithmetic::traits::Reciprocal;
use malachite_base::num::basic::traits::{One as _, Zero as _};
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::num::factorization::traits::Factor;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;
use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::number_field::{Irrational, combine, trimmed};
use super::ring::{Field, Ring};

/// An exact real number: a rational, or an element of Q(√d).
///
/// The matrices of the dihedral groups also hold polynomials in cos(π/k).
///
/// ```
/// use chevalley::Number;
///
/// let golden = (Number::from(1) + Number::sqrt(5)) / Number::from(2);
/// assert_eq!(&golden * &golden, &golden + &Number::from(1));
/// assert_eq!(golden.to_string(), "1/2+1/2*sqrt(5)");
/// ```
///
/// # Panics
///
/// The operators panic on division by zero, and on numbers from different fields such as √2 and
/// √3. [`Number::is_compatible`] tells beforehand.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Rational(Rational),
    /// At least two coordinates in the powers of the generator, the last one not zero.
    Algebraic(Irrational, Vec<Rational>),
}

impl Number {
    /// The nonnegative square root of an integer.
    pub fn sqrt(value: u64) -> Self {
        if value == 0 {
            return Self::zero();
        }
        let (mut outside, mut radicand) = (1, 1);
        for (prime, exponent) in value.factor() {
            outside *= prime.pow(u32::from(exponent / 2));
            radicand *= prime.pow(u32::from(exponent % 2));
        }
        match radicand {
            1 => Rational::from(outside).into_number(),
            d => Self::in_field(Irrational::Sqrt(d), vec![Rational::ZERO, outside.into()]),
        }
    }

    /// cos(jπ/k), in the field of cos(π/k).
    pub(crate) fn cos_pi(j: u32, k: u32) -> Self {
        let theta = match k {
            1..=3 => Self::from([-2, 0, 1][k as usize - 1]),
            4 => Self::sqrt(2),
            5 => (Self::one() + Self::sqrt(5)) / Self::from(2),
            6 => Self::sqrt(3),
            _ => Self::in_field(Irrational::Cosine(k), vec![Rational::ZERO, Rational::ONE]),
        };
        // A Lucas ladder on the pair (2cos(iπ/k), 2cos((i+1)π/k)).
        let (mut low, mut high) = (Self::from(2), theta.clone());
        for bit in (0..u32::BITS - j.leading_zeros()).rev() {
            let middle = &low * &high - &theta;
            let double = |c: &Self| c * c - Self::from(2);
            (low, high) =
                if j >> bit & 1 == 1 { (middle, double(&high)) } else { (double(&low), middle) };
        }
        low / Self::from(2)
    }

    /// The number with these coordinates in the powers of `generator`, fewer than its degree.
    pub(crate) fn in_field(generator: Irrational, coordinates: Vec<Rational>) -> Self {
        let mut coordinates = trimmed(coordinates);
        if coordinates.len() > 1 {
            Self(Repr::Algebraic(generator, coordinates))
        } else {
            coordinates.pop().unwrap_or_default().into_number()
        }
    }

    /// The generator of the number's field, unless it is rational.
    pub(crate) fn irrational(&self) -> Option<Irrational> {
        match self.0 {
            Repr::Rational(_) => None,
            Repr::Algebraic(generator, _) => Some(generator),
        }
    }

    /// The coordinates in the powers of the generator; there is at least one.
    pub(crate) fn coordinates(&self) -> &[Rational] {
        match &self.0 {
            Repr::Rational(value) => std::slice::from_ref(value),
            Repr::Algebraic(_, coordinates) => coordinates,
        }
    }

    pub(crate) fn as_rational(&self) -> Option<&Rational> {
        self.irrational().is_none().then(|| &self.coordinates()[0])
    }

    /// The size of the largest numerator or denominator.
    pub(crate) fn bits(&self) -> u64 {
        let bits = |c: &Rational| {
            c.numerator_ref().significant_bits().max(c.denominator_ref().significant_bits())
        };
        self.coordinates().iter().map(bits).max().unwrap_or(0)
    }

    /// Whether arithmetic between the two numbers is defined.
    pub fn is_compatible(&self, other: &Self) -> bool {
        self.irrational().zip(other.irrational()).is_none_or(|(a, b)| a == b)
    }

    /// The number as a fraction, if it is rational.
    pub fn to_rational(&self) -> Option<BigRational> {
        self.as_rational().map(export_rational)
    }

    /// `(a, b, d)` with `self = a + b·√d`, if the number has that form. A rational has d = 1.
    pub fn to_quadratic(&self) -> Option<(BigRational, BigRational, u64)> {
        match &self.0 {
            Repr::Rational(a) => Some((export_rational(a), BigRational::zero(), 1)),
            Repr::Algebraic(Irrational::Sqrt(d), c) => {
                Some((export_rational(&c[0]), export_rational(&c[1]), *d))
            }
            Repr::Algebraic(Irrational::Cosine(_), _) => None,
        }
    }

    /// An approximation.
    pub fn to_f64(&self) -> f64 {
        let theta = self.irrational().map_or(0.0, Irrational::to_f64);
        let round = |c| f64::rounding_from(c, RoundingMode::Nearest).0;
        self.coordinates().iter().rev().fold(0.0, |value, c| value * theta + round(c))
    }

    fn combined(&self, other: &Self, subtract: bool) -> Self {
        let coordinates = combine(self.coordinates(), other.coordinates(), subtract);
        Self::in_field(self.common_field(other), coordinates)
    }

    /// The common field of two numbers that are not both rational.
    fn common_field(&self, other: &Self) -> Irrational {
        assert!(self.is_compatible(other), "{self} and {other} lie in different fields");
        self.irrational().or(other.irrational()).expect("one operand is irrational")
    }
}

/// Conversion from the internal big-number types, which stay out of the public API.
pub(crate) trait IntoNumber {
    fn into_number(self) -> Number;
}

impl<T: Into<Rational>> IntoNumber for T {
    fn into_number(self) -> Number {
        Number(Repr::Rational(self.into()))
    }
}

pub(crate) fn export_natural(value: &Natural) -> BigUint {
    BigUint::new(value.limbs().flat_map(|limb| [limb as u32, (limb >> 32) as u32]).collect())
}

fn export_rational(value: &Rational) -> BigRational {
    let sign = if *value < 0u32 { Sign::Minus } else { Sign::Plus };
    let numerator = BigInt::from_biguint(sign, export_natural(value.numerator_ref()));
    BigRational::new_raw(numerator, export_natural(value.denominator_ref()).into())
}

fn import_integer(value: &BigInt) -> Integer {
    let (sign, limbs) = value.to_u64_digits();
    Integer::from_sign_and_abs(sign != Sign::Minus, Natural::from_owned_limbs_asc(limbs))
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        value.into_number()
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        import_integer(&value).into_number()
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        Rational::from_integers(import_integer(value.numer()), import_integer(value.denom()))
            .into_number()
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a + b).into_number(),
            _ => self.combined(other, false),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a - b).into_number(),
            _ => self.combined(other, true),
        }
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a * b).into_number(),
            (Repr::Rational(scale), Repr::Algebraic(field, c))
            | (Repr::Algebraic(field, c), Repr::Rational(scale)) => {
                Number::in_field(*field, c.iter().map(|c| c * scale).collect())
            }
            (Repr::Algebraic(_, a), Repr::Algebraic(_, b)) => {
                let field = self.common_field(other);
                Number::in_field(field, field.multiply(a, b))
            }
        }
    }
}

impl Div for &Number {
    type Output = Number;

    fn div(self, other: Self) -> Number {
        Mul::mul(self, &Numbers.inverse(other).expect("division by zero"))
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        &Number::zero() - self
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

macro_rules! owned_operators {
    ($($operator:ident $method:ident $(, $assigning:ident $assign:ident)?;)*) => {$(
        impl $operator for Number {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                (&self).$method(&other)
            }
        }

        impl $operator<&Number> for Number {
            type Output = Self;

            fn $method(self, other: &Self) -> Self {
                (&self).$method(other)
            }
        }

        $(impl $assigning for Number {
            fn $assign(&mut self, other: Self) {
                *self = (&*self).$method(&other);
            }
        })?
    )*};
}

owned_operators! {
    Add add, AddAssign add_assign;
    Sub sub, SubAssign sub_assign;
    Mul mul, MulAssign mul_assign;
    Div div;
}

impl Zero for Number {
    fn zero() -> Self {
        Rational::ZERO.into_number()
    }

    fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(|value| *value == 0u32)
    }
}

impl One for Number {
    fn one() -> Self {
        Rational::ONE.into_number()
    }
}

/// Writes `-3/7` or `1/2+3/2*sqrt(5)`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (generator, coordinates) = match &self.0 {
            Repr::Rational(value) => return write!(f, "{value}"),
            Repr::Algebraic(generator, coordinates) => (generator, coordinates),
        };
        let terms = coordinates.iter().enumerate().filter(|(_, c)| **c != 0u32);
        for (position, (power, c)) in terms.enumerate() {
            if position > 0 && *c > 0u32 {
                f.write_str("+")?;
            }
            match power {
                0 => write!(f, "{c}")?,
                _ if *c == 1 => write!(f, "{generator}")?,
                _ if *c == -1 => write!(f, "-{generator}")?,
                _ => write!(f, "{c}*{generator}")?,
            }
            if power > 1 {
                write!(f, "^{power}")?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The exact numbers as a field. All operands must be compatible.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Numbers;

impl Ring for Numbers {
    type Element = Number;

    fn integer(&self, value: i64) -> Number {
        value.into()
    }

    fn number(&self, value: &Number) -> Option<Number> {
        Some(value.clone())
    }

    fn add(&self, a: &Number, b: &Number) -> Number {
        a + b
    }

    fn sub(&self, a: &Number, b: &Number) -> Number {
        a - b
    }

    fn mul(&self, a: &Number, b: &Number) -> Number {
        a * b
    }
}

impl Field for Numbers {
    fn is_zero(&self, a: &Number) -> bool {
        a.is_zero()
    }

    fn inverse(&self, a: &Number) -> Option<Number> {
        match &a.0 {
            _ if a.is_zero() => None,
            Repr::Rational(value) => Some(value.reciprocal().into_number()),
            Repr::Algebraic(field, coordinates) => {
                Some(Number::in_field(*field, field.invert(coordinates)))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::ring::check_axioms;
    use super::*;

    #[test]
    fn each_field_satisfies_the_axioms() {
        for theta in
            [Number::from(7), Number::sqrt(20), Number::cos_pi(1, 14), Number::cos_pi(5, 9)]
        {
            let samples =
                [Number::from(-2), &theta + &Number::from(1), &theta * &theta - &theta, theta];
            check_axioms(&Numbers, &samples, |a, b| a == b);
            assert!(samples.iter().all(|a| a * &Numbers.inverse(a).unwrap() == Number::one()));
        }
    }

    #[test]
    fn cosines_have_their_values() {
        for k in 1..=24 {
            assert_eq!(Number::cos_pi(k, k), Number::from(-1));
            let expected = (3.0 * std::f64::consts::PI / f64::from(k)).cos();
            assert!((Number::cos_pi(3, k).to_f64() - expected).abs() < 1e-9);
        }
    }

    #[test]
    fn fractions_survive_the_public_types() {
        let fraction = BigRational::new(-BigInt::from(7).pow(50), BigInt::from(2).pow(70));
        assert_eq!(Number::from(fraction.clone()).to_rational(), Some(fraction));
        assert_eq!((Number::from(1) - Number::sqrt(12)).to_string(), "1-2*sqrt(3)");
    }
}

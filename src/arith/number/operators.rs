//! Arithmetic on exact numbers, and their ring.

use std::borrow::Cow;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use malachite_base::num::arithmetic::traits::Reciprocal;
use malachite_base::num::basic::traits::{One as _, Zero as _};
use malachite_nz::integer::Integer;
use malachite_q::Rational;
use num_traits::{One, Zero};

use super::cosine::combine;
use super::{IntoNumber, Irrational, Number, Repr, joined};
use crate::arith::ring::{Field, Ring};

impl Number {
    fn combined(&self, other: &Self, subtract: bool) -> Self {
        let (field, [a, b]) = self.aligned(other);
        Self::in_field(field, combine(a.coordinates(), b.coordinates(), subtract))
    }

    /// Two numbers that are not both rational, with coordinates in one field.
    fn aligned<'a>(&'a self, other: &'a Self) -> (Irrational, [Cow<'a, Self>; 2]) {
        let field = joined([self, other].into_iter().filter_map(Self::irrational));
        let field = field.expect("one operand is irrational");
        (field, [self, other].map(|x| x.lifted(field).expect("the field holds both")))
    }
}

/// Integers skip the gcds that malachite would take.
fn rational_sum(a: &Rational, b: &Rational, subtract: bool) -> Number {
    if *a.denominator_ref() != 1u32 || *b.denominator_ref() != 1u32 {
        return if subtract { a - b } else { a + b }.into_number();
    }
    let (is_positive, sizes) = (*a >= 0u32, (a.numerator_ref(), b.numerator_ref()));
    match is_positive == ((*b >= 0u32) != subtract) {
        true => Integer::from_sign_and_abs(is_positive, sizes.0 + sizes.1),
        false if sizes.0 >= sizes.1 => Integer::from_sign_and_abs(is_positive, sizes.0 - sizes.1),
        false => Integer::from_sign_and_abs(!is_positive, sizes.1 - sizes.0),
    }
    .into_number()
}

fn rational_product(a: &Rational, b: &Rational) -> Number {
    if *a.denominator_ref() != 1u32 || *b.denominator_ref() != 1u32 {
        return (a * b).into_number();
    }
    let size = a.numerator_ref() * b.numerator_ref();
    Integer::from_sign_and_abs((*a >= 0u32) == (*b >= 0u32), size).into_number()
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => rational_sum(a, b, false),
            _ => self.combined(other, false),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => rational_sum(a, b, true),
            _ => self.combined(other, true),
        }
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => rational_product(a, b),
            (Repr::Rational(scale), Repr::Algebraic(field, c))
            | (Repr::Algebraic(field, c), Repr::Rational(scale)) => {
                Number::in_field(*field, c.iter().map(|c| c * scale).collect())
            }
            (Repr::Algebraic(..), Repr::Algebraic(..)) => {
                let (field, [a, b]) = self.aligned(other);
                field.multiply(a.coordinates(), b.coordinates())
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
            Repr::Algebraic(field, coordinates) => Some(field.invert(coordinates)),
        }
    }
}

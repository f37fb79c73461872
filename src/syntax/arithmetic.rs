//! The operations of expressions, with the checks that a [`Builder`] leaves to its caller.

use malachite_base::num::arithmetic::traits::Pow;
use malachite_nz::natural::Natural;
use malachite_q::Rational;
use num_traits::Zero;

use super::limits;
use crate::arith::{Field, IntoNumber, Irrational, Number, Numbers, PrimeField, Ring};
use crate::error::{Error, Result};
use crate::program::{Builder, Node};

/// The value of a subexpression. Small integers, the usual coefficients, need no table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subexpression {
    Integer(i64),
    Constant(Node),
    Polynomial(Node),
}

/// Builds a program from untrusted text. Errors carry no place.
pub(crate) struct Operations {
    pub builder: Builder,
    /// The one square root that the constants may use.
    pub irrational: Option<Irrational>,
    field: Option<PrimeField>,
    bits_left: u64,
}

/// Constants up to this size cost about as much as their text.
const SHORT_BITS: u64 = 2048;

impl Operations {
    pub fn new(text_length: usize, field: Option<PrimeField>) -> Self {
        let bits_left = limits::total_bits(text_length);
        Self { builder: Builder::new(), irrational: None, field, bits_left }
    }

    pub fn node(&self, value: Subexpression) -> Node {
        match value {
            Subexpression::Integer(value) => self.builder.integer(value),
            Subexpression::Constant(node) | Subexpression::Polynomial(node) => node,
        }
    }

    /// The value of a node of the builder.
    pub fn value(&self, node: Node) -> Subexpression {
        self.builder.as_constant(node).map_or(Subexpression::Polynomial(node), |c| self.store(&c))
    }

    fn number(&self, value: Subexpression) -> Option<Number> {
        match value {
            Subexpression::Integer(value) => Some(value.into()),
            Subexpression::Constant(node) => self.builder.as_constant(node),
            Subexpression::Polynomial(_) => None,
        }
    }

    fn store(&self, number: &Number) -> Subexpression {
        match number.as_rational().map(i64::try_from) {
            Some(Ok(small)) => Subexpression::Integer(small),
            _ => Subexpression::Constant(self.builder.constant(number)),
        }
    }

    /// Charges the work on a constant to the limits.
    fn spend(&mut self, bits: u64) -> Result<()> {
        if bits > limits::BITS {
            return Err(limits::constant_too_large());
        }
        if bits > SHORT_BITS {
            self.bits_left = self.bits_left.checked_sub(bits).ok_or_else(|| {
                Error::limit("the constants computed so far pass the limit on their total size")
            })?;
        }
        Ok(())
    }

    fn constant(&mut self, number: &Number) -> Result<Subexpression> {
        self.spend(number.bits())?;
        match self.field {
            Some(field) if field.number(number).is_none() => Err(Error::input(format!(
                "this divides by a multiple of {}, which is zero in the field",
                field.modulus()
            ))),
            _ => Ok(self.store(number)),
        }
    }

    pub fn literal(&mut self, text: &str) -> Result<Subexpression> {
        let value = parse_decimal(text, limits::DIGITS).ok_or_else(limits::constant_too_large)?;
        self.constant(&value.into_number())
    }

    #[inline]
    pub fn multiply(&mut self, a: Subexpression, b: Subexpression) -> Result<Subexpression> {
        match (a, b) {
            (Subexpression::Integer(1), other) | (other, Subexpression::Integer(1)) => Ok(other),
            (Subexpression::Integer(0), _) | (_, Subexpression::Integer(0)) => {
                Ok(Subexpression::Integer(0))
            }
            (Subexpression::Polynomial(node), other) | (other, Subexpression::Polynomial(node)) => {
                Ok(Subexpression::Polynomial(self.builder.mul(&node, &self.node(other))))
            }
            _ => {
                let [a, b] = [a, b].map(|value| self.number(value).expect("both are constants"));
                self.spend(a.bits().min(b.bits()))?;
                self.constant(&(a * b))
            }
        }
    }

    pub fn invert(&mut self, value: Subexpression) -> Result<Subexpression> {
        let number = self.number(value).ok_or_else(|| {
            Error::input(
                "a variable in a denominator: multiply the equation by it, or put a new \
                 variable t in place of 1/d and add the equation t*d = 1",
            )
        })?;
        self.constant(&Numbers.inverse(&number).ok_or_else(|| Error::input("division by zero"))?)
    }

    /// The sum of the terms, each negated if its flag is set.
    pub fn sum(&mut self, terms: &[(Subexpression, bool)]) -> Result<Subexpression> {
        if let [(only, false)] = terms {
            return Ok(*only);
        }
        let (mut constant, mut nodes) = (Number::zero(), Vec::with_capacity(terms.len()));
        for &(term, negated) in terms {
            if let Subexpression::Polynomial(node) = term {
                nodes.push((node, negated));
            } else if let Some(number) = self.number(term) {
                self.spend(number.bits())?;
                constant = if negated { constant - number } else { constant + number };
                self.spend(constant.bits())?;
            }
        }
        let constant = self.store(&constant);
        if nodes.is_empty() {
            return Ok(constant);
        }
        nodes.push((self.node(constant), false));
        Ok(Subexpression::Polynomial(
            self.builder.signed_sum(nodes.iter().map(|(n, sign)| (n, *sign))),
        ))
    }

    #[inline]
    pub fn power(&mut self, base: Subexpression, exponent: Subexpression) -> Result<Subexpression> {
        match (base, exponent) {
            (Subexpression::Polynomial(node), Subexpression::Integer(e))
                if (1..=limits::DEGREE as i64).contains(&e) =>
            {
                Ok(Subexpression::Polynomial(self.builder.pow(&node, e as u64)))
            }
            _ => self.unusual_power(base, exponent),
        }
    }

    fn unusual_power(
        &mut self,
        mut base: Subexpression,
        exponent: Subexpression,
    ) -> Result<Subexpression> {
        let exponent = self.number(exponent).ok_or_else(|| {
            Error::input("a variable in an exponent: only polynomials can be solved")
        })?;
        let exponent = exponent.as_rational().filter(|e| *e.denominator_ref() <= 2u32);
        let exponent = exponent.ok_or_else(|| {
            Error::input("an exponent must be an integer; the only root allowed is `sqrt(d)`")
        })?;
        if *exponent.denominator_ref() == 2u32 {
            base = self.square_root(base)?;
        }
        if *exponent < 0u32 {
            base = self.invert(base)?;
        }
        let exponent = u64::try_from(exponent.numerator_ref()).unwrap_or(u64::MAX);
        let Some(base) = self.number(base) else {
            return (exponent == 0)
                .then_some(Subexpression::Integer(1))
                .ok_or_else(limits::degree_too_large);
        };
        if exponent == u64::MAX {
            return Err(limits::constant_too_large());
        }
        // Square and multiply, so that the limit is met before the work grows.
        let mut power = Number::from(1);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = &power * &power;
            if exponent >> bit & 1 == 1 {
                power = power * &base;
            }
            self.spend(power.bits())?;
        }
        self.constant(&power)
    }

    pub fn square_root(&mut self, value: Subexpression) -> Result<Subexpression> {
        let number = self.number(value).ok_or_else(|| {
            Error::input(
                "a variable under a root: put a new variable r in place of sqrt(a) and add the \
                 equation r^2 = a",
            )
        })?;
        let rational = number
            .as_rational()
            .ok_or_else(|| Error::input("only rational numbers may stand under a root"))?;
        if *rational < 0u32 {
            return Err(Error::input("complex coefficients are not supported"));
        }
        let radicand = u64::try_from(&(rational.numerator_ref() * rational.denominator_ref()))
            .map_err(|_| Error::limit("a number under a root passes the limit of 2^64"))?;
        let root = Number::sqrt(radicand) / rational.to_denominator().into_number();
        if let Some(new) = root.irrational() {
            let known = *self.irrational.get_or_insert(new);
            if known != new {
                return Err(Error::input(format!(
                    "{new} cannot be mixed with {known}: put a new variable r in its place and \
                     add an equation for r^2"
                )));
            }
            if let Some(field) = self.field.filter(|field| field.image(new).is_none()) {
                return Err(Error::input(format!(
                    "{new} does not exist modulo {}",
                    field.modulus()
                )));
            }
        }
        self.constant(&root)
    }
}

/// The exact value of an unsigned literal such as `12`, `.5` or `1.25E+01`; `None` if it is
/// malformed, or its digits or its power of ten pass `max_digits`.
fn parse_decimal(text: &str, max_digits: u64) -> Option<Rational> {
    let (mantissa, exponent) = text.split_once(['e', 'E', '*']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent: i32 = exponent.trim_start_matches('^').replace('−', "-").parse().ok()?;
    let digits = [whole, fraction].concat();
    let fits = (digits.len() as u64).max(exponent.unsigned_abs().into()) <= max_digits;
    if !fits || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let scale = Rational::from(10).pow(i64::from(exponent) - fraction.len() as i64);
    Some(Rational::from(digits.parse::<Natural>().ok()?) * scale)
}

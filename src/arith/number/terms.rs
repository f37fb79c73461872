//! Exact numbers as sums of products of roots, for printing.

use std::fmt;

use malachite_base::num::arithmetic::traits::{Abs, Gcd};
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::{IntoNumber, Irrational, Number};

/// An irrational factor of a term.
pub(crate) enum Surd {
    I,
    Sqrt(Number),
    /// radicand^(power/index).
    Root {
        radicand: Number,
        power: usize,
        index: u32,
    },
    /// (2·cos(π/k))^power.
    Cosine {
        k: u32,
        power: usize,
    },
}

impl Number {
    /// The number as a sum, with the caller's way to write its fractions and irrational factors.
    pub(crate) fn written(
        &self,
        times: &str,
        fraction: &dyn Fn(&Rational) -> String,
        factor: &dyn Fn(&Surd) -> String,
    ) -> String {
        let Some(field) = self.irrational() else { return fraction(&self.coordinates()[0]) };
        let mut text = String::new();
        for (position, c) in self.coordinates().iter().enumerate().filter(|(_, c)| **c != 0u32) {
            let (scale, surds) = basis_element(field, position);
            let size = c.abs() * Rational::from(scale);
            let leading = (size != 1u32 || surds.is_empty()).then(|| fraction(&size));
            let factors = Vec::from_iter(leading.into_iter().chain(surds.iter().map(factor)));
            text += if *c < 0u32 {
                "-"
            } else if text.is_empty() {
                ""
            } else {
                "+"
            };
            text += &factors.join(times);
        }
        text
    }
}

/// An integer and irrational factors, among which the square roots of integers have become one.
fn basis_element(field: Irrational, position: usize) -> (Natural, Vec<Surd>) {
    let (mut scale, mut square) = (Natural::from(1u32), Natural::from(1u32));
    let (mut surds, mut has_i) = (Vec::new(), false);
    for level in field.levels() {
        let power = position % level.degree() / level.stride();
        match (level, level.as_root()) {
            _ if power == 0 => {}
            _ if level.is_i() => has_i = true,
            (_, Some((2, radicand))) => match radicand.as_rational() {
                Some(integer) => {
                    let common = (&square).gcd(integer.numerator_ref());
                    square = square / &common * integer.numerator_ref() / &common;
                    scale *= common;
                }
                None => surds.push(Surd::Sqrt(radicand)),
            },
            (_, Some((index, radicand))) => surds.push(Surd::Root { radicand, power, index }),
            (Irrational::Cosine(k), _) => surds.push(Surd::Cosine { k, power }),
            (_, None) => unreachable!("every other generator is a root"),
        }
    }
    let square = (square != 1u32).then(|| Surd::Sqrt(square.into_number()));
    (scale, square.into_iter().chain(surds).chain(has_i.then_some(Surd::I)).collect())
}

/// Writes the syntax of system files.
impl fmt::Display for Surd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::I => f.write_str("I"),
            Self::Sqrt(radicand) => write!(f, "sqrt({radicand})"),
            Self::Root { radicand, power, index } => match radicand.irrational() {
                None => write!(f, "{radicand}^({power}/{index})"),
                Some(_) => write!(f, "({radicand})^({power}/{index})"),
            },
            Self::Cosine { k, power: 1 } => write!(f, "(2*cos(pi/{k}))"),
            Self::Cosine { k, power } => write!(f, "(2*cos(pi/{k}))^{power}"),
        }
    }
}

/// Writes `-3/7`, `1/2+3/2*sqrt(5)` or `2^(1/3)-sqrt(3)*I`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_rational() {
            Some(value) => write!(f, "{value}"),
            None => f.write_str(&self.written("*", &Rational::to_string, &Surd::to_string)),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Writes the generators.
impl fmt::Display for Irrational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let generators = self.levels().into_iter().map(|level| level.generator().to_string());
        f.write_str(&Vec::from_iter(generators).join(", "))
    }
}

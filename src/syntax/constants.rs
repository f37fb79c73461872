//! Irrational constants and waves: roots, the imaginary unit, and cosines of angles.

use malachite_base::num::arithmetic::traits::Mod;
use malachite_base::num::factorization::traits::Factor;
use malachite_nz::integer::Integer;
use malachite_q::Rational;
use num_traits::Zero;

use super::arithmetic::{Operations, Subexpression};
use super::limits;
use crate::arith::{Irrational, Number, Ring};
use crate::error::{Error, Result};
use crate::numeric::sign;
use crate::program::{Atom, Harmonic, Wave};

/// An integer combination of variables plus a rational multiple of π.
pub(crate) struct LinearAngle {
    pub harmonic: Harmonic,
    pub half_turns: Rational,
}

impl Operations {
    /// Widens the field of the text to hold a number, and gives the number in that field.
    pub(super) fn adopt(&mut self, number: &Number) -> Result<Number> {
        let Some(own) = number.irrational() else { return Ok(number.clone()) };
        let mut field = self.irrational().map_or(Ok(own), |known| known.join(own))?;
        if Some(field) != self.irrational() {
            field = self.fields.iter().try_fold(field, |field, earlier| field.join(*earlier))?;
            self.fields.push(field);
        }
        if let Some(prime) = self.field.filter(|prime| prime.embedding(field).is_none()) {
            let (generator, prime) = (field.generator(), prime.modulus());
            return Err(Error::input(format!("{generator} does not exist modulo {prime}")));
        }
        Ok(self.in_field(number))
    }

    pub fn imaginary_unit(&mut self) -> Result<Subexpression> {
        let unit = self.adopt(&Number::i())?;
        self.constant(&unit)
    }

    /// The principal root. That of a negative number other than −1 must be a square root.
    pub fn root(&mut self, value: Subexpression, index: u64) -> Result<Subexpression> {
        let number = self.number(value).ok_or_else(|| {
            Error::input(
                "a variable or `pi` under a root: put a new variable r in place of sqrt(a) and \
                 add the equation r^2 = a",
            )
        })?;
        let root = if number.is_zero() {
            number
        } else if number.is_real() && sign(&number).is_gt() {
            self.positive_root(&number, index)?
        } else if index == 2 {
            self.complex_square_root(&number)?
        } else if number == Number::from(-1) {
            self.turn(Wave::Exp, &Rational::from_unsigneds(1, index))?
        } else {
            return Err(Error::input(
                "which root is meant? Take that of a positive number, times `-1` or `exp(I*pi/3)` \
                 and its like",
            ));
        };
        self.constant(&root)
    }

    fn positive_root(&mut self, number: &Number, index: u64) -> Result<Number> {
        let mut root = number.clone();
        for (prime, exponent) in index.factor() {
            for _ in 0..exponent {
                let prime =
                    u32::try_from(prime).ok().filter(|&prime| u64::from(prime) < limits::DEGREE);
                let next =
                    root.root(prime.ok_or_else(limits::degree_too_large)?, self.irrational())?;
                root = self.adopt(&next)?;
            }
        }
        Ok(root)
    }

    /// For a number off the positive axis. With x = √((|z| + re z)/2), the root is x + i·im z/(2x).
    fn complex_square_root(&mut self, z: &Number) -> Result<Number> {
        if z.is_real() {
            let size = self.positive_root(&-z, 2)?;
            return Ok(self.adopt(&Number::i())? * self.in_field(&size));
        }
        let size = self.positive_root(&(z * &z.conjugate()), 2)?;
        let re = self.in_field(&((z + &z.conjugate()) / Number::from(2)));
        let x = self.positive_root(&((size + &re) / Number::from(2)), 2)?;
        Ok(self.in_field(&(self.in_field(z) - self.in_field(&re))) / (&x + &x) + x)
    }

    /// The wave at a rational multiple of π.
    fn turn(&mut self, wave: Wave, half_turns: &Rational) -> Result<Number> {
        match wave {
            Wave::Cos => {
                let k = u64::try_from(half_turns.denominator_ref()).unwrap_or(u64::MAX);
                Irrational::of_cosine(k)?;
                let j = Integer::from(half_turns.numerator_ref()).mod_op(Integer::from(2 * k));
                self.adopt(&Number::cos_pi(u32::try_from(&j).expect("it is below 2k"), k as u32))
            }
            Wave::Sin => self.turn(Wave::Cos, &(Rational::from_signeds(1, 2) - half_turns)),
            Wave::Exp => {
                let parts = [self.turn(Wave::Cos, half_turns)?, self.turn(Wave::Sin, half_turns)?];
                let unit = if parts[1].is_zero() { 0.into() } else { self.adopt(&Number::i())? };
                Ok(self.in_field(&parts[0]) + self.in_field(&parts[1]) * unit)
            }
        }
    }

    /// The value as `scale` times a phase, if it is one.
    pub fn phase(&self, value: Subexpression, scale: &Number) -> Option<LinearAngle> {
        let (constant, terms) =
            self.builder.steps.as_linear(self.node(value), self.irrational())?;
        let mut phase = LinearAngle { harmonic: Vec::new(), half_turns: 0.into() };
        for (input, coefficient) in terms {
            let coefficient = coefficient / scale;
            match self.builder.atom(input) {
                Atom::Pi => phase.half_turns = coefficient.as_rational()?.clone(),
                Atom::Variable(variable) => {
                    phase
                        .harmonic
                        .push((variable, i64::try_from(coefficient.as_rational()?).ok()?));
                }
                _ => return None,
            }
        }
        constant.is_zero().then_some(phase)
    }

    /// cos(argument), sin(argument) or exp(argument).
    pub fn wave(&mut self, wave: Wave, argument: Subexpression) -> Result<Subexpression> {
        let scale = if wave == Wave::Exp { self.adopt(&Number::i())? } else { 1.into() };
        let phase = self.phase(argument, &scale).ok_or_else(|| {
            let what =
                if wave == Wave::Exp { "an exponent must be I times" } else { "an angle must be" };
            Error::input(format!(
                "{what} an integer combination of variables plus a rational multiple of pi, such \
                 as `2*a - b + pi/3`. For `a/2`, make that the variable; for the value at another \
                 number, write a decimal"
            ))
        })?;
        self.wave_at(wave, phase)
    }

    pub fn wave_at(
        &mut self,
        wave: Wave,
        LinearAngle { harmonic, half_turns }: LinearAngle,
    ) -> Result<Subexpression> {
        if harmonic.is_empty() {
            let value = self.turn(wave, &half_turns)?;
            return self.constant(&value);
        } else if harmonic.iter().any(|term| term.1.unsigned_abs() > limits::DEGREE) {
            return Err(limits::degree_too_large());
        }
        self.allow_formulas("a variable in a sine or cosine")?;
        // The addition theorems, as (wave of the harmonic, wave of the shift, negated).
        let terms: &[_] = match wave {
            Wave::Cos => &[(Wave::Cos, Wave::Cos, false), (Wave::Sin, Wave::Sin, true)],
            Wave::Sin => &[(Wave::Sin, Wave::Cos, false), (Wave::Cos, Wave::Sin, false)],
            Wave::Exp => &[(Wave::Exp, Wave::Exp, false)],
        };
        let mut products = Vec::new();
        for &(own, of_shift, negated) in terms {
            let factor = self.turn(of_shift, &half_turns)?;
            if !factor.is_zero() {
                let steps = &self.builder.steps;
                let node =
                    steps.mul(&steps.constant(&factor), &self.builder.wave(own, harmonic.clone()));
                products.push((Subexpression::Polynomial(node), negated));
            }
        }
        self.sum(&products)
    }
}

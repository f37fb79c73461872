//! Linear congruences modulo 1 with integer coefficients, in Hermite's normal form.
//!
//! Their unknowns are the angles of the roots of unity that scale the variables, in full turns.

use malachite_base::num::arithmetic::traits::{DivMod, Floor};
use malachite_base::num::basic::traits::Zero;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

/// Σ coefficients_i·θ_i ≡ value.
#[derive(Clone)]
pub(super) struct Congruence {
    pub coefficients: Vec<Integer>,
    pub value: Rational,
}

impl Congruence {
    fn at(&self, angles: &[Rational]) -> Rational {
        self.coefficients.iter().zip(angles).map(|(c, angle)| Rational::from(c) * angle).sum()
    }

    /// Reduces this coefficient modulo that of another congruence.
    fn reduce(&mut self, by: &Self, column: usize) {
        if self.coefficients[column] == 0 {
            return;
        }
        let quotient = (&self.coefficients[column]).div_mod(&by.coefficients[column]).0;
        for (own, other) in self.coefficients.iter_mut().zip(&by.coefficients).skip(column) {
            *own -= &quotient * other;
        }
        self.value = fractional(&self.value - Rational::from(quotient) * &by.value);
    }
}

pub(super) fn fractional(value: Rational) -> Rational {
    &value - Rational::from((&value).floor())
}

/// For each unknown, the congruence that starts with it, if any.
#[derive(Clone)]
pub(super) struct Congruences(Vec<Option<Congruence>>);

impl Congruences {
    pub fn new(unknowns: usize) -> Self {
        Self(vec![None; unknowns])
    }

    /// Tells whether its coefficients are no combination of those before. If they are, its value is
    /// not checked.
    pub fn insert(&mut self, mut new: Congruence) -> bool {
        let mut is_new = false;
        for (column, slot) in self.0.iter_mut().enumerate() {
            while new.coefficients[column] != 0 {
                let Some(known) = slot else {
                    *slot = Some(new);
                    self.tidy();
                    return true;
                };
                new.reduce(known, column);
                if new.coefficients[column] != 0 {
                    std::mem::swap(known, &mut new);
                    is_new = true;
                }
            }
        }
        if is_new {
            self.tidy();
        }
        is_new
    }

    /// The number of solutions for each unknown, given the later ones; `None` if there is a continuum.
    pub fn choices(&self) -> Option<Vec<Integer>> {
        let pivot =
            |(i, own): (usize, &Option<Congruence>)| Some(own.as_ref()?.coefficients[i].clone());
        self.0.iter().enumerate().map(pivot).collect()
    }

    /// One solution, after a full turn is added to the value of the congruence `turned`. With zero
    /// values, those turns generate all solutions.
    pub fn solution(&self, turned: Option<usize>) -> Vec<Rational> {
        let mut angles = vec![Rational::ZERO; self.0.len()];
        for (i, own) in self.0.iter().enumerate().rev() {
            let Some(own) = own else { continue };
            let rest = fractional(&own.value - own.at(&angles))
                + Rational::from(u8::from(turned == Some(i)));
            angles[i] = rest / Rational::from(&own.coefficients[i]);
        }
        angles.into_iter().map(fractional).collect()
    }

    pub fn are_met_by(&self, angles: &[Rational]) -> bool {
        self.0.iter().flatten().all(|own| fractional(own.at(angles)) == own.value)
    }

    /// Makes each pivot positive, and the entries above it smaller.
    fn tidy(&mut self) {
        for column in 0..self.0.len() {
            let (above, [Some(own), ..]) = self.0.split_at_mut(column) else { continue };
            if own.coefficients[column] < 0 {
                own.coefficients.iter_mut().for_each(|c| *c = -&*c);
                own.value = fractional(-&own.value);
            }
            above.iter_mut().flatten().for_each(|other| other.reduce(own, column));
        }
    }
}

//! The simple real extensions Q(θ) of the rationals, as coefficient vectors in the powers of θ.

use std::fmt;

use malachite_base::num::basic::traits::{One, Zero};
use malachite_q::Rational;

use crate::error::{Error, Result};

/// The generator θ of a number field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Irrational {
    /// √d for a square-free d > 1.
    Sqrt(u64),
    /// 2·cos(π/k), of degree above 2. Only the matrices of dihedral groups need it.
    Cosine(u32),
}

/// Fails if the irrationals are not all the same.
pub(crate) fn common_field(irrationals: impl IntoIterator<Item = Irrational>) -> Result<()> {
    let mut irrationals = irrationals.into_iter();
    let first = irrationals.next();
    match first.zip(irrationals.find(|other| Some(*other) != first)) {
        Some((a, b)) => Err(Error::input(format!("exact numbers cannot mix {a} and {b}"))),
        None => Ok(()),
    }
}

impl Irrational {
    /// The monic minimal polynomial, constant term first.
    pub fn minimal_polynomial(self) -> Vec<Rational> {
        match self {
            Self::Sqrt(d) => vec![-Rational::from(d), Rational::ZERO, Rational::ONE],
            Self::Cosine(k) => fold_palindrome(cyclotomic(2 * k as usize)),
        }
    }

    pub fn to_f64(self) -> f64 {
        match self {
            Self::Sqrt(d) => (d as f64).sqrt(),
            Self::Cosine(k) => 2.0 * (std::f64::consts::PI / f64::from(k)).cos(),
        }
    }

    pub(super) fn multiply(self, a: &[Rational], b: &[Rational]) -> Vec<Rational> {
        divide(product(a, b), &self.minimal_polynomial()).1
    }

    /// The inverse of a nonzero element, by the extended Euclidean algorithm.
    pub(super) fn invert(self, element: &[Rational]) -> Vec<Rational> {
        let (mut a, mut b) = (self.minimal_polynomial(), element.to_vec());
        let (mut u, mut v) = (Vec::new(), vec![Rational::ONE]);
        while b.len() > 1 {
            let (quotient, remainder) = divide(a, &b);
            let next = combine(&u, &product(&quotient, &v), true);
            (a, b, u, v) = (b, remainder, v, next);
        }
        v.into_iter().map(|c| c / &b[0]).collect()
    }
}

impl fmt::Display for Irrational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqrt(d) => write!(f, "sqrt({d})"),
            Self::Cosine(k) => write!(f, "(2*cos(pi/{k}))"),
        }
    }
}

/// `a - b` if `subtract`, else `a + b`.
pub(super) fn combine(a: &[Rational], b: &[Rational], subtract: bool) -> Vec<Rational> {
    let mut result = a.to_vec();
    result.resize(a.len().max(b.len()), Rational::ZERO);
    for (slot, term) in result.iter_mut().zip(b) {
        if subtract { *slot -= term } else { *slot += term }
    }
    trimmed(result)
}

pub(super) fn trimmed(mut coefficients: Vec<Rational>) -> Vec<Rational> {
    while coefficients.last().is_some_and(|c| *c == 0u32) {
        coefficients.pop();
    }
    coefficients
}

fn product(a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    let mut result = vec![Rational::ZERO; a.len() + b.len()];
    for (i, a) in a.iter().enumerate().filter(|(_, a)| **a != 0u32) {
        for (slot, b) in result[i..].iter_mut().zip(b).filter(|(_, b)| **b != 0u32) {
            *slot += a * b;
        }
    }
    trimmed(result)
}

/// Quotient and remainder.
fn divide(mut dividend: Vec<Rational>, divisor: &[Rational]) -> (Vec<Rational>, Vec<Rational>) {
    let degree = divisor.len() - 1;
    for top in (degree..dividend.len()).rev() {
        let (lower, upper) = dividend.split_at_mut(top);
        upper[0] /= &divisor[degree];
        for (slot, c) in lower[top - degree..].iter_mut().zip(divisor).filter(|(_, c)| **c != 0u32)
        {
            *slot -= c * &upper[0];
        }
    }
    let quotient = dividend.split_off(degree.min(dividend.len()));
    (quotient, trimmed(dividend))
}

/// Φ_n, from Φ_{mp}(x) = Φ_m(x^p) if the prime p divides m, and Φ_m(x^p) / Φ_m(x) if not.
fn cyclotomic(n: usize) -> Vec<Rational> {
    let Some(p) = (2..=n).find(|p| n.is_multiple_of(*p)) else {
        return vec![-Rational::ONE, Rational::ONE];
    };
    let smaller = cyclotomic(n / p);
    let mut stretched = vec![Rational::ZERO; (smaller.len() - 1) * p + 1];
    for (slot, c) in stretched.iter_mut().step_by(p).zip(&smaller) {
        slot.clone_from(c);
    }
    if (n / p).is_multiple_of(p) { stretched } else { divide(stretched, &smaller).0 }
}

/// The polynomial ψ with ψ(x + 1/x) = x^-d · φ(x), for a palindrome φ of degree 2d.
fn fold_palindrome(palindrome: Vec<Rational>) -> Vec<Rational> {
    let upper = &palindrome[palindrome.len() / 2..];
    let mut folded = vec![upper[0].clone()];
    let theta = [Rational::ZERO, Rational::ONE];
    let (mut previous, mut power_sum) = (vec![Rational::from(2)], theta.to_vec());
    for c in &upper[1..] {
        folded = combine(&folded, &product(std::slice::from_ref(c), &power_sum), false);
        let next = combine(&product(&theta, &power_sum), &previous, true);
        (previous, power_sum) = (power_sum, next);
    }
    folded
}

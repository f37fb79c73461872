//! Exact decisions at all the roots of q at once, modulo a prime.
//!
//! The polynomials modulo q are treated as a field. When a zero divisor turns up, q is split
//! there and the decision starts again on both factors.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use crate::arith::poly::{Poly, PolyRing, Quotient};
use crate::arith::{Field, Number, PrimeField, Ring};

/// The functions on some roots of q. Its answers mean nothing once it has met a zero divisor.
pub(super) struct Branch {
    polynomials: PolyRing,
    quotient: Quotient,
    factor: OnceCell<Poly>,
}

/// The monic factors of the square-free q on which `decide` is constant, with its answers.
///
/// `None` if it has no answer on some factor.
pub(super) fn split<T: Ord>(
    field: &PrimeField,
    q: &Poly,
    coordinates: &[Poly],
    decide: impl Fn(&Branch, &[Poly]) -> Option<T>,
) -> Option<Vec<(Poly, T)>> {
    let polynomials = PolyRing::new(*field);
    let mut classes: BTreeMap<T, Vec<Poly>> = BTreeMap::new();
    let mut pending = vec![q.clone()];
    while let Some(modulus) = pending.pop_if(|modulus| modulus.degree() > 0) {
        let quotient = Quotient::new(*field, &modulus);
        let point: Vec<Poly> = coordinates.iter().map(|y| quotient.reduce(y)).collect();
        let mut branch = Branch { polynomials, quotient, factor: OnceCell::new() };
        let answer = decide(&branch, &point);
        match branch.factor.take() {
            Some(factor) => pending.extend([polynomials.div(&modulus, &factor), factor]),
            None => classes.entry(answer?).or_default().push(modulus),
        }
    }
    Some(
        classes
            .into_iter()
            .map(|(answer, factors)| (polynomials.product(factors), answer))
            .collect(),
    )
}

impl Ring for Branch {
    type Element = Poly;

    fn integer(&self, value: i64) -> Poly {
        self.quotient.integer(value)
    }

    fn number(&self, value: &Number) -> Option<Poly> {
        self.quotient.number(value)
    }

    fn add(&self, a: &Poly, b: &Poly) -> Poly {
        self.quotient.add(a, b)
    }

    fn sub(&self, a: &Poly, b: &Poly) -> Poly {
        self.quotient.sub(a, b)
    }

    fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        self.quotient.mul(a, b)
    }
}

impl Field for Branch {
    fn is_zero(&self, a: &Poly) -> bool {
        if a.is_zero() || self.factor.get().is_some() {
            return true;
        }
        let common = self.polynomials.gcd(self.quotient.modulus(), a);
        common.degree() > 0 && self.factor.set(common).is_ok()
    }

    fn inverse(&self, a: &Poly) -> Option<Poly> {
        self.quotient.inverse(a).or_else(|| {
            self.is_zero(a);
            None
        })
    }
}

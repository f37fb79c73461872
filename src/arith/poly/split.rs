//! Exact decisions at all the roots of q at once, modulo a prime.
//!
//! The polynomials modulo q are treated as a field. If an element that was taken to be nonzero
//! vanishes at some roots, q is split there and the decision starts again on both factors.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::quotient::Quotient;
use super::{Poly, PolyRing};
use crate::arith::number::Number;
use crate::arith::prime::PrimeField;
use crate::arith::ring::{Field, Ring};

/// The functions on some roots of q. Its answers mean nothing if it has met a zero divisor.
pub(crate) struct Branch {
    quotient: Quotient,
    /// The elements that were taken to vanish nowhere.
    assumed: RefCell<Vec<Poly>>,
}

/// The monic factors of the square-free q on which `decide` is constant, with its answers.
///
/// `None` if it has no answer on some factor.
pub(crate) fn split<T: Ord>(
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
        let branch = Branch { quotient, assumed: RefCell::default() };
        let answer = decide(&branch, &point);
        match branch.proper_factor(&polynomials) {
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

impl Branch {
    /// Where the first zero divisor vanishes. It takes one gcd to see that there is none.
    fn proper_factor(&self, polynomials: &PolyRing) -> Option<Poly> {
        let assumed = self.assumed.take();
        let vanishing = |a: &Poly| {
            Some(polynomials.gcd(self.quotient.modulus(), a)).filter(|factor| factor.degree() > 0)
        };
        vanishing(&assumed.iter().cloned().reduce(|a, b| self.mul(&a, &b))?)?;
        assumed.iter().find_map(vanishing)
    }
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

    fn dot(&self, a: &[Poly], b: &[Poly]) -> Poly {
        self.quotient.dot(a, b)
    }
}

impl Field for Branch {
    fn is_zero(&self, a: &Poly) -> bool {
        if a.degree() > 0 {
            self.assumed.borrow_mut().push(a.clone());
        }
        a.is_zero()
    }

    fn inverse(&self, a: &Poly) -> Option<Poly> {
        self.quotient.inverse(a).or_else(|| {
            self.is_zero(a);
            None
        })
    }
}

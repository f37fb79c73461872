//! Division with remainder.

use super::series::Series;
use super::{Poly, PolyRing};
use crate::arith::ring::{Field, Ring};

/// From this length of both quotient and divisor, Newton's iteration beats long division.
const NEWTON_LENGTH: usize = 400;

impl PolyRing {
    /// Quotient and remainder. The divisor must not be zero.
    pub fn div_rem(&self, a: &Poly, b: &Poly) -> (Poly, Poly) {
        let quotient = self.div(a, b);
        let remainder = self.sub_product(a.low(b.degree()), &quotient, b, b.degree());
        (quotient, remainder)
    }

    pub fn rem(&self, a: &Poly, b: &Poly) -> Poly {
        self.div_rem(a, b).1
    }

    /// The quotient alone. The divisor must not be zero.
    pub fn div(&self, a: &Poly, b: &Poly) -> Poly {
        let length = a.0.len().saturating_sub(b.degree());
        if length.min(b.degree()) >= NEWTON_LENGTH {
            return self.div_by_reciprocal(a, b, &self.reciprocal(b, length));
        }
        let field = &self.field;
        let scale = field.inverse(&b.leading()).expect("the divisor is not zero");
        let below_top: Vec<u64> = b.0.iter().rev().skip(1).take(length).copied().collect();
        let mut quotient = vec![0; length];
        for k in (0..length).rev() {
            let rest = field.sub(&a.0[k + b.degree()], &field.dot(&quotient[k + 1..], &below_top));
            quotient[k] = field.mul(&rest, &scale);
        }
        Poly(quotient)
    }

    /// The inverse of the reversal of a nonzero polynomial, modulo T^length.
    pub(super) fn reciprocal(&self, b: &Poly, length: usize) -> Poly {
        let inverse = Series::new(self.field, length).inverse(&b.reversed(b.0.len()));
        inverse.expect("a leading coefficient is not zero")
    }

    /// The quotient, given the divisor's reciprocal to the quotient's length.
    pub(super) fn div_by_reciprocal(&self, a: &Poly, b: &Poly, reciprocal: &Poly) -> Poly {
        let length = a.0.len().saturating_sub(b.degree());
        let top = a.shifted_down(b.degree()).reversed(length);
        self.mul_low(&top, reciprocal, length).reversed(length)
    }

    /// a − quotient·b, where a and the product are taken modulo T^length.
    pub(super) fn sub_product(&self, a: &[u64], quotient: &Poly, b: &Poly, length: usize) -> Poly {
        let field = &self.field;
        let mut result = a.to_vec();
        result.resize(length.min(a.len().max(quotient.0.len() + b.0.len())), 0);
        if let [low, high] = quotient.0[..] {
            // Nearly every step of Euclid's algorithm has a linear quotient.
            let (low, high) = (u128::from(field.neg(&low)), u128::from(field.neg(&high)));
            let mut previous = 0;
            for (slot, c) in result.iter_mut().zip(b.0.iter().map(|&c| u128::from(c)).chain([0])) {
                *slot = field.reduce(u128::from(*slot) + low * c + high * previous);
                previous = c;
            }
        } else {
            let product = self.mul_low(quotient, b, length);
            result.iter_mut().zip(&product.0).for_each(|(slot, c)| *slot = field.sub(slot, c));
        }
        Poly::new(result)
    }
}

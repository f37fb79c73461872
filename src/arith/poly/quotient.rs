//! Polynomials modulo a fixed polynomial.

use std::sync::OnceLock;

use super::{Poly, PolyRing, inherit_addition};
use crate::arith::prime::PrimeField;
use crate::arith::ring::Ring;

/// From this length of the quotient, reduction multiplies by a stored reciprocal.
const RECIPROCAL_LENGTH: usize = 64;

/// The polynomials modulo q, as remainders. For a square-free q these are the functions on its roots.
#[derive(Clone, Debug)]
pub(crate) struct Quotient {
    pub(super) ring: PolyRing,
    modulus: Poly,
    reciprocal: OnceLock<Poly>,
}

impl Quotient {
    /// The modulus must not be zero.
    pub fn new(field: PrimeField, modulus: &Poly) -> Self {
        let ring = PolyRing::new(field);
        Self { ring, modulus: ring.monic(modulus), reciprocal: OnceLock::new() }
    }

    /// The monic modulus.
    pub fn modulus(&self) -> &Poly {
        &self.modulus
    }

    /// The remainder of any polynomial.
    pub fn reduce(&self, a: &Poly) -> Poly {
        let (ring, degree) = (&self.ring, self.modulus.degree());
        match a.0.len().saturating_sub(degree) {
            0 => a.clone(),
            length if (RECIPROCAL_LENGTH..=degree).contains(&length) => {
                let quotient = ring.div_by_reciprocal(a, &self.modulus, self.reciprocal());
                ring.sub_product(a.low(degree), &quotient, &self.modulus, degree)
            }
            _ => ring.rem(a, &self.modulus),
        }
    }

    /// `None` for zero and for zero divisors.
    pub fn inverse(&self, a: &Poly) -> Option<Poly> {
        self.ring.inverse_mod(a, &self.modulus)
    }

    /// The coefficients of 1/T, 1/T², … in the expansion of a/q at infinity, for a reduced `a`.
    ///
    /// For a = b·q′ they are the traces of b, b·T, b·T², …
    pub fn expand(&self, a: &Poly, count: usize) -> Vec<u64> {
        let top = a.reversed(self.modulus.degree());
        let expansion = if count <= self.modulus.degree() {
            self.ring.mul_low(&top, self.reciprocal(), count)
        } else {
            self.ring.mul_low(&top, &self.ring.reciprocal(&self.modulus, count), count)
        };
        expansion.padded(count).collect()
    }

    fn reciprocal(&self) -> &Poly {
        self.reciprocal.get_or_init(|| self.ring.reciprocal(&self.modulus, self.modulus.0.len()))
    }
}

impl Ring for Quotient {
    inherit_addition!();

    fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        self.reduce(&self.ring.mul(a, b))
    }

    fn dot(&self, a: &[Poly], b: &[Poly]) -> Poly {
        self.reduce(&self.ring.dot(a, b))
    }
}

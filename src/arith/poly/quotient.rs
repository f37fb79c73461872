//! Polynomials modulo a fixed polynomial.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::{Poly, PolyRing, inherit_addition};
use crate::arith::number::Number;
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

    /// Splits a square-free modulus by the rank of the matrix at its roots: one monic factor for
    /// each rank that occurs, by increasing rank.
    ///
    /// This is Gaussian elimination that branches at each pivot which is a zero divisor.
    pub fn split_by_rank(&self, matrix: Vec<Vec<Poly>>) -> Vec<(Poly, usize)> {
        let ring = &self.ring;
        let mut factors: BTreeMap<usize, Vec<Poly>> = BTreeMap::new();
        let mut pending = vec![(self.clone(), matrix, 0)];
        while let Some((branch, rows, rank)) = pending.pop() {
            let mut rows: Vec<Vec<Poly>> =
                rows.iter().map(|row| row.iter().map(|a| branch.reduce(a)).collect()).collect();
            let entries = (0..rows.len()).flat_map(|i| (0..rows[i].len()).map(move |j| (i, j)));
            let pivot = entries.filter(|&(i, j)| !rows[i][j].is_zero());
            let Some((i, j)) = pivot.min_by_key(|&(i, j)| rows[i][j].degree()) else {
                factors.entry(rank).or_default().push(branch.modulus);
                continue;
            };
            let vanishing = ring.gcd(&branch.modulus, &rows[i][j]);
            if vanishing.degree() > 0 {
                for factor in [&ring.div(&branch.modulus, &vanishing), &vanishing] {
                    pending.push((Self::new(ring.field, factor), rows.clone(), rank));
                }
                continue;
            }
            let mut top = rows.swap_remove(i);
            let pivot = top.swap_remove(j);
            for row in &mut rows {
                let factor = row.swap_remove(j);
                for (entry, above) in row.iter_mut().zip(&top).filter(|_| !factor.is_zero()) {
                    *entry = ring.sub(&ring.mul(entry, &pivot), &ring.mul(above, &factor));
                }
            }
            pending.push((branch, rows, rank + 1));
        }
        let joined = factors.into_iter().map(|(rank, factors)| (ring.product(factors), rank));
        joined.filter(|(factor, _)| factor.degree() > 0).collect()
    }
}

impl Ring for Quotient {
    inherit_addition!();

    fn integer(&self, value: i64) -> Poly {
        self.reduce(&self.ring.integer(value))
    }

    fn number(&self, value: &Number) -> Option<Poly> {
        Some(self.reduce(&self.ring.number(value)?))
    }

    fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        self.reduce(&self.ring.mul(a, b))
    }

    fn dot(&self, a: &[Poly], b: &[Poly]) -> Poly {
        self.reduce(&self.ring.dot(a, b))
    }
}

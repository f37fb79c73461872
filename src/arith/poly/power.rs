//! Polynomials modulo a power of a prime and a monic polynomial.

use malachite_base::num::arithmetic::traits::{ModAdd, ModInverse, ModNeg, ModSub, Pow};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::natural::Natural;

use super::series::Series;
use crate::arith::number::Number;
use crate::arith::ring::Ring;

/// The ring (Z/p^k)[T]/q. Elements are residues, constant term first; trailing zeros are allowed.
pub(crate) struct PowerQuotient {
    pub prime: u64,
    /// The power p^k.
    pub modulus: Natural,
    q: Vec<Natural>,
    /// The inverse of the reversal of q, to as many terms as its degree.
    reciprocal: Vec<Natural>,
}

impl PowerQuotient {
    /// The polynomial must be monic and have positive degree.
    pub fn new(prime: u64, k: usize, q: &[Natural]) -> Self {
        let modulus = Natural::from(prime).pow(k as u64);
        let q: Vec<Natural> = q.iter().map(|c| c % &modulus).collect();
        let mut ring = Self { prime, modulus, q: q.clone(), reciprocal: Vec::new() };
        let (reversed, mut inverse) = (Vec::from_iter(q.iter().rev().cloned()), vec![Natural::ONE]);
        for (known, next) in Series::doublings(q.len() - 1) {
            let error = ring.mul_low(&reversed, &inverse, next);
            inverse.extend(ring.neg(&ring.mul_low(&error[known..], &inverse, next - known)));
        }
        ring.reciprocal = inverse;
        ring
    }

    /// The coefficients below the degree of q.
    pub fn padded(&self, a: &[Natural]) -> Vec<Natural> {
        (0..self.q.len() - 1).map(|k| a.get(k).cloned().unwrap_or_default()).collect()
    }

    /// The first `length` coefficients of a·b, by Kronecker substitution.
    fn mul_low(&self, a: &[Natural], b: &[Natural], length: usize) -> Vec<Natural> {
        if let ([factor], other) | (other, [factor]) = (a, b) {
            let product = |k| other.get(k).map_or(Natural::ZERO, |c| c * factor % &self.modulus);
            return (0..length).map(product).collect();
        }
        let bits = 2 * self.modulus.significant_bits() + (length as u64).significant_bits();
        let stride = bits.div_ceil(64) as usize;
        let pack = |a: &[Natural]| {
            let mut limbs = vec![0; a.len().min(length) * stride];
            for (block, c) in limbs.chunks_mut(stride).zip(a) {
                block[..c.as_limbs_asc().len()].copy_from_slice(c.as_limbs_asc());
            }
            Natural::from_owned_limbs_asc(limbs)
        };
        let mut limbs = (pack(a) * pack(b)).into_limbs_asc();
        limbs.resize(length * stride, 0);
        limbs.chunks(stride).map(|block| Natural::from_limbs_asc(block) % &self.modulus).collect()
    }

    /// The remainder of a polynomial of degree below twice that of q.
    fn reduce(&self, mut a: Vec<Natural>) -> Vec<Natural> {
        let degree = self.q.len() - 1;
        if a.len() <= degree {
            return a;
        }
        let mut top = a.split_off(degree);
        top.reverse();
        let mut quotient = self.mul_low(&top, &self.reciprocal, top.len());
        quotient.reverse();
        self.sub(&a, &self.mul_low(&quotient, &self.q, degree))
    }

    pub fn termwise(
        a: &[Natural],
        b: &[Natural],
        operation: impl Fn(&Natural, &Natural) -> Natural,
    ) -> Vec<Natural> {
        let zero = Natural::ZERO;
        let term = |k| operation(a.get(k).unwrap_or(&zero), b.get(k).unwrap_or(&zero));
        (0..a.len().max(b.len())).map(term).collect()
    }
}

impl Ring for PowerQuotient {
    type Element = Vec<Natural>;

    fn integer(&self, value: i64) -> Vec<Natural> {
        self.number(&value.into()).expect("an integer has no denominator")
    }

    fn number(&self, value: &Number) -> Option<Vec<Natural>> {
        let (value, modulus) = (value.as_rational()?, &self.modulus);
        let denominator = Some(value.denominator_ref() % modulus).filter(|d| *d != 0u32)?;
        let residue = value.numerator_ref() * denominator.mod_inverse(modulus)? % modulus;
        Some(vec![if *value < 0u32 { residue.mod_neg(modulus) } else { residue }])
    }

    fn add(&self, a: &Vec<Natural>, b: &Vec<Natural>) -> Vec<Natural> {
        Self::termwise(a, b, |a, b| a.mod_add(b, &self.modulus))
    }

    fn sub(&self, a: &Vec<Natural>, b: &Vec<Natural>) -> Vec<Natural> {
        Self::termwise(a, b, |a, b| a.mod_sub(b, &self.modulus))
    }

    fn mul(&self, a: &Vec<Natural>, b: &Vec<Natural>) -> Vec<Natural> {
        self.reduce(self.mul_low(a, b, (a.len() + b.len()).saturating_sub(1)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::ring::check_axioms;

    #[test]
    fn is_a_ring_in_which_q_vanishes() {
        let modulus = Natural::from(101u128.pow(17));
        let large = |k: u32| Natural::from(3u128.pow(75 + k)) % &modulus;
        let q: Vec<Natural> = (0..5).map(large).chain([Natural::ONE]).collect();
        let ring = PowerQuotient::new(101, 17, &q);
        let samples = [vec![], q[..5].to_vec(), q[2..].to_vec(), ring.integer(-7)];
        check_axioms(&ring, &samples, |a, b| ring.padded(a) == ring.padded(b));
        let constants: Vec<_> = q.iter().map(|c| vec![c.clone()]).collect();
        assert!(
            ring.horner(&constants, &vec![Natural::ZERO, Natural::ONE]).iter().all(|c| *c == 0u32)
        );
    }
}

//! Signed, loosely reduced residues in doubles, modulo a prime of up to 50 bits.
//!
//! Fused multiply-adds make their products exact (van der Hoeven, Lecerf and Quintin, 2016).

use super::{LANES, Lanes, vectorized};
use crate::arith::array_of;

/// Adding this to a double below 2^51 rounds it to an integer, which then stands in the low bits.
pub(super) const ROUNDING: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy)]
pub(super) struct Modulus {
    pub prime: f64,
    reciprocal: f64,
}

impl Modulus {
    pub fn new(prime: u64) -> Self {
        Self { prime: prime as f64, reciprocal: (prime as f64).recip() }
    }

    /// The residue nearest to zero.
    #[inline(always)]
    pub fn shrink(self, a: f64) -> f64 {
        (a.mul_add(self.reciprocal, ROUNDING) - ROUNDING).mul_add(-self.prime, a)
    }

    /// A residue within p of zero, for a product below 2p².
    #[inline(always)]
    pub fn mul(self, a: f64, b: f64) -> f64 {
        self.shrink(a * b) + a.mul_add(b, -(a * b))
    }
}

/// The inverse in each lane, or zero. It is Fermat's a^(p−2), which needs no branch on the lane.
pub(super) fn reciprocals(value: &Lanes, primes: &Lanes) -> Lanes {
    let moduli = primes.0.map(Modulus::new);
    let (prime, reciprocal) = (moduli.map(|own| own.prime), moduli.map(|own| own.reciprocal));
    let (mut square, mut power) = (value.0.map(|a| a as f64), value.0.map(|a| f64::from(a != 0)));
    let exponents = primes.0.map(|p| p - 2);
    vectorized(
        #[inline(always)]
        || {
            for bit in 0..super::PRIME_BITS {
                for i in 0..LANES {
                    let modulus = Modulus { prime: prime[i], reciprocal: reciprocal[i] };
                    let factor = if exponents[i] >> bit & 1 == 1 { square[i] } else { 1.0 };
                    power[i] = modulus.mul(power[i], factor);
                    square[i] = modulus.mul(square[i], square[i]);
                }
            }
        },
    );
    Lanes(array_of(|i| (power[i] as i64).rem_euclid(primes.0[i] as i64) as u64))
}

//! The AVX-512 IFMA backend: 52-bit integer multiply-adds.
//!
//! Safety: a [`Moduli`] exists only if the processor has the instructions, and every intrinsic
//! is reached through one. Vectors and `Lanes` are both 64 plain bytes.

#![allow(unsafe_code)]

use std::arch::x86_64::{
    __m512i, _mm512_add_epi64, _mm512_and_si512, _mm512_madd52hi_epu64, _mm512_madd52lo_epu64,
    _mm512_min_epu64, _mm512_slli_epi64, _mm512_srli_epi64, _mm512_sub_epi64,
};
use std::mem::transmute;

use super::Lanes;
use super::backend::{Arithmetic, Kernel};

const DIGIT_BITS: u32 = 52;

/// The primes, with the constants that reduce a number of three 52-bit digits.
#[derive(Clone)]
pub(super) struct Moduli {
    primes: Lanes,
    /// 2^52 − p, which is −p to the low half of a product.
    negated: Lanes,
    /// For each digit its weight w = 2^(52k) mod p, and ⌊w·2^52 / p⌋ for Shoup's multiplication.
    weights: [(Lanes, Lanes); 3],
}

impl Moduli {
    /// `None` if the processor lacks IFMA. The primes must be below 2^50.
    pub fn new(primes: &Lanes) -> Option<Self> {
        if !(is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma")) {
            return None;
        }
        let mut weights = [(Lanes::ZERO, Lanes::ZERO); 3];
        for (lane, &prime) in primes.0.iter().enumerate() {
            let (prime, mut weight) = (u128::from(prime), 1);
            for (weights, quotients) in &mut weights {
                weights.0[lane] = weight as u64;
                quotients.0[lane] = ((weight << DIGIT_BITS) / prime) as u64;
                weight = (weight << DIGIT_BITS) % prime;
            }
        }
        let negated = Lanes(primes.0.map(|p| (1 << DIGIT_BITS) - p));
        Some(Self { primes: *primes, negated, weights })
    }

    pub fn run<K: Kernel>(&self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn run_with_ifma<K: Kernel>(moduli: &Moduli, kernel: K) -> K::Output {
            kernel.run(moduli)
        }

        // SAFETY: see the module's comment.
        unsafe { run_with_ifma(self, kernel) }
    }

    /// A residue in 0..2p of the low 52 bits of `digit`, times the weight of its position.
    #[inline(always)]
    fn weigh(&self, digit: __m512i, position: usize) -> __m512i {
        let (weight, quotient) = &self.weights[position];
        let (zero, mask) =
            (self.load(&Lanes::ZERO), self.load(&Lanes::splat((1 << DIGIT_BITS) - 1)));
        // SAFETY: see the module's comment.
        unsafe {
            let quotient = _mm512_madd52hi_epu64(zero, digit, self.load(quotient));
            let product = _mm512_madd52lo_epu64(zero, digit, self.load(weight));
            let difference = _mm512_madd52lo_epu64(product, quotient, self.load(&self.negated));
            _mm512_and_si512(difference, mask)
        }
    }
}

impl Arithmetic for &Moduli {
    type Operand = __m512i;
    type Sum = [__m512i; 2];

    const BLOCK: usize = 4;

    #[inline(always)]
    fn capacity(self) -> usize {
        (1 << (u64::BITS - DIGIT_BITS)) - 1
    }

    #[inline(always)]
    fn load_encoded(self, value: &Lanes) -> __m512i {
        // SAFETY: see the module's comment.
        unsafe { transmute::<Lanes, __m512i>(*value) }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: see the module's comment.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn start(self, value: &Lanes) -> Self::Sum {
        [self.load(value), self.load(&Lanes::ZERO)]
    }

    #[inline(always)]
    fn accumulate(self, [low, high]: Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        // SAFETY: see the module's comment.
        unsafe { [_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)] }
    }

    #[inline(always)]
    fn finish(self, [low, high]: Self::Sum) -> Lanes {
        let primes = self.load(&self.primes);
        // SAFETY: see the module's comment.
        unsafe {
            let high = _mm512_add_epi64(high, _mm512_srli_epi64::<DIGIT_BITS>(low));
            let top = self.weigh(_mm512_srli_epi64::<DIGIT_BITS>(high), 2);
            let mut sum =
                _mm512_add_epi64(_mm512_add_epi64(self.weigh(low, 0), self.weigh(high, 1)), top);
            for multiple in [_mm512_slli_epi64::<2>(primes), _mm512_slli_epi64::<1>(primes), primes]
            {
                sum = _mm512_min_epu64(sum, _mm512_sub_epi64(sum, multiple));
            }
            transmute::<__m512i, Lanes>(sum)
        }
    }
}

//! The choice of instruction set, and the little that each one has to provide.

use std::sync::OnceLock;

#[cfg(any(test, target_arch = "x86_64", target_arch = "aarch64"))]
use super::doubles::{Doubles, Reducer};

use super::portable::Portable;
use super::{LANES, Lanes, PRIME_BITS};
use crate::arith::prime::PrimeField;

/// Sums of products whose reduction is delayed.
pub(crate) trait Arithmetic: Copy {
    type Operand: Copy;
    type Sum: Copy;

    /// How many sums fit the registers at once: 1, 2 or 4.
    const BLOCK: usize;

    /// How many products a sum can take between `start` and `finish`.
    fn capacity(self) -> usize;

    /// The bytes of a value as an operand.
    #[inline(always)]
    fn encode(self, value: &Lanes) -> Lanes {
        *value
    }

    #[inline(always)]
    fn decode(self, bytes: &Lanes) -> Lanes {
        *bytes
    }

    fn load_encoded(self, bytes: &Lanes) -> Self::Operand;

    #[inline(always)]
    fn load(self, value: &Lanes) -> Self::Operand {
        self.load_encoded(&self.encode(value))
    }

    /// The sum without a reduction. A product of two such sums counts four times in the capacity.
    fn add(self, a: Self::Operand, b: Self::Operand) -> Self::Operand;

    /// The value may be up to three times the prime.
    fn start(self, value: &Lanes) -> Self::Sum;

    fn accumulate(self, sum: Self::Sum, a: Self::Operand, b: Self::Operand) -> Self::Sum;

    fn finish(self, sum: Self::Sum) -> Lanes;
}

/// A loop that is compiled once for each instruction set. `run` must be `#[inline(always)]`.
pub(super) trait Kernel {
    type Output;

    fn run<A: Arithmetic>(self, arithmetic: A) -> Self::Output;
}

#[derive(Clone)]
pub(super) enum Backend {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3, Box<Reducer>),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4, Box<Reducer>),
    #[cfg(target_arch = "x86_64")]
    Ifma(Box<super::ifma::Moduli>),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon, Box<Reducer>),
    /// The registers of AVX-512 in scalar code, so that any processor tests its blocks.
    #[cfg(test)]
    LikeAvx512(Box<Reducer>),
    /// Those of NEON.
    #[cfg(test)]
    LikeNeon(Box<Reducer>),
}

/// From the fastest to the slowest.
pub(super) const NAMES: [&str; 5] = ["ifma", "avx512", "avx2", "neon", "portable"];

/// The names from the one in `CHEVALLEY_KERNELS` on.
pub(crate) fn allowed_kernels() -> &'static [&'static str] {
    static FIRST: OnceLock<usize> = OnceLock::new();
    &NAMES[*FIRST.get_or_init(|| {
        let wanted = std::env::var("CHEVALLEY_KERNELS").unwrap_or_default();
        NAMES.iter().position(|name| *name == wanted).unwrap_or(0)
    })..]
}

impl Backend {
    /// The best of the [`allowed_kernels`] that this processor has.
    pub fn fastest(moduli: &Lanes) -> Self {
        allowed_kernels()
            .iter()
            .find_map(|name| Self::named(name, moduli))
            .unwrap_or(Self::Portable)
    }

    /// `None` if the processor lacks the instructions, or a modulus is too wide for them.
    pub fn named(name: &str, moduli: &Lanes) -> Option<Self> {
        match name {
            "portable" => Some(Self::Portable),
            _ if moduli.0.iter().any(|p| p >> PRIME_BITS != 0) => None,
            #[cfg(target_arch = "x86_64")]
            "avx2" => Some(Self::Avx2(pulp::x86::V3::try_new()?, Reducer::new(moduli).into())),
            #[cfg(target_arch = "x86_64")]
            "avx512" => Some(Self::Avx512(pulp::x86::V4::try_new()?, Reducer::new(moduli).into())),
            #[cfg(target_arch = "x86_64")]
            "ifma" => super::ifma::Moduli::new(moduli).map(|moduli| Self::Ifma(Box::new(moduli))),
            #[cfg(target_arch = "aarch64")]
            "neon" => {
                Some(Self::Neon(pulp::aarch64::Neon::try_new()?, Reducer::new(moduli).into()))
            }
            _ => None,
        }
    }

    pub fn run<K: Kernel>(&self, fields: &[PrimeField; LANES], kernel: K) -> K::Output {
        match self {
            Self::Portable => kernel.run(Portable::new(fields)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd, reducer) => Doubles::<_, 2>::run(*simd, reducer, kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd, reducer) => Doubles::<_, 1>::run(*simd, reducer, kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(moduli) => moduli.run(kernel),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd, reducer) => Doubles::<_, 4>::run(*simd, reducer, kernel),
            #[cfg(test)]
            Self::LikeAvx512(reducer) => Doubles::<_, 1>::run(pulp::Scalar512b, reducer, kernel),
            #[cfg(test)]
            Self::LikeNeon(reducer) => Doubles::<_, 4>::run(pulp::Scalar128b, reducer, kernel),
        }
    }
}

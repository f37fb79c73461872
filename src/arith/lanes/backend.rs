//! The choice of instruction set, and the little that each one has to provide.

use std::sync::OnceLock;

use super::doubles::Doubles;
use super::portable::Portable;
use super::{LANES, Lanes};
use crate::arith::{PrimeField, Primes};

/// Sums of products whose reduction is delayed.
pub(crate) trait Arithmetic: Copy {
    type Operand: Copy;
    type Sum: Copy;

    /// How many products a sum can take between `start` and `finish`.
    fn capacity(self) -> usize;

    fn load(self, value: &Lanes) -> Self::Operand;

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
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "x86_64")]
    Ifma(Box<super::ifma::Moduli>),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
}

/// From the fastest to the slowest.
pub(super) const NAMES: [&str; 5] = ["ifma", "avx512", "avx2", "neon", "portable"];

impl Backend {
    /// The best backend of this processor, starting at the one that `CHEVALLEY_KERNELS` names.
    pub fn fastest(moduli: &Lanes) -> Self {
        static FIRST: OnceLock<usize> = OnceLock::new();
        let first = *FIRST.get_or_init(|| {
            let wanted = std::env::var("CHEVALLEY_KERNELS").unwrap_or_default();
            NAMES.iter().position(|name| *name == wanted).unwrap_or(0)
        });
        NAMES[first..].iter().find_map(|name| Self::named(name, moduli)).unwrap_or(Self::Portable)
    }

    /// `None` if the processor lacks the instructions, or a modulus is too wide for them.
    pub fn named(name: &str, moduli: &Lanes) -> Option<Self> {
        match name {
            "portable" => Some(Self::Portable),
            _ if moduli.0.iter().any(|p| p >> Primes::BITS != 0) => None,
            #[cfg(target_arch = "x86_64")]
            "avx2" => pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            "avx512" => pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            "ifma" => super::ifma::Moduli::new(moduli).map(|moduli| Self::Ifma(Box::new(moduli))),
            #[cfg(target_arch = "aarch64")]
            "neon" => pulp::aarch64::Neon::try_new().map(Self::Neon),
            _ => None,
        }
    }

    pub fn run<K: Kernel>(&self, fields: &[PrimeField; LANES], kernel: K) -> K::Output {
        match self {
            Self::Portable => kernel.run(Portable::new(fields)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => Doubles::<_, 2>::run(*simd, fields, kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => Doubles::<_, 1>::run(*simd, fields, kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(moduli) => moduli.run(kernel),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd) => Doubles::<_, 4>::run(*simd, fields, kernel),
        }
    }
}

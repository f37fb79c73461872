//! Exact products of 50-bit residues from fused multiply-adds: AVX2, AVX-512 and NEON.
//!
//! Adding 2^103 to a product rounds it to a multiple of 2^51, and a second fused operation gives
//! what was rounded off. Both halves then sit in fixed binades, so their bit patterns are summed
//! as integers.

use std::array;

use pulp::bytemuck::Pod;
use pulp::{Simd, WithSimd, cast};

use super::backend::{Arithmetic, Kernel};
use super::{LANES, Lanes};
use crate::arith::PrimeField;

const INTEGER_BINADE: f64 = (1u64 << 52) as f64;
const HIGH_OFFSET: f64 = (1u128 << 103) as f64;
const HIGH_UNIT_BITS: u32 = 51;
const LOW_OFFSET: f64 = 1.5 * INTEGER_BINADE;

/// `REGISTERS` registers of the instruction set `S` make up the lanes.
#[derive(Clone, Copy)]
pub(super) struct Doubles<'a, S, const REGISTERS: usize> {
    simd: S,
    fields: &'a [PrimeField; LANES],
}

#[derive(Clone, Copy)]
pub(crate) struct Halves<V> {
    low: V,
    high: V,
    products: u64,
}

impl<'a, S: Simd, const REGISTERS: usize> Doubles<'a, S, REGISTERS>
where
    [S::f64s; REGISTERS]: Pod,
    [S::u64s; REGISTERS]: Pod,
{
    pub fn run<K: Kernel>(simd: S, fields: &'a [PrimeField; LANES], kernel: K) -> K::Output {
        struct Call<A, K>(A, K);

        impl<A: Arithmetic, K: Kernel> WithSimd for Call<A, K> {
            type Output = K::Output;

            #[inline(always)]
            fn with_simd<T: Simd>(self, _: T) -> K::Output {
                self.1.run(self.0)
            }
        }

        simd.vectorize(Call(Self { simd, fields }, kernel))
    }
}

impl<S: Simd, const REGISTERS: usize> Arithmetic for Doubles<'_, S, REGISTERS>
where
    [S::f64s; REGISTERS]: Pod,
    [S::u64s; REGISTERS]: Pod,
{
    type Operand = [S::f64s; REGISTERS];
    type Sum = Halves<[S::u64s; REGISTERS]>;

    #[inline(always)]
    fn capacity(self) -> usize {
        1 << 12
    }

    #[inline(always)]
    fn load(self, value: &Lanes) -> Self::Operand {
        let binade = self.simd.splat_f64s(INTEGER_BINADE);
        let mut registers: Self::Operand = cast(value.0);
        for register in &mut registers {
            *register = self.simd.sub_f64s(self.simd.or_f64s(*register, binade), binade);
        }
        registers
    }

    #[inline(always)]
    fn start(self, value: &Lanes) -> Self::Sum {
        Halves { low: cast(value.0), high: cast(Lanes::ZERO.0), products: 0 }
    }

    #[inline(always)]
    fn accumulate(self, mut sum: Self::Sum, a: Self::Operand, b: Self::Operand) -> Self::Sum {
        let simd = self.simd;
        for i in 0..REGISTERS {
            let high = simd.mul_add_f64s(a[i], b[i], simd.splat_f64s(HIGH_OFFSET));
            let rounded_off = simd.sub_f64s(simd.splat_f64s(HIGH_OFFSET + LOW_OFFSET), high);
            let low = simd.mul_add_f64s(a[i], b[i], rounded_off);
            sum.high[i] = simd.add_u64s(sum.high[i], cast(high));
            sum.low[i] = simd.add_u64s(sum.low[i], cast(low));
        }
        sum.products += 1;
        sum
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum) -> Lanes {
        reduce(
            self.fields,
            Halves { low: cast(sum.low), high: cast(sum.high), products: sum.products },
        )
    }
}

fn reduce(fields: &[PrimeField; LANES], sum: Halves<[u64; LANES]>) -> Lanes {
    let without = |bits: u64, offset: f64| {
        i128::from(bits.wrapping_sub(offset.to_bits().wrapping_mul(sum.products)) as i64)
    };
    Lanes(array::from_fn(|i| {
        let total =
            (without(sum.high[i], HIGH_OFFSET) << HIGH_UNIT_BITS) + without(sum.low[i], LOW_OFFSET);
        fields[i].reduce(total as u128)
    }))
}

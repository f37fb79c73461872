//! Exact products of 50-bit residues from fused multiply-adds: AVX2, AVX-512 and NEON.
//!
//! Adding 2^103 to a product rounds it to a multiple of 2^51, and a second fused operation gives
//! what was rounded off. Both halves then sit in fixed binades, so their bit patterns are summed
//! as integers.

use pulp::bytemuck::Pod;
use pulp::{Simd, WithSimd, cast};

use super::backend::{Arithmetic, Kernel};
use super::{LANES, Lanes};

const INTEGER_BINADE: f64 = (1u64 << 52) as f64;
const HIGH_OFFSET: f64 = (1u128 << 103) as f64;
const DIGIT_BITS: usize = 51;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
const LOW_OFFSET: f64 = 1.5 * INTEGER_BINADE;

/// `REGISTERS` registers of the instruction set `S` make up the lanes.
#[derive(Clone, Copy)]
pub(super) struct Doubles<'a, S, const REGISTERS: usize> {
    simd: S,
    reducer: &'a Reducer,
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
    pub fn run<K: Kernel>(simd: S, reducer: &'a Reducer, kernel: K) -> K::Output {
        struct Call<A, K>(A, K);

        impl<A: Arithmetic, K: Kernel> WithSimd for Call<A, K> {
            type Output = K::Output;

            #[inline(always)]
            fn with_simd<T: Simd>(self, _: T) -> K::Output {
                self.1.run(self.0)
            }
        }

        simd.vectorize(Call(Self { simd, reducer }, kernel))
    }
}

impl<S: Simd, const REGISTERS: usize> Arithmetic for Doubles<'_, S, REGISTERS>
where
    [S::f64s; REGISTERS]: Pod,
    [S::u64s; REGISTERS]: Pod,
{
    type Operand = [S::f64s; REGISTERS];
    type Sum = Halves<[S::u64s; REGISTERS]>;

    // A sum takes 2·REGISTERS registers, of which AVX2 has 16 and the others 32.
    const BLOCK: usize = match REGISTERS {
        1 => 4,
        2 => 1,
        _ => 2,
    };

    #[inline(always)]
    fn capacity(self) -> usize {
        1 << 12
    }

    #[inline(always)]
    fn encode(self, value: &Lanes) -> Lanes {
        let binade = self.simd.splat_f64s(INTEGER_BINADE);
        let mut registers: Self::Operand = cast(value.0);
        for register in &mut registers {
            *register = self.simd.sub_f64s(self.simd.or_f64s(*register, binade), binade);
        }
        Lanes(cast(registers))
    }

    #[inline(always)]
    fn decode(self, bytes: &Lanes) -> Lanes {
        let binade = self.simd.splat_f64s(INTEGER_BINADE);
        let mut registers = self.load_encoded(bytes);
        for register in &mut registers {
            *register = self.simd.xor_f64s(self.simd.add_f64s(*register, binade), binade);
        }
        Lanes(cast(registers))
    }

    #[inline(always)]
    fn load_encoded(self, bytes: &Lanes) -> Self::Operand {
        cast(bytes.0)
    }

    #[inline(always)]
    fn add(self, mut a: Self::Operand, b: Self::Operand) -> Self::Operand {
        for i in 0..REGISTERS {
            a[i] = self.simd.add_f64s(a[i], b[i]);
        }
        a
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
        let (mut low, mut high): ([u64; LANES], [u64; LANES]) = (cast(sum.low), cast(sum.high));
        for i in 0..LANES {
            low[i] = low[i].wrapping_sub(LOW_OFFSET.to_bits().wrapping_mul(sum.products));
            high[i] = high[i].wrapping_sub(HIGH_OFFSET.to_bits().wrapping_mul(sum.products));
            high[i] = high[i].wrapping_add_signed(low[i] as i64 >> DIGIT_BITS);
        }
        let mut digits = [Lanes::ZERO; 3];
        for i in 0..LANES {
            digits[0].0[i] = low[i] & DIGIT_MASK;
            digits[1].0[i] = high[i] & DIGIT_MASK;
            digits[2].0[i] = high[i] >> DIGIT_BITS;
        }
        self.reduce(&digits)
    }
}

/// The primes, with the constants that reduce a number of three 51-bit digits.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Reducer {
    /// For each digit, its weight w = 2^(51k) modulo the prime p.
    weights: [[f64; LANES]; 3],
    /// w/p.
    ratios: [[f64; LANES]; 3],
    negated_primes: [f64; LANES],
}

impl Reducer {
    pub fn new(primes: &Lanes) -> Self {
        let (mut weights, mut ratios) = ([[0.0; LANES]; 3], [[0.0; LANES]; 3]);
        for (lane, &prime) in primes.0.iter().enumerate() {
            for digit in 0..3 {
                let weight = (1u128 << (DIGIT_BITS * digit)) % u128::from(prime);
                weights[digit][lane] = weight as u64 as f64;
                ratios[digit][lane] = weights[digit][lane] / prime as f64;
            }
        }
        Self { weights, ratios, negated_primes: primes.0.map(|prime| -(prime as f64)) }
    }
}

impl<S: Simd, const REGISTERS: usize> Doubles<'_, S, REGISTERS>
where
    [S::f64s; REGISTERS]: Pod,
    [S::u64s; REGISTERS]: Pod,
{
    #[inline(always)]
    fn reduce(self, digits: &[Lanes; 3]) -> Lanes {
        let simd = self.simd;
        let negated_primes: [S::f64s; REGISTERS] = cast(self.reducer.negated_primes);
        let mut total = self.load(&digits[0]);
        for position in [1, 2] {
            let weighed = self.weigh(self.load(&digits[position]), position);
            for i in 0..REGISTERS {
                total[i] = simd.add_f64s(total[i], weighed[i]);
            }
        }
        total = self.weigh(total, 0);
        for i in 0..REGISTERS {
            let is_negative = simd.less_than_f64s(total[i], simd.splat_f64s(0.0));
            let raised = simd.sub_f64s(total[i], negated_primes[i]);
            total[i] = simd.select_f64s(is_negative, raised, total[i]);
        }
        self.decode(&Lanes(cast(total)))
    }

    /// The digit times the weight of its position, as a residue within 3p/4 of zero.
    ///
    /// The quotient must stay below 2^51, so that adding an offset rounds it to an integer.
    #[inline(always)]
    fn weigh(self, mut digit: [S::f64s; REGISTERS], position: usize) -> [S::f64s; REGISTERS] {
        let (simd, offset) = (self.simd, self.simd.splat_f64s(LOW_OFFSET));
        let weights: [S::f64s; REGISTERS] = cast(self.reducer.weights[position]);
        let ratios: [S::f64s; REGISTERS] = cast(self.reducer.ratios[position]);
        let negated_primes: [S::f64s; REGISTERS] = cast(self.reducer.negated_primes);
        for i in 0..REGISTERS {
            let quotient = simd.sub_f64s(simd.mul_add_f64s(digit[i], ratios[i], offset), offset);
            digit[i] = if position == 0 {
                simd.mul_add_f64s(quotient, negated_primes[i], digit[i])
            } else {
                let high = simd.mul_f64s(digit[i], weights[i]);
                let low = simd.mul_add_f64s(digit[i], weights[i], simd.neg_f64s(high));
                simd.add_f64s(simd.mul_add_f64s(quotient, negated_primes[i], high), low)
            };
        }
        digit
    }
}

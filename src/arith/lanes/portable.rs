//! The reference backend: double-word sums, for any processor and primes of up to 62 bits.

use super::backend::Arithmetic;
use super::{LANES, Lanes};
use crate::arith::array_of;
use crate::arith::prime::PrimeField;

#[derive(Clone, Copy)]
pub(super) struct Portable<'a> {
    fields: &'a [PrimeField; LANES],
    capacity: usize,
}

impl<'a> Portable<'a> {
    pub fn new(fields: &'a [PrimeField; LANES]) -> Self {
        let spare_bits = fields.iter().fold(0, |all, field| all | field.modulus()).leading_zeros();
        Self { fields, capacity: 1 << (2 * spare_bits).min(24) }
    }
}

impl Arithmetic for Portable<'_> {
    type Operand = [u64; LANES];
    type Sum = [u128; LANES];

    const BLOCK: usize = 1;

    #[inline(always)]
    fn capacity(self) -> usize {
        self.capacity
    }

    #[inline(always)]
    fn load_encoded(self, value: &Lanes) -> Self::Operand {
        value.0
    }

    #[inline(always)]
    fn add(self, a: Self::Operand, b: Self::Operand) -> Self::Operand {
        array_of(|i| a[i] + b[i])
    }

    #[inline(always)]
    fn start(self, value: &Lanes) -> Self::Sum {
        value.0.map(u128::from)
    }

    #[inline(always)]
    fn accumulate(self, mut sum: Self::Sum, a: Self::Operand, b: Self::Operand) -> Self::Sum {
        for i in 0..LANES {
            sum[i] += u128::from(a[i]) * u128::from(b[i]);
        }
        sum
    }

    fn finish(self, sum: Self::Sum) -> Lanes {
        Lanes(array_of(|i| self.fields[i].reduce(sum[i])))
    }
}

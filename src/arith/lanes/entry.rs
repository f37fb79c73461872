//! The two ways in which a matrix row fills vector lanes.

use super::backend::Arithmetic;
use super::{LANES, Lanes};

/// A matrix entry: `Lanes` modulo eight primes, or a `u64` modulo one, packed eight to a vector.
pub(crate) trait RowEntry: Copy + Default + PartialEq + Send + Sync {
    const PER_VECTOR: usize;
    const ONE: Self;

    /// One value for each lane.
    fn lanes(self) -> Lanes;

    /// An encoded entry, in every lane that it stands for.
    #[inline(always)]
    fn operand<A: Arithmetic>(self, arithmetic: A) -> A::Operand {
        arithmetic.load_encoded(&self.lanes())
    }

    fn get(row: &[Lanes], column: usize) -> Self;

    fn set(row: &mut [Lanes], column: usize, value: Self);

    fn first_nonzero(row: &[Lanes]) -> Option<usize> {
        let start = row.iter().position(|vector| *vector != Lanes::ZERO)? * Self::PER_VECTOR;
        (start..).find(|&column| Self::get(row, column) != Self::default())
    }
}

impl RowEntry for Lanes {
    const PER_VECTOR: usize = 1;
    const ONE: Self = Self([1; LANES]);

    #[inline(always)]
    fn lanes(self) -> Lanes {
        self
    }

    #[inline]
    fn get(row: &[Lanes], column: usize) -> Self {
        row[column]
    }

    #[inline]
    fn set(row: &mut [Lanes], column: usize, value: Self) {
        row[column] = value;
    }
}

impl RowEntry for u64 {
    const PER_VECTOR: usize = LANES;
    const ONE: Self = 1;

    #[inline(always)]
    fn lanes(self) -> Lanes {
        Lanes::splat(self)
    }

    #[inline]
    fn get(row: &[Lanes], column: usize) -> Self {
        row[column / LANES].0[column % LANES]
    }

    #[inline]
    fn set(row: &mut [Lanes], column: usize, value: Self) {
        row[column / LANES].0[column % LANES] = value;
    }
}

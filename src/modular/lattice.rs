//! The common denominator of several fractions, from fewer primes than each needs by itself.
//!
//! The vectors (d, n_1, …, n_k) with n_i ≡ d·a_i modulo M form a lattice of index M^k. Fractions
//! of b bits are its shortest vector once M passes about b·(1 + 1/k) bits, where one fraction alone
//! needs 2b. The basis is kept reduced as each prime joins M, so no step works on large numbers
//! but the product that ends a batch.

use malachite_base::num::arithmetic::traits::{AddMulAssign, UnsignedAbs};
use malachite_base::num::basic::traits::Zero;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use crate::arith::{PrimeField, Ring, array_of, linear};

/// The numbers of fractions that a lattice may have.
pub(super) const FRACTIONS: [usize; 3] = [4, 8, 16];
/// The Lovász constant. A weak reduction is enough, since a true vector soon stands out.
const QUALITY: f64 = 0.75;
const STEPS_PER_ENTRY: usize = 400;
/// Doubles can reduce a basis whose squared lengths differ by at most this factor.
const MAX_SKEW: f64 = 1e20;

/// What the search knows after some primes. A denominator is a suggestion, still to be confirmed.
pub(super) enum DenominatorSearch {
    Open(Lattice),
    Found(Natural),
    /// The fractions are not independent enough.
    Abandoned,
}

/// Its square matrices are stored row by row.
pub(super) struct Lattice {
    rank: usize,
    basis: Vec<Integer>,
    /// The basis in doubles, up to a scale. Its rounding errors only change the metric slightly.
    sketch: Vec<f64>,
}

impl DenominatorSearch {
    /// The number is one of [`FRACTIONS`].
    pub fn new(fractions: usize) -> Self {
        let rank = fractions + 1;
        Self::Open(Lattice { rank, basis: identity(rank), sketch: identity(rank) })
    }

    /// Takes in the fractions modulo further primes. Any beyond its own number are ignored.
    pub fn absorb<'a>(&mut self, images: impl Iterator<Item = (&'a PrimeField, &'a [u64])>) {
        let Self::Open(Lattice { rank, basis, sketch }) = self else { return };
        let (rank, mut change) = (*rank, None::<Vec<Integer>>);
        // The compiler unrolls loops of a known length.
        let shorten = match FRACTIONS.iter().position(|&fractions| fractions + 1 == rank) {
            Some(0) => shorten::<{ FRACTIONS[0] + 1 }>,
            Some(1) => shorten::<{ FRACTIONS[1] + 1 }>,
            _ => shorten::<{ FRACTIONS[2] + 1 }>,
        };
        for (field, fractions) in images {
            let reduce = |matrix: &[Integer]| -> Vec<Vec<u64>> {
                matrix
                    .chunks(rank)
                    .map(|row| row.iter().map(|c| field.signed(c)).collect())
                    .collect()
            };
            let mut columns = linear::transpose(&reduce(basis));
            if let Some(change) = change.as_deref().map(reduce) {
                columns.iter_mut().for_each(|column| *column = field.apply(&change, column));
            }
            let target = Vec::from_iter([1].iter().chain(&fractions[..rank - 1]).map(|&c| vec![c]));
            // The combination of the basis that is (1, fractions) modulo the prime.
            let Some(line) = linear::solve(field, &columns, &target).map(|line| line.concat())
            else {
                return *self = Self::Abandoned;
            };
            // A basis vector that fits a new prime by itself is no accident.
            let mut support = (0..rank).filter(|&i| line[i] != 0);
            if let (Some(row), None) = (support.next(), support.next()) {
                let change = change.unwrap_or_else(|| identity(rank));
                return *self = Self::Found(entry(&change, basis, rank, row * rank).unsigned_abs());
            }
            let mut step = sublattice(field, &line);
            if shorten(&mut step, sketch).is_none() {
                return *self = Self::Abandoned;
            }
            let step = Vec::from_iter(step.into_iter().map(Integer::from));
            change = Some(change.map(|change| product(&step, &change, rank)).unwrap_or(step));
        }
        if let Some(change) = change {
            *basis = product(&change, basis, rank);
        }
    }
}

fn identity<T: From<u8>>(rank: usize) -> Vec<T> {
    (0..rank * rank).map(|k| u8::from(k % (rank + 1) == 0).into()).collect()
}

fn product(a: &[Integer], b: &[Integer], rank: usize) -> Vec<Integer> {
    (0..rank * rank).map(|place| entry(a, b, rank, place)).collect()
}

/// One entry of the [`product`].
fn entry(a: &[Integer], b: &[Integer], rank: usize, place: usize) -> Integer {
    let (i, j, mut sum) = (place / rank, place % rank, Integer::ZERO);
    (0..rank).for_each(|k| sum.add_mul_assign(&a[i * rank + k], &b[k * rank + j]));
    sum
}

/// A basis of the integer vectors that are multiples of `line` modulo the prime.
fn sublattice(field: &PrimeField, line: &[u64]) -> Vec<i64> {
    let (rank, line) = (line.len(), field.direction(line).expect("the line is not zero"));
    let pivot = line.iter().take_while(|&&c| c == 0).count();
    let mut rows = identity::<i64>(rank);
    rows.iter_mut().for_each(|unit| *unit *= field.modulus() as i64);
    (0..rank).for_each(|j| rows[pivot * rank + j] = line[j] as i64);
    rows
}

/// Reduces the vectors `rows`·`sketch` by Schnorr and Euchner's LLL, and makes them the sketch.
/// `None` if doubles are not enough.
fn shorten<const RANK: usize>(rows: &mut [i64], sketch: &mut [f64]) -> Option<()> {
    let (rows, sketch) = (rows.as_chunks_mut::<RANK>().0, sketch.as_chunks_mut::<RANK>().0);
    let (rows, sketch) = (&mut rows[..RANK], &mut sketch[..RANK]);
    let embed = |weights: &[i64; RANK]| {
        (0..RANK).fold([0.0; RANK], |sum, k| plus(sum, weights[k] as f64, &sketch[k]))
    };
    // The dual of an orthogonal vector is that vector over its squared length.
    let [mut embedded, mut orthogonal, mut duals] = [[[0.0; RANK]; RANK]; 3];
    let (mut norms, mut current, mut steps) = ([0.0; RANK], 0, 0..STEPS_PER_ENTRY * RANK * RANK);
    while current < RANK {
        steps.next()?;
        let (mut row, mut vector) = (rows[current], embed(&rows[current]));
        let (mut largest, mut overlap) = (0.0f64, 0.0);
        for earlier in (0..current).rev() {
            let ratio = dot(&vector, &duals[earlier]);
            let multiple = (ratio + 0.5f64.copysign(ratio)) as i64;
            if earlier + 1 == current {
                overlap = (ratio - multiple as f64).powi(2) * norms[earlier];
            }
            if multiple != 0 {
                largest = largest.max(ratio.abs());
                for (j, entry) in row.iter_mut().enumerate() {
                    *entry = entry.checked_sub(multiple.checked_mul(rows[earlier][j])?)?;
                }
                vector = plus(vector, -multiple as f64, &embedded[earlier]);
            }
        }
        rows[current] = row;
        // A large multiple was known too roughly to finish the job.
        if largest > 1e6 {
            continue;
        }
        embedded[current] = if largest > 0.0 { embed(&row) } else { vector };
        vector = (0..current).fold(embedded[current], |rest, earlier| {
            plus(rest, -dot(&rest, &duals[earlier]), &orthogonal[earlier])
        });
        (orthogonal[current], norms[current]) = (vector, dot(&vector, &vector));
        if current > 0 && norms[current] + overlap < QUALITY * norms[current - 1] {
            rows.swap(current - 1, current);
            current -= 1;
        } else {
            duals[current] = plus([0.0; RANK], norms[current].recip(), &vector);
            current += 1;
        }
    }
    let lengths: [f64; RANK] = array_of(|k| dot(&sketch[k], &sketch[k]));
    let was_balanced = lengths.iter().all(|a| lengths.iter().all(|b| *a < MAX_SKEW * b));
    sketch.copy_from_slice(&embedded.map(|own| plus([0.0; RANK], norms[0].sqrt().recip(), &own)));
    was_balanced.then_some(())
}

#[inline(always)]
fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    (1..N).fold(a[0] * b[0], |sum, j| sum + a[j] * b[j])
}

/// a + factor·b.
#[inline(always)]
fn plus<const N: usize>(a: [f64; N], factor: f64, b: &[f64; N]) -> [f64; N] {
    array_of(|j| a[j] + factor * b[j])
}

//! The common denominator of several fractions, from fewer primes than each needs by itself.
//!
//! The vectors (d, n_1, …, n_k) with n_i ≡ d·a_i modulo M form a lattice of index M^k. Fractions
//! of b bits are its shortest vector once M passes about b·(1 + 1/k) bits, where one fraction alone
//! needs 2b. The basis is kept reduced as each prime joins M, so no step works on large numbers
//! but the product that ends a batch.

use std::array;

use malachite_base::num::arithmetic::traits::{AddMulAssign, UnsignedAbs};
use malachite_base::num::basic::traits::Zero;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use crate::arith::{Field, PrimeField, Ring, linear};

pub(super) const FRACTIONS: usize = 4;
const RANK: usize = FRACTIONS + 1;

/// The Lovász constant. A weak reduction is enough, since a true vector soon stands out.
const QUALITY: f64 = 0.75;
const MAX_STEPS: usize = 10_000;
/// Doubles can reduce a basis whose squared lengths differ by at most this factor.
const MAX_SKEW: f64 = 1e20;

type Square<T> = [[T; RANK]; RANK];

/// What the search knows after some primes. A denominator is a suggestion, still to be confirmed.
pub(super) enum DenominatorSearch {
    Open(Box<Lattice>),
    Found(Natural),
    /// The fractions are not independent enough.
    Abandoned,
}

pub(super) struct Lattice {
    basis: Square<Integer>,
    /// The basis in doubles, up to a scale. Its rounding errors only change the metric slightly.
    sketch: Square<f64>,
}

impl DenominatorSearch {
    pub fn new() -> Self {
        Self::Open(Box::new(Lattice { basis: identity(), sketch: identity() }))
    }

    /// Takes in the fractions modulo further primes.
    pub fn absorb(&mut self, images: &[(PrimeField, [u64; FRACTIONS])]) {
        let Self::Open(lattice) = self else { return };
        let Lattice { basis, sketch } = &mut **lattice;
        let mut change = identity();
        for (field, fractions) in images {
            let residues = &reduce(field, basis);
            let Some(line) = solutions(field, &reduce(field, &change), residues, fractions) else {
                return *self = Self::Abandoned;
            };
            // A basis vector that fits a new prime by itself is no accident.
            let mut support = (0..RANK).filter(|&i| line[i] != 0);
            if let (Some(row), None) = (support.next(), support.next()) {
                return *self = Self::Found(product_entry(&change, basis, row, 0).unsigned_abs());
            }
            let Some(step) = shorten(sublattice(field, line), sketch) else {
                return *self = Self::Abandoned;
            };
            change = product(&step.map(|row| row.map(Integer::from)), &change);
        }
        *basis = product(&change, basis);
    }
}

fn identity<T: From<u8>>() -> Square<T> {
    array::from_fn(|i| array::from_fn(|j| u8::from(i == j).into()))
}

fn product(a: &Square<Integer>, b: &Square<Integer>) -> Square<Integer> {
    array::from_fn(|i| array::from_fn(|j| product_entry(a, b, i, j)))
}

fn product_entry(a: &Square<Integer>, b: &Square<Integer>, i: usize, j: usize) -> Integer {
    let mut sum = Integer::ZERO;
    (0..RANK).for_each(|k| sum.add_mul_assign(&a[i][k], &b[k][j]));
    sum
}

fn reduce(field: &PrimeField, matrix: &Square<Integer>) -> Square<u64> {
    matrix.each_ref().map(|row| row.each_ref().map(|entry| field.signed(entry)))
}

/// The c with c·`change`·`basis` = (1, `fractions`), modulo the prime.
fn solutions(
    field: &PrimeField,
    change: &Square<u64>,
    basis: &Square<u64>,
    fractions: &[u64; FRACTIONS],
) -> Option<[u64; RANK]> {
    let column = |j: usize| change.iter().map(move |row| field.dot(row, &basis.map(|b| b[j])));
    let columns: Vec<Vec<u64>> = (0..RANK).map(|j| column(j).collect()).collect();
    let target: Vec<Vec<u64>> = [1].iter().chain(fractions).map(|&value| vec![value]).collect();
    linear::solve(field, &columns, &target)?.concat().try_into().ok()
}

/// A basis of the integer vectors that are multiples of `line` modulo the prime.
fn sublattice(field: &PrimeField, line: [u64; RANK]) -> Square<i64> {
    let pivot = line.iter().enumerate().find_map(|(i, c)| Some((i, field.inverse(c)?)));
    let (pivot, scale) = pivot.expect("the line is not zero");
    let mut rows = identity::<i64>().map(|row| row.map(|unit| unit * field.modulus() as i64));
    rows[pivot] = line.map(|c| field.mul(&c, &scale) as i64);
    rows
}

/// Reduces the vectors `rows`·`sketch` by Schnorr and Euchner's LLL, and makes them the sketch.
fn shorten(mut rows: Square<i64>, sketch: &mut Square<f64>) -> Option<Square<i64>> {
    let dot = |a: &[f64; RANK], b: &[f64; RANK]| (0..RANK).map(|j| a[j] * b[j]).sum::<f64>();
    let embed = |row: &[i64; RANK]| -> [f64; RANK] {
        array::from_fn(|j| (0..RANK).map(|k| row[k] as f64 * sketch[k][j]).sum())
    };
    let (mut orthogonal, mut norms) = ([[0.0; RANK]; RANK], [0.0; RANK]);
    let (mut current, mut steps) = (0, 0..MAX_STEPS);
    while current < RANK {
        steps.next()?;
        let (mut vector, mut largest, mut overlap) = (embed(&rows[current]), 0.0f64, 0.0);
        for earlier in (0..current).rev() {
            let ratio = dot(&vector, &orthogonal[earlier]) / norms[earlier];
            let multiple = (ratio + 0.5f64.copysign(ratio)) as i64;
            if earlier + 1 == current {
                overlap = (ratio - multiple as f64).powi(2) * norms[earlier];
            }
            if multiple != 0 {
                largest = largest.max(ratio.abs());
                let pivot = rows[earlier];
                for (entry, pivot) in rows[current].iter_mut().zip(pivot) {
                    *entry = entry.checked_sub(multiple.checked_mul(pivot)?)?;
                }
                vector = embed(&rows[current]);
            }
        }
        // A large multiple was known too roughly to finish the job.
        if largest > 1e6 {
            continue;
        }
        for earlier in 0..current {
            let ratio = dot(&vector, &orthogonal[earlier]) / norms[earlier];
            vector = array::from_fn(|j| vector[j] - ratio * orthogonal[earlier][j]);
        }
        (orthogonal[current], norms[current]) = (vector, dot(&vector, &vector));
        if current > 0 && norms[current] + overlap < QUALITY * norms[current - 1] {
            rows.swap(current - 1, current);
            current -= 1;
        } else {
            current += 1;
        }
    }
    let lengths = sketch.each_ref().map(|row| dot(row, row));
    let was_balanced = lengths.iter().all(|a| lengths.iter().all(|b| *a < MAX_SKEW * b));
    *sketch = rows.each_ref().map(|row| embed(row).map(|entry| entry / norms[0].sqrt()));
    was_balanced.then_some(rows)
}

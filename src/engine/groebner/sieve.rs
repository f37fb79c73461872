//! Finds the rows of an F4 matrix that matter, without reducing the many that vanish.
//!
//! A random functional that vanishes on the reducers gives one number for each target, at the cost
//! of reducing one. Those vectors span the columns of the reduced targets, so a few more than their
//! rank show which targets are independent.

use super::matrix::MacaulayMatrix;
use crate::arith::lanes::{Echelon, LANES, LaneField, Lanes, Recurrence, RowEntry};
use crate::context::Context;
use crate::error::Result;
use crate::modular::trials;
use crate::parallel::par_map;

/// The targets that are independent of the reducers and of the targets before them. It misses one
/// as rarely as any random check errs.
pub(super) fn independent_targets(
    context: &Context,
    field: &LaneField,
    matrix: &MacaulayMatrix,
    pool: &[u64],
) -> Result<Vec<usize>> {
    let (prime, mut random) = (&field.fields()[0], context.random("sieve"));
    let (evaluation, count) = (matrix.evaluation(), matrix.target_count());
    let enough = trials(prime, 1.0).expect("every prime is at least 2");
    let (mut echelon, mut dependent) = (Echelon::<u64>::new(field), 0);
    while dependent < enough && echelon.rank() < count {
        context.check()?;
        // The passes widen with the rank, so that a low one is found cheaply.
        let (passes, width) = match echelon.rank() / LANES {
            0 => (1, 1),
            1..=2 => (2, 1),
            3..=10 => (2, 2),
            _ => (2, 4),
        };
        let seeds =
            (0..passes).map(|_| prime.random_point(matrix.free.len() * width * LANES, &mut random));
        let found = par_map(seeds, |seed| match width {
            1 => values::<1>(field, &evaluation, pool, &seed, count),
            2 => values::<2>(field, &evaluation, pool, &seed, count),
            _ => values::<4>(field, &evaluation, pool, &seed, count),
        });
        for row in found.into_iter().flatten() {
            if dependent < enough {
                dependent = if echelon.insert(row) { 0 } else { dependent + 1 };
            }
        }
    }
    let mut targets = echelon.pivots().to_vec();
    targets.sort_unstable();
    Ok(targets)
}

/// Whether every target reduces to zero. It errs as rarely as any random check.
pub(super) fn all_vanish(
    context: &Context,
    field: &LaneField,
    matrix: &MacaulayMatrix,
    pool: &[u64],
) -> bool {
    let (prime, mut random) = (&field.fields()[0], context.random("last pairs"));
    let (evaluation, count) = (matrix.evaluation(), matrix.target_count());
    (0..trials(prime, 1.0).expect("every prime is at least 2").div_ceil(LANES)).all(|_| {
        let seed = prime.random_point(matrix.free.len() * LANES, &mut random);
        let found = values::<1>(field, &evaluation, pool, &seed, count);
        found.iter().all(|row| u64::first_nonzero(row).is_none())
    })
}

/// For each of `N` vectors of functionals, which start with the seed, its values on the targets.
fn values<const N: usize>(
    field: &LaneField,
    evaluation: &Recurrence,
    pool: &[u64],
    seed: &[u64],
    targets: usize,
) -> Vec<Vec<Lanes>> {
    let mut values = Lanes::pack(seed);
    field.encode_in_place(&mut values);
    values.resize(values.len() + N * evaluation.sums.len(), Lanes::ZERO);
    let values = values.as_chunks_mut::<N>().0;
    field.sweep(evaluation, pool, values, 0);
    let first = values.len() - targets;
    field.decode_in_place(values[first..].as_flattened_mut());
    let on_targets = &values[first..];
    let row = |k| Lanes::pack(&Vec::from_iter(on_targets.iter().map(|all| u64::get(all, k))));
    (0..N * LANES).map(row).collect()
}

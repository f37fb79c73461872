//! The parametrization of simple, separated solutions, modulo eight primes at once.
//!
//! The chain of 1 gives q, and each y_i as a polynomial in t. Rouillier's numerators v_i follow from
//! the traces of y_i·t^k.

use super::chains::{Chains, Closed};
use super::multiplication::Sparsity;
use crate::arith::Ring;
use crate::arith::lanes::{LANES, LaneField, Lanes};
use crate::context::Context;
use crate::error::Result;

/// A larger matrix takes its primes in turn, to stay in the cache.
const CACHED_VECTORS: usize = 1 << 16;

pub(super) struct Parametrization {
    /// Monic.
    pub q: Vec<Lanes>,
    pub v: Vec<Vec<Lanes>>,
    /// Whether t generates the quotient algebra in each lane.
    pub is_valid: [bool; LANES],
}

/// `None` if the primes are unlucky.
pub(super) fn parametrize(
    context: &Context,
    field: &LaneField,
    pattern: &Sparsity,
    pool: &[Lanes],
) -> Result<Option<Parametrization>> {
    let Some((Closed { relation, variables }, is_valid)) =
        chain_of_one(context, field, pattern, pool)?
    else {
        return Ok(None);
    };
    let degree = relation.len();
    let q = Vec::from_iter(relation.iter().map(|c| field.neg(c)).chain([field.one()]));
    // Newton's identities give the traces of the powers of t.
    let mut sums = vec![field.integer(degree as i64)];
    for k in 1..2 * degree - 1 {
        let known = degree.min(k - 1);
        let sum = field.dot(&relation[degree - known..], &sums[k - known..]);
        sums.push(match degree.checked_sub(k) {
            Some(j) => field.mul_add(&field.integer(k as i64), &relation[j], &sum),
            None => sum,
        });
    }
    let numerator = |y: &Vec<Lanes>| {
        let length = y.iter().rposition(|c| *c != Lanes::ZERO).map_or(0, |last| last + 1);
        correlate(field, &correlate(field, &y[..length], &sums, degree), &q[1..], degree)
    };
    Ok(Some(Parametrization { v: variables.iter().map(numerator).collect(), q, is_valid }))
}

/// The chain that spans the quotient algebra, and the lanes in which it does.
fn chain_of_one(
    context: &Context,
    field: &LaneField,
    pattern: &Sparsity,
    pool: &[Lanes],
) -> Result<Option<(Closed<Lanes>, [bool; LANES])>> {
    let size = pattern.size();
    if pattern.entries() <= CACHED_VECTORS {
        let mut chains = Chains::new(field, &pattern.fill(context, field, pool)?);
        let closed = chains.close(context)?.filter(|closed| closed.relation.len() == size);
        return Ok(closed.map(|closed| (closed, chains.is_valid)));
    }
    let blank = vec![Lanes::ZERO; size];
    let (mut all, mut is_valid) = (vec![blank; 1 + pattern.variable_count()], [false; LANES]);
    for (lane, prime) in field.fields().iter().enumerate() {
        let matrix = pattern.fill_lane(context, field, pool, lane)?;
        let mut chains = Chains::new(&LaneField::single(*prime), &matrix);
        let Some(Closed { relation, variables }) = chains.close(context)? else { continue };
        is_valid[lane] = relation.len() == size;
        for (all, own) in all.iter_mut().zip([relation].into_iter().chain(variables)) {
            all.iter_mut().zip(own).for_each(|(all, own)| all.0[lane] = own);
        }
    }
    Ok(Some((Closed { relation: all.remove(0), variables: all }, is_valid)))
}

/// Σ_j window[j]·sequence[k + j] for each k below `count`, with zeros past the sequence's end.
fn correlate(field: &LaneField, window: &[Lanes], sequence: &[Lanes], count: usize) -> Vec<Lanes> {
    let (window, sequence) = (field.encode(window), field.encode(sequence));
    let row = |k: usize| &sequence[k..sequence.len().min(k + window.len())];
    let mut result = vec![Lanes::ZERO; count];
    field.multiply(&Vec::from_iter((0..count).map(row)), &window, &mut result);
    result
}

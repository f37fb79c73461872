//! Multiplicities that a route by orbits leaves open, from all the points modulo one prime.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::points::{Tally, tally};
use super::route::Permuted;
use crate::answer::Solution;
use crate::context::Context;
use crate::error::Result;

/// Fills in the total with multiplicity, and the multiplicity of each orbit that its size tells
/// apart. Returns whether none is left unknown.
pub(super) fn complete(context: &Context, job: &Permuted, solution: &mut Solution) -> Result<bool> {
    let field = job.group.sampler(&context.fork(0), job.system.equations()).field;
    let tallies: Vec<Tally> =
        tally(context, job, field)?.1.into_iter().map(|part| part.1).collect();
    let points = |tally: &Tally| &tally.size * tally.orbits;
    if tallies.iter().map(points).sum::<BigUint>() != solution.counts.solutions {
        return Ok(false);
    }
    let total = tallies.iter().map(|tally| points(tally) * &tally.multiplicity).sum();
    solution.counts.with_multiplicity = Some(total);

    let mut unclaimed: BTreeMap<(BigUint, BigUint), usize> = BTreeMap::new();
    for Tally { orbits, size, multiplicity } in tallies {
        *unclaimed.entry((size, multiplicity)).or_default() += orbits;
    }
    for orbit in &solution.orbits {
        if let Some(multiplicity) = orbit.multiplicity.clone() {
            let key = (orbit.size.clone(), multiplicity);
            unclaimed.entry(key).and_modify(|left| *left = left.saturating_sub(1));
        }
    }
    unclaimed.retain(|(_, multiplicity), left| *left > 0 && *multiplicity > 1u32.into());
    for orbit in solution.orbits.iter_mut().filter(|orbit| orbit.multiplicity.is_none()) {
        let mut possible = unclaimed.keys().filter(|(size, _)| *size == orbit.size);
        let only = possible.next().filter(|_| possible.next().is_none());
        orbit.multiplicity = only.map(|(_, multiplicity)| multiplicity.clone());
    }
    Ok(solution.orbits.iter().all(|orbit| orbit.multiplicity.is_some()))
}

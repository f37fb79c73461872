//! Multiplicities of the orbits at which several strata meet.
//!
//! Perturb a square permuted system generically, keeping its symmetry. Every solution becomes
//! simple, and a solution of multiplicity m of a stratum's system, on its boundary or not, becomes m
//! general orbits of that stratum. So the points of an orbit, counted with multiplicity, number
//! Σ m·(size of a general orbit of the stratum), over the solutions of all strata that lie on it.

use num_bigint::BigUint;

use super::strata::StratumPart;
use super::stratum::Position;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::fibre::Enclosed;
use crate::numeric::ball::overlap;

/// Distinct orbits are told apart long before this precision.
const MAX_BITS: u64 = 1 << 20;

/// Gives the singular orbits in `found` their multiplicities. Every solution on a boundary lies on
/// one of them, which is found by refining until only one is possible.
pub(super) fn distribute(context: &Context, found: &mut [StratumPart]) -> Result<()> {
    let mut bits = 64;
    let totals = loop {
        context.check()?;
        if let Some(totals) = totals(found, bits) {
            break totals;
        }
        bits *= 2;
        if bits > MAX_BITS {
            return Err(Error::gave_up("a solution on the boundary of a stratum matches no orbit"));
        }
    };
    let singular = found.iter_mut().filter(|part| part.position == Position::Singular);
    for (orbit, total) in singular.flat_map(|part| &mut part.orbits).zip(totals) {
        if &total % &orbit.size != BigUint::ZERO {
            return Err(Error::gave_up("the multiplicities of the strata do not fit together"));
        }
        orbit.multiplicity = Some(total / &orbit.size);
    }
    Ok(())
}

/// The points with multiplicity of each singular orbit; `None` if the precision is too low.
fn totals(found: &[StratumPart], bits: u64) -> Option<Vec<BigUint>> {
    // The catalogue invariants of each solution, with its number of points.
    let solutions = |position| {
        found.iter().filter(move |part| part.position == position).flat_map(|part| {
            let known = part.exact.enclosures.iter().zip(&part.exact.to_catalogue);
            let values = known.flat_map(|(all, y)| (0..all.len()).map(|k| all.image(y, k, bits)));
            values.map(|y| (y, part.perturbed.clone()))
        })
    };
    let (orbits, mut totals): (Vec<_>, Vec<_>) = solutions(Position::Singular).unzip();
    for (y, points) in solutions(Position::Boundary) {
        let may_equal = |i: &usize| overlap(&orbits[*i], &y);
        let [only] = (0..orbits.len()).filter(may_equal).collect::<Vec<_>>()[..] else {
            return None;
        };
        totals[only] += points;
    }
    Some(totals)
}

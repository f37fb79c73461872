//! Multiplicities of the orbits at which several strata meet.
//!
//! Perturb a square permuted system generically, keeping its symmetry. Every solution becomes
//! simple, and a solution of multiplicity m of a stratum's system, on its boundary or not, becomes m
//! general orbits of that stratum. So the points of an orbit, counted with multiplicity, number
//! Σ m·(size of a general orbit of the stratum), over the solutions of all strata that lie on it.

use num_bigint::BigUint;

use super::strata::StratumPart;
use super::stratum::Position;
use crate::answer::ExactPart;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::numeric::ball::{Ball, Balls};

/// Distinct orbits are told apart long before this precision.
const MAX_BITS: u64 = 1 << 20;

/// Solutions of a stratum's system, and the number of perturbed points that each stands for.
pub(super) struct Contribution<'a> {
    exact: &'a ExactPart,
    points: BigUint,
}

impl<'a> Contribution<'a> {
    pub fn new(found: &'a StratumPart) -> Self {
        Self { exact: &found.exact, points: &found.general_size * found.multiplicity }
    }

    /// The catalogue invariants of each solution, with its number of points.
    fn orbits(&self, bits: u64) -> impl Iterator<Item = (Vec<Ball>, BigUint)> {
        let known = self.exact.enclosures.iter().zip(&self.exact.to_catalogue);
        known.flat_map(move |(enclosures, to_catalogue)| {
            (0..enclosures.len()).map(move |root| {
                let y = to_catalogue.run(&Balls::new(bits), &enclosures.values(root, bits));
                (y.expect("balls hold every number"), self.points.clone())
            })
        })
    }
}

/// Gives the singular orbits in `found` their multiplicities. Every solution on a boundary lies on
/// one of them, which is found by refining until only one is possible.
pub(super) fn distribute(
    context: &Context,
    boundary: &[Contribution],
    found: &mut [StratumPart],
) -> Result<()> {
    let is_singular = |found: &StratumPart| found.position == Position::Singular;
    let singular: Vec<_> = found.iter().filter(|f| is_singular(f)).map(Contribution::new).collect();
    let mut bits = 64;
    let totals = loop {
        context.check()?;
        if let Some(totals) = totals(boundary, &singular, bits) {
            break totals;
        }
        bits *= 2;
        if bits > MAX_BITS {
            return Err(Error::gave_up("a solution on the boundary of a stratum matches no orbit"));
        }
    };
    let orbits = found.iter_mut().filter(|f| is_singular(f)).flat_map(|found| &mut found.orbits);
    for (orbit, total) in orbits.zip(totals) {
        if &total % &orbit.size != BigUint::ZERO {
            return Err(Error::gave_up("the multiplicities of the strata do not fit together"));
        }
        orbit.multiplicity = Some(total / &orbit.size);
    }
    Ok(())
}

/// The points with multiplicity of each singular orbit; `None` if the precision is too low.
fn totals(boundary: &[Contribution], singular: &[Contribution], bits: u64) -> Option<Vec<BigUint>> {
    let (orbits, mut totals): (Vec<_>, Vec<_>) =
        singular.iter().flat_map(|c| c.orbits(bits)).unzip();
    for (y, points) in boundary.iter().flat_map(|contribution| contribution.orbits(bits)) {
        let may_equal = |i: &usize| orbits[*i].iter().zip(&y).all(|(a, b)| a.overlaps(b));
        let [only] = (0..orbits.len()).filter(may_equal).collect::<Vec<_>>()[..] else {
            return None;
        };
        totals[only] += points;
    }
    Some(totals)
}

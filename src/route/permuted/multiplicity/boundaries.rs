//! Multiplicities of a square system, from the strata that meet at an orbit.
//!
//! Perturb the system generically, keeping its symmetry. Every solution becomes simple, and a
//! solution of multiplicity m of a stratum's system, on its boundary or not, becomes m general
//! orbits of that stratum. So the points of an orbit, counted with multiplicity, number
//! Σ m·(size of a general orbit of the stratum), over the solutions of all strata that lie on it.

use num_bigint::BigUint;

use super::source::{Pieces, first_prime, per_point, split_part};
use crate::arith::poly::{Branch, Coefficients, Poly, PolyRing};
use crate::arith::{Field, PrimeField};
use crate::context::Context;
use crate::engine::Part;
use crate::error::{Error, Result};
use crate::modular::ModularPoints;
use crate::parallel::try_par_map;
use crate::program::Program;
use crate::route::job::Job;

/// A part of the solutions of a stratum's system.
pub(in crate::route::permuted) struct StratumSolutions<'a> {
    pub part: &'a Part,
    pub to_catalogue: &'a Program,
    /// The size of a general orbit of the stratum.
    pub general_size: BigUint,
}

impl StratumSolutions<'_> {
    /// The number of points that each stands for once the system is perturbed.
    fn perturbed(&self) -> BigUint {
        &self.general_size * self.part.multiplicity
    }

    /// Their catalogue invariants; `None` for an unlucky prime.
    fn invariants(&self, field: &PrimeField) -> Option<ModularPoints> {
        self.part.resolution.points(field)?.map(self.to_catalogue)
    }

    /// The polynomial of the values that one linear form in the invariants takes on them.
    fn sieve(&self, context: &Context, field: &PrimeField) -> Option<Poly> {
        let y = self.invariants(field)?;
        let form = field.random_point(y.y.len(), &mut context.random("sieve"));
        Some(y.minimal_polynomial(context, &form, y.q().degree()))
    }
}

/// The solutions on the boundaries of all strata.
pub(in crate::route::permuted) struct Boundaries<'a> {
    context: Context<'a>,
    job: Job<'a>,
    sample: PrimeField,
    /// Each with its sieve modulo that prime. Parts whose sieves are coprime share no orbit.
    parts: Vec<(StratumSolutions<'a>, Poly)>,
}

impl<'a> Boundaries<'a> {
    pub fn new(
        context: &Context<'a>,
        job: Job<'a>,
        all: Vec<StratumSolutions<'a>>,
    ) -> Result<Self> {
        let sample = first_prime(context, job);
        let with_sieve = |own: StratumSolutions<'a>| {
            own.sieve(context, &sample).map(|sieve| (own, sieve)).ok_or_else(misfit)
        };
        Ok(Self { context: *context, job, sample, parts: try_par_map(all, with_sieve)? })
    }

    /// Splits solutions off the boundary, whose orbits have this size, by their multiplicity.
    pub fn split(
        &self,
        context: &Context,
        own: StratumSolutions,
        size: &BigUint,
    ) -> Result<Pieces> {
        let sieve = own.sieve(&self.context, &self.sample).ok_or_else(misfit)?;
        let may_meet = |other: &Poly| PolyRing::new(self.sample).gcd(other, &sieve).degree() > 0;
        let near = Vec::from_iter(self.parts.iter().filter(|(_, other)| may_meet(other)));
        let classify = |field: &PrimeField, points: &ModularPoints| {
            let y = points.map(own.to_catalogue)?;
            let others =
                near.iter().map(|(other, _)| Some((other.invariants(field)?, other.perturbed())));
            let others = others.collect::<Option<Vec<_>>>()?;
            let total = |branch: &Branch| {
                let y = branch.classes(&y.y);
                let added = others.iter().map(|(other, each)| each * count_at(branch, other, &y));
                own.perturbed() + added.sum::<BigUint>()
            };
            per_point(y.ring.split(total), size)
        };
        split_part(context, self.job, &self.sample, own.part, |field, points| {
            Ok(classify(field, points))
        })?
        .ok_or_else(misfit)
    }
}

/// How many of the points equal y.
fn count_at(branch: &Branch, points: &ModularPoints, y: &[Poly]) -> usize {
    let common = points.y.iter().zip(y).fold(points.q().constants(), |common, (own, value)| {
        let terms = [(&own.constants(), false), (&vec![value.clone()], true)];
        branch.gcd(common, branch.bivariate_sum(&terms))
    });
    common.len() - 1
}

fn misfit() -> Error {
    Error::gave_up("the multiplicities of the strata do not fit together")
}

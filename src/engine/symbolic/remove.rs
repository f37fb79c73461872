//! The removal of singular points.

use super::merge::Limits;
use super::moments::small_prime;
use crate::arith::PrimeField;
use crate::arith::poly::{Poly, PolyRing, Quotient};
use crate::context::Context;
use crate::engine::resolution::ModularResolution;
use crate::error::Result;
use crate::program::Program;

/// A choice that is not proven right is wrong with probability below 2^-CONFIDENCE_BITS.
pub(super) const CONFIDENCE_BITS: f64 = 24.0;

/// The number of random choices after which the prime is blamed.
pub(super) const ATTEMPTS: usize = 40;

impl ModularResolution {
    /// The points that solve the system. `None` for an unlucky prime.
    pub fn solutions_of(&self, field: &PrimeField, system: &Program) -> Option<Self> {
        let ring = PolyRing::new(*field);
        let values = system.run(&Quotient::new(*field, &self.q), &self.coordinates(field)?)?;
        self.restrict(field, &values.iter().fold(self.q.clone(), |q, value| ring.gcd(&q, value)))
    }

    /// The points that solve the system and where its Jacobian has full column rank. `None` for an
    /// unlucky prime. This is `Remove` of Vu (2026).
    pub fn regular_solutions_of(&self, field: &PrimeField, system: &Program) -> Option<Self> {
        let points = self.solutions_of(field, system)?;
        points.restrict(field, &points.full_rank_factor(field, system)?)
    }

    /// The factor of q at whose points the Jacobian of the map has full column rank.
    pub fn full_rank_factor(&self, field: &PrimeField, map: &Program) -> Option<Poly> {
        let (quotient, n) = (Quotient::new(*field, &self.q), self.v.len());
        let jacobian = map.jacobian().run(&quotient, &self.coordinates(field)?)?;
        let ranks = quotient.split_by_rank(jacobian.chunks(n.max(1)).map(<[_]>::to_vec).collect());
        let regular = ranks.into_iter().find(|(_, rank)| *rank == n);
        Some(regular.map_or(Poly::constant(1), |(factor, _)| factor))
    }
}

/// The regular solutions of a system among the ends of at most `branches` branches, which `ends`
/// gives for any linear form.
///
/// Where two branches share a value of the form, the form may have hidden a solution. Then forms
/// are drawn until it is most unlikely that all of them did.
pub(crate) fn regular_ends(
    context: &Context,
    field: &PrimeField,
    system: &Program,
    branches: usize,
    ends: impl Fn(&Context, &[u64]) -> Result<Option<Limits>>,
) -> Result<ModularResolution> {
    let bits_per_form = (field.modulus() as f64 / (branches as f64).powi(2)).log2().max(0.0);
    let (mut best, mut bits): (Option<ModularResolution>, f64) = (None, 0.0);
    for attempt in 0..ATTEMPTS {
        let context = context.fork(attempt);
        let form = field.random_point(system.input_count(), &mut context.random("form"));
        let Some(limits) = ends(&context, &form)? else { continue };
        let Some(regular) = limits.points.regular_solutions_of(field, system) else { continue };
        if limits.are_simple() {
            return Ok(regular);
        }
        best = best.into_iter().chain([regular]).max_by_key(|points| points.q.degree());
        bits += bits_per_form;
        if let Some(best) = best.take_if(|_| bits >= CONFIDENCE_BITS) {
            return Ok(best);
        }
    }
    Err(small_prime(field, branches))
}

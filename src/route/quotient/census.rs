//! The solutions modulo one prime: their number, which are regular, and their rational coordinates.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::SymmetricJob;
use crate::answer::{Exactness, Orbit, Value, suggested_rational};
use crate::arith::poly::Coefficients;
use crate::arith::{Number, PrimeField, Ring};
use crate::context::Context;
use crate::engine::{IdealSize, MAX_SOLUTIONS, Method, Part, Query, Tally};
use crate::error::Result;
use crate::invariants::{Basis, Rewritten};
use crate::modular::ModularPoints;
use crate::symmetry::fixing_frame;

/// Up to this many solutions, they are found and not only counted: unasked, to check the exact
/// parts, and to tell which are singular. The time is cubic in their number.
const UNASKED_CENSUS: usize = 512;
const EXACT_CENSUS: usize = 2000;
pub(super) const SINGULAR_CENSUS: usize = 6000;
/// The products that a Gröbner basis may take unasked: about half a minute.
const MAX_WORK: f64 = 2e11;

#[derive(Default)]
pub(super) enum PrimeCensus {
    #[default]
    Skipped,
    TooCostly,
    Taken(Tally),
}

impl PrimeCensus {
    pub fn size(&self) -> Option<IdealSize> {
        if let Self::Taken(tally) = self { Some(tally.size) } else { None }
    }

    /// The number of the regular solutions, if the solutions were found.
    pub fn regular(&self) -> Option<usize> {
        let Self::Taken(Tally { parts: Some(parts), .. }) = self else { return None };
        Some(parts.iter().filter(|part| part.multiplicity == 1).map(Part::with_multiplicity).sum())
    }

    /// Those solutions, if there are any.
    pub fn regular_points(&self) -> Option<(&PrimeField, ModularPoints)> {
        let Self::Taken(Tally { field, parts: Some(parts), .. }) = self else { return None };
        Some((field, parts.iter().find(|part| part.multiplicity == 1)?.resolution.points(field)?))
    }
}

impl SymmetricJob<'_> {
    pub(super) fn max_work(&self) -> f64 {
        if self.job.options.method == Method::Groebner { f64::INFINITY } else { MAX_WORK }
    }

    /// The most solutions that are found for the sake of the exact parts.
    pub(super) fn census_wanted(&self) -> usize {
        match self.job.options.exactness {
            _ if self.job.is_numeric() => 0,
            Exactness::Always => EXACT_CENSUS,
            Exactness::IfQuick => UNASKED_CENSUS,
            Exactness::Never => 0,
        }
    }

    /// Counts the solutions, of which `known` have been found, and finds them if they are at most
    /// `most`. Invariant equations are counted in the invariants of the group's reflections.
    pub(super) fn census(
        &self,
        context: &Context,
        most: usize,
        known: &BigUint,
    ) -> Result<PrimeCensus> {
        let Self { job, reflections, .. } = self;
        let has_use = !reflections.is_trivial() && job.system.excluded().output_count() == 0;
        let survey = has_use.then(|| fixing_frame(context, job.system, reflections)).transpose()?;
        let survey = survey.and_then(|survey| survey.ok());
        let order = survey.as_ref().map_or(1u32.into(), |_| reflections.order());
        if known / &order > MAX_SOLUTIONS.into() {
            return Ok(PrimeCensus::Skipped);
        }
        let Some((survey, order)) = survey.zip(usize::try_from(order).ok()) else {
            return self.census_of_points(context, most);
        };
        let Rewritten { outer, weights, .. } = survey.rewrite(context, Basis::Natural)?;
        let query = Query { max_work: self.max_work(), ..Query::new(&outer, &weights) };
        let Some(mut tally) = job.engine().tally(context, query, 0)? else {
            return Ok(PrimeCensus::TooCostly);
        };
        // The polynomials are a free module over those invariants.
        if let IdealSize::Finite(count) = &mut tally.size {
            *count = count.saturating_mul(order);
            if *count <= most {
                return self.census_of_points(context, most);
            }
        }
        Ok(PrimeCensus::Taken(tally))
    }

    pub(super) fn census_of_points(&self, context: &Context, most: usize) -> Result<PrimeCensus> {
        let tally = self.job.on_points(|query| {
            let query = Query { has_ties: true, max_work: self.max_work(), ..query };
            self.job.engine().tally(context, query, most)
        })?;
        Ok(tally.map_or(PrimeCensus::TooCostly, PrimeCensus::Taken))
    }

    /// Makes the rational coordinates of all the regular orbits exact. A ball suggests x_i = c. That
    /// holds if the points that may have it are as many as those that do modulo the prime.
    pub(super) fn recognize_rationals(&self, census: &PrimeCensus, orbits: &mut [Orbit]) {
        let Some((_, points)) = census.regular_points() else { return };
        let (ring, mut verdicts) =
            (points.ring.cover(), FxHashMap::<(usize, Number), bool>::default());
        let balls = Vec::from_iter(orbits.iter().map(|orbit| (orbit.size.clone(), orbit.balls())));
        let holds = |(i, value): &(usize, Number)| {
            let possible = self.action.points_with(&balls, *i, &self.action.ring.embed(value));
            let zeros = |value| ring.gcd(points.q(), &ring.sub(&points.y[*i], &value)).degree();
            ring.number(value).map(|value| zeros(value).into()) == Some(possible)
        };
        for (i, x) in orbits.iter_mut().flat_map(|orbit| orbit.point.iter_mut().enumerate()) {
            let candidate = suggested_rational(&x.ball);
            if let Some(value) =
                candidate.filter(|c| *verdicts.entry((i, c.clone())).or_insert_with_key(holds))
            {
                *x = Value::exactly(value, x.digits);
            }
        }
    }
}

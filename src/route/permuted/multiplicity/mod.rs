//! The multiplicities of singular orbits on mirrors, which no system in invariants shows.
//!
//! Each source gives them modulo a prime, and a part is split where they differ.

mod boundaries;
mod census;
mod colength;
mod idle;
mod limit;
mod local;
mod pencil;
mod perturbation;
mod perturbed_system;
mod source;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use num_bigint::BigUint;

use crate::answer::Solution;
use crate::context::Context;
use crate::engine::Part;
use crate::error::Result;
use crate::program::Program;
use crate::route::job::{Job, Offer};
use crate::symmetry::Structure;
pub(super) use boundaries::{Boundaries, StratumSolutions};
use census::PointCensus;
pub(super) use local::Chart;
use local::LocalAlgebras;
use perturbation::PerturbedOrbits;
pub(super) use source::Pieces;

/// Orbits of one size that lie on mirrors.
#[derive(Clone, Copy)]
pub(super) struct MirrorOrbits<'a> {
    pub part: &'a Part,
    pub to_catalogue: &'a Program,
    pub size: &'a BigUint,
    /// Where they have a point, if the route knows that.
    pub chart: Option<&'a Chart>,
    pub may_be_regular: bool,
}

/// The sources that any route can use, each prepared when it is first needed.
pub(super) struct Multiplicities<'a> {
    context: Context<'a>,
    job: Job<'a>,
    structure: &'a Structure,
    is_regular_only: bool,
    perturbed: OnceCell<Option<PerturbedOrbits<'a>>>,
    local: LocalAlgebras<'a>,
    is_census_affordable: OnceCell<bool>,
    census: OnceCell<PointCensus<'a>>,
}

impl<'a> Multiplicities<'a> {
    pub fn new(
        context: &Context<'a>,
        job: Job<'a>,
        structure: &'a Structure,
        solution: &Solution,
    ) -> Self {
        Self {
            context: context.bound_to("multiplicities"),
            job,
            structure,
            is_regular_only: solution.is_regular_only(),
            perturbed: OnceCell::new(),
            local: LocalAlgebras::new(job),
            is_census_affordable: OnceCell::new(),
            census: OnceCell::new(),
        }
    }

    /// Splits the orbits by their multiplicity, from the cheapest source that has it. Whether it is
    /// 1 is decided at any cost.
    pub fn split(&self, context: &Context, orbits: MirrorOrbits) -> Result<Pieces> {
        if !self.is_regular_only
            && let Some(pieces) = self.within_limits(context, orbits)?
        {
            return Ok(pieces);
        } else if !orbits.may_be_regular {
            return Ok(vec![(orbits.part.clone(), None)]);
        }
        match self.local.split_by_regularity(context, orbits)? {
            Some(pieces) => Ok(pieces),
            None => self.by_census(context, orbits),
        }
    }

    fn within_limits(&self, context: &Context, orbits: MirrorOrbits) -> Result<Option<Pieces>> {
        if census::is_small(self.job) {
            return self.by_census(context, orbits).map(Some);
        }
        let by_perturbation = || self.by_perturbation(context, orbits);
        let by_point = || self.local.split(context, orbits);
        // A square subsystem may have far more orbits than the system, and a rank is quick.
        let perturbs_first = self.structure.is_square() && !orbits.may_be_regular;
        let sources: [&dyn Fn() -> _; 2] = match perturbs_first {
            true => [&by_perturbation, &by_point],
            false => [&by_point, &by_perturbation],
        };
        if let Some(pieces) = sources.iter().find_map(|source| source().transpose()) {
            return pieces.map(Some);
        }
        let is_affordable =
            once(&self.is_census_affordable, || census::is_affordable(&self.context, self.job))?;
        is_affordable.then(|| self.by_census(context, orbits)).transpose()
    }

    fn by_perturbation(&self, context: &Context, orbits: MirrorOrbits) -> Result<Option<Pieces>> {
        let perturbed = once(&self.perturbed, || {
            PerturbedOrbits::new(&self.context, self.job, self.structure)
        })?;
        perturbed.as_ref().map_or(Ok(None), |perturbed| perturbed.split(context, orbits))
    }

    fn by_census(&self, context: &Context, orbits: MirrorOrbits) -> Result<Pieces> {
        once(&self.census, || PointCensus::new(&self.context, self.job))?.split(context, orbits)
    }
}

fn once<T>(cell: &OnceCell<T>, prepare: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(known) => Ok(known),
        None => prepare().map(|value| cell.get_or_init(|| value)),
    }
}

/// Ends the notes of a solution that was found by orbits.
pub(super) fn conclude(mut solution: Solution, how: String) -> Offer {
    solution.notes.push(how);
    // Beside an infinite set there is no total to lack.
    let has_unknown = match solution.dimension {
        Some(..=0) => solution.counts.with_multiplicity.is_none(),
        _ => solution.orbits.iter().any(|orbit| orbit.multiplicity.is_none()),
    };
    if has_unknown {
        let note =
            "Of some singular orbits on mirrors, the multiplicity is known only to be above 1.";
        solution.notes.push(note.to_owned());
    }
    Offer::Solved(solution.into())
}

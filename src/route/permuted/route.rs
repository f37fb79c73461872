//! Chooses how to solve a system whose span a group preserves.

use num_bigint::BigUint;

use super::{census, fields, points, strata};
use crate::answer::{ExactPart, Options, Orbit, Solution};
use crate::context::Context;
use crate::engine::Method;
use crate::error::{Error, Result};
use crate::group::Group;
use crate::modular::Sampler;
use crate::program::{Evaluator, Program};
use crate::symmetry::{Span, Structure, preserving_frame};
use crate::system::System;

/// Up to this Bézout number, solving a system point by point is worth an exact multiplicity.
const SMALL_BEZOUT: u64 = 1000;
/// The same bound for solving it modulo a single prime.
const MODULAR_BEZOUT: u64 = 5000;

/// A system, a group that preserves its span, and what is asked for.
pub(super) struct Permuted<'a> {
    pub system: &'a System,
    pub group: &'a Group,
    pub options: &'a Options,
}

impl Permuted<'_> {
    /// Whether the program's constants exist in the system's field.
    pub fn can_run(&self, program: &Program) -> bool {
        self.system.field().is_none_or(|field| Evaluator::new(program, &field).is_some())
    }

    /// Adds a part with a root for each orbit. A prime field has no orbits to list, so there they
    /// are counted by their common size and multiplicity.
    pub fn record(
        &self,
        solution: &mut Solution,
        part: ExactPart,
        orbits: Vec<Orbit>,
        size: &BigUint,
        multiplicity: Option<&BigUint>,
    ) {
        if self.system.field().is_some() {
            solution.counts.add(part.resolution.degree(), size, multiplicity, false);
        }
        solution.push(part, orbits);
    }

    /// The structure of the equations, if they have one that holds in the system's field.
    fn structure(&self, context: &Context) -> Result<Option<Structure>> {
        let f = self.system.equations();
        let Some(field) = self.system.field() else {
            return Structure::new(context, f, self.group);
        };
        let Some(sampler) = Sampler::given(field, f.degree()) else { return Ok(None) };
        if Span::new(context, &self.group.sampler(context, f), f)?
            .violation(context, self.group)?
            .is_some()
        {
            return Ok(None);
        }
        let Some(structure) = Structure::new(context, f, self.group)? else { return Ok(None) };
        // The combinations were found over the rationals, and must not lose rank modulo the prime.
        let combined = structure.combinations();
        let rank = |program| Ok::<_, Error>(Span::new(context, &sampler, program)?.basis.len());
        let is_faithful = self.can_run(&combined)
            && rank(&combined)? == structure.rank
            && rank(f)? == structure.rank;
        Ok(is_faithful.then_some(structure))
    }

    /// By strata or by invariant combinations; `None` if neither applies.
    pub fn solve_by_orbits(&self, context: &Context) -> Result<Option<Solution>> {
        let Some(structure) = self.structure(context)? else { return Ok(None) };
        match strata::solve(context, self, &structure)? {
            None => fields::solve(context, self, &structure),
            solved => Ok(solved),
        }
    }
}

/// Solves a system whose equations the group, or its mirrored frame, takes to their combinations.
pub(crate) fn solve_permuted(
    context: &Context,
    system: &System,
    group: &Group,
    options: &Options,
) -> Result<Solution> {
    let job = Permuted { system, group: &preserving_frame(context, system, group)?, options };
    let Some(mut solution) = job.solve_by_orbits(context)? else {
        return points::solve(context, &job);
    };
    if solution.is_regular_only() || solution.counts.with_multiplicity.is_some() {
        return Ok(solution);
    }
    let f = system.equations();
    if options.method != Method::Homotopy
        && f.bezout_number(&f.unit_weights()) <= MODULAR_BEZOUT.into()
    {
        if system.field().is_none() && census::complete(context, &job, &mut solution)? {
            return Ok(solution);
        }
        if system.field().is_some() || is_small(f) {
            return points::solve(context, &job);
        }
    }
    let note = "Of some singular orbits on mirrors, the multiplicity is known only to be above 1.";
    solution.notes.push(note.to_owned());
    Ok(solution)
}

/// Whether the system has so few solutions that finding each of them is quick.
pub(crate) fn is_small(f: &Program) -> bool {
    f.bezout_number(&f.unit_weights()) <= SMALL_BEZOUT.into()
}

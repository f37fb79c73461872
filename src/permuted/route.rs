//! Chooses how to solve a system whose span a group preserves.

use num_bigint::BigUint;

use super::span::Span;
use super::structure::Structure;
use super::{census, fallback, fields, strata};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::group::Group;
use crate::program::{Evaluator, Program};
use crate::solve::{ExactPart, Options, Orbit, Solution};
use crate::solver::Method;
use crate::subring::{NotInvariant, Sampler, degree_bound};
use crate::system::System;

/// Up to this Bézout number, solving a system point by point is worth an exact multiplicity.
const SMALL_BEZOUT: u64 = 1000;
/// The same bound for solving it modulo a single prime.
const MODULAR_BEZOUT: u64 = 5000;

/// A system, a group that preserves its span, and what is asked for.
pub(super) struct Job<'a> {
    pub system: &'a System,
    pub group: &'a Group,
    pub options: &'a Options,
}

impl Job<'_> {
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
        let Some(sampler) = Sampler::given(field, degree_bound(f)) else { return Ok(None) };
        if violation(context, f, self.group, &Sampler::for_group(context, f, self.group))?.is_some()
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
pub(crate) fn solve(
    context: &Context,
    system: &System,
    group: &Group,
    options: &Options,
) -> Result<Solution> {
    let job = Job { system, group: &preserving_frame(context, system, group)?, options };
    let Some(mut solution) = job.solve_by_orbits(context)? else {
        return fallback::solve(context, &job);
    };
    if solution.is_regular_only() || solution.counts.with_multiplicity.is_some() {
        return Ok(solution);
    }
    let f = system.equations();
    if options.method != Method::Homotopy && bezout_number(f) <= MODULAR_BEZOUT {
        if system.field().is_none() && census::complete(context, &job, &mut solution)? {
            return Ok(solution);
        }
        if system.field().is_some() || is_small(f) {
            return fallback::solve(context, &job);
        }
    }
    let note = "Of some singular orbits on mirrors, the multiplicity is known only to be above 1.";
    solution.notes.push(note.to_owned());
    Ok(solution)
}

/// Whether the system has so few solutions that finding each of them is quick.
pub(super) fn is_small(f: &Program) -> bool {
    bezout_number(f) <= SMALL_BEZOUT
}

fn bezout_number(f: &Program) -> u64 {
    let mut degrees = f.degree_bounds(&vec![1; f.input_count()]);
    degrees.sort_unstable();
    let largest = degrees.iter().rev().take(f.input_count());
    largest.fold(1, |product: u64, degree| product.saturating_mul(*degree.max(&1)))
}

fn violation(
    context: &Context,
    f: &Program,
    group: &Group,
    sampler: &Sampler,
) -> Result<Option<NotInvariant>> {
    Span::new(context, sampler, f)?.violation(context, group)
}

/// The group, or its mirrored frame, whichever preserves the span of the equations.
fn preserving_frame(context: &Context, system: &System, group: &Group) -> Result<Group> {
    let f = system.equations();
    let given = system.field().and_then(|field| Sampler::given_for_group(field, f, group));
    let sampler = given.unwrap_or_else(|| Sampler::for_group(context, f, group));
    let Some(NotInvariant { equation, generator }) = violation(context, f, group, &sampler)? else {
        return Ok(group.clone());
    };
    if let Some(mirrored) = group.mirrored()
        && violation(context, f, &mirrored, &sampler)?.is_none()
    {
        return Ok(mirrored);
    }
    let tested = match system.characteristic().filter(|_| given.is_none()) {
        Some(prime) => format!(" over the rationals (it cannot be tested modulo {prime})"),
        None => String::new(),
    };
    let message = format!(
        "the system is not invariant under {group}: {} changes equation {} into a polynomial that \
         is no combination of the equations{tested}",
        group.describe_generator(generator, system.variables()),
        equation + 1
    );
    Err(Error::input(message).at(system.equation_place(equation)))
}

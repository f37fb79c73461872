//! The main route: solve h in the invariants, then find one point over each of its solutions.

use num_bigint::BigUint;

use super::job::Job;
use crate::answer::{ExactPart, Options, Orbit, Solution};
use crate::context::Context;
use crate::engine::{Classes, Classify, Part, Query, Resolution, Solved};
use crate::error::Result;
use crate::fibre::{Fibres, Located};
use crate::invariants::Rewritten;
use crate::modular::ModularPoints;

/// Every orbit of a system that is written in the group's invariants.
pub(super) fn solve_invariant(
    context: &Context,
    job: Job,
    rewritten: Rewritten,
) -> Result<Solution> {
    let reduction = Reduction::new(context, job, rewritten)?;
    let Solved { dimension, parts } = reduction.solve(context)?;
    let mut solution = job.start(dimension);
    for (index, part) in parts.into_iter().enumerate() {
        reduction.add(&context.fork(index), &mut solution, part)?;
    }
    Ok(solution)
}

/// Solves the equations as they stand. The job's group must be trivial.
pub(super) fn solve_plain(context: &Context, job: Job) -> Result<Solution> {
    let equations = job.system.equations().clone();
    solve_invariant(context, job, Rewritten::in_catalogue(job.group, equations))
}

/// An invariant system as h∘g, with the means to invert g.
pub(super) struct Reduction<'a> {
    job: Job<'a>,
    pub rewritten: Rewritten,
    fibres: Fibres,
}

impl<'a> Reduction<'a> {
    pub fn new(context: &Context, job: Job<'a>, rewritten: Rewritten) -> Result<Self> {
        Ok(Self { job, rewritten, fibres: Fibres::new(context, job.group)? })
    }

    /// The solutions of h, split by [`Self::classify`].
    pub fn solve(&self, context: &Context) -> Result<Solved> {
        self.solve_with(context, &|points| self.classify(points))
    }

    pub fn solve_with(&self, context: &Context, classify: &Classify) -> Result<Solved> {
        let query = Query::new(&self.rewritten.outer, &self.rewritten.weights);
        Ok(self.job.engine().solve(context, query.classified(classify))?)
    }

    /// Splits solutions of h by the mirrors that their orbits lie on.
    pub fn classify(&self, points: &ModularPoints) -> Option<Classes> {
        self.fibres.classify(&points.map(&self.rewritten.to_catalogue)?)
    }

    /// The size of each orbit of a part that [`Self::classify`] labelled, and its multiplicity in f.
    pub fn size_and_multiplicity(&self, part: &Part) -> (BigUint, BigUint) {
        let stabilizer = self.fibres.stabilizer_order(&part.label);
        (self.job.group.order() / &stabilizer, stabilizer * part.multiplicity)
    }

    /// Adds the orbits of a part, unless the solution leaves out their multiplicity.
    pub fn add(&self, context: &Context, solution: &mut Solution, part: Part) -> Result<()> {
        let (size, multiplicity) = self.size_and_multiplicity(&part);
        if solution.counts_in(Some(&multiplicity)) {
            let (exact, orbits) = self.orbits(context, part, &size, Some(&multiplicity))?;
            solution.push(exact, orbits);
        }
        Ok(())
    }

    /// The solutions of h with their roots isolated.
    pub fn exact(&self, context: &Context, points: Resolution) -> Result<ExactPart> {
        let Rewritten { inner, to_catalogue, .. } = &self.rewritten;
        ExactPart::new(context, inner.clone(), points, Some(to_catalogue.clone()))
    }

    /// A point above each root of a part with this label. A prime field has none.
    pub fn locate(
        &self,
        context: &Context,
        exact: &ExactPart,
        label: &[usize],
        options: &Options,
    ) -> Result<Vec<Option<Located>>> {
        let Some(enclosures) = &exact.enclosures else {
            return Ok(vec![None; exact.resolution.degree()]);
        };
        let values = (&**enclosures, &self.rewritten.to_catalogue);
        self.fibres.locate_all(context, values, label, options.bits(), options.real_only)
    }

    /// The exact part, and above each of its roots an orbit of this size and multiplicity.
    pub fn orbits(
        &self,
        context: &Context,
        part: Part,
        size: &BigUint,
        multiplicity: Option<&BigUint>,
    ) -> Result<(ExactPart, Vec<Orbit>)> {
        let (exact, options) = (self.exact(context, part.resolution)?, self.job.options);
        let located = self.locate(context, &exact, &part.label, options)?.into_iter().enumerate();
        let orbit = |(root, point)| Orbit::new(root, point, size, multiplicity, options.digits);
        Ok((exact, located.map(orbit).collect()))
    }
}

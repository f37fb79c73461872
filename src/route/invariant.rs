//! The main route: solve h in the invariants, then find one point over each of its solutions.

use num_bigint::BigUint;
use num_traits::One;

use super::job::Job;
use super::numerical::{Sorted, Sorting};
use crate::answer::{ExactPart, Options, Orbit, Solution};
use crate::context::Context;
use crate::engine::{Classes, Classify, Part, Query, RankTest, Resolution, Solved};
use crate::error::Result;
use crate::fibre::{Fibres, Located};
use crate::invariants::Rewritten;
use crate::modular::ModularPoints;
use crate::program::Program;

/// Every orbit of a system that is written in the group's invariants.
pub(super) fn solve_invariant(
    context: &Context,
    job: Job,
    rewritten: Rewritten,
) -> Result<Solution> {
    let reduction = Reduction::new(context, job, rewritten, &job.exclusions(context)?.tests)?;
    let Sorted { dimension, parts, points, completeness } =
        reduction.solve(context, Some(job.system.equations()))?;
    let mut solution = job.start(dimension);
    solution.push_certified(reduction.regular_orbits(points, &job.group.order()), completeness);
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
    pub job: Job<'a>,
    pub rewritten: Rewritten,
    pub fibres: Fibres,
    /// What a solution of h must pass.
    pub tests: Vec<RankTest>,
}

impl<'a> Reduction<'a> {
    /// The tests are in the catalogue invariants.
    pub fn new(
        context: &Context,
        job: Job<'a>,
        rewritten: Rewritten,
        tests: &[RankTest],
    ) -> Result<Self> {
        let tests = tests.iter().map(|test| test.after(&rewritten.to_catalogue)).collect();
        Ok(Self { job, rewritten, fibres: Fibres::new(context, job.group)?, tests })
    }

    pub fn query(&self) -> Query<'_> {
        Query { tests: &self.tests, ..Query::new(&self.rewritten.outer, &self.rewritten.weights) }
    }

    /// The solutions of h, split by [`Self::classify`]. `in_variables` is h∘g, if that is at hand.
    pub fn solve(&self, context: &Context, in_variables: Option<&Program>) -> Result<Sorted> {
        let (classify, is_plain) =
            (&|points: &_| self.classify(points), &|label: &_| self.is_off_mirrors(label));
        let classify = (!self.job.group.is_trivial()).then_some::<&Classify>(classify);
        self.solve_with(context, Sorting { classify, is_plain, proves_plain: None, in_variables })
    }

    pub fn solve_with(&self, context: &Context, sorting: Sorting) -> Result<Sorted> {
        if let Some(sorted) = self.solve_by_paths(context, sorting)? {
            return Ok(sorted);
        }
        let Solved { dimension, parts } = self
            .job
            .engine()
            .solve(context, Query { classify: sorting.classify, ..self.query() })?;
        Ok(Sorted { dimension, parts, points: Vec::new(), completeness: None })
    }

    pub fn is_off_mirrors(&self, label: &[usize]) -> bool {
        self.fibres.stabilizer_order(label).is_one()
    }

    /// The orbits of regular points, which have this size.
    pub fn regular_orbits(&self, points: Vec<Located>, size: &BigUint) -> Vec<Orbit> {
        let (one, digits) = (BigUint::one(), self.job.options.digits);
        points
            .into_iter()
            .map(|point| Orbit::new(0, Some(point), size, Some(&one), digits))
            .collect()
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
        let (form, count) = (points.lambda().to_vec(), points.degree());
        let guesses = || self.values_by_paths(context, &form, count);
        ExactPart::near(context, inner.clone(), points, Some(to_catalogue.clone()), &guesses)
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

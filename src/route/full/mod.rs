//! The resolution of all the solutions that an answer counts.

mod assemble;
mod classical;
mod orbits;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::choose::solve_with_group;
use super::job::Job;
use crate::answer::{ExactPart, Options, Solution};
use crate::context::Context;
use crate::engine::symbolic::InnerMap;
use crate::engine::{
    Attempt, Engine, Method, Part, Query, Resolution, small_prime, unless_refused,
};
use crate::error::{Error, Result};
use crate::fibre::{Fibres, fibre_equations};
use crate::program::Program;
use crate::system::System;
pub(crate) use assemble::{Assembly, PointSet};
use classical::ClassicalOrbits;
use orbits::ModularOrbits;

/// The parametric lift costs the square of an orbit's size for each prime. From this size, the
/// Gröbner engine is faster on the equations of the orbits.
const LARGE_ORBIT: usize = 64;

/// Fibres are many if they outnumber the points of one this many times.
const MANY_FIBRES: f64 = 8.0;
/// The work of a merge for each fibre and each point: over a prime field, and over the rationals, where
/// replays skip most of the work of a basis.
const MERGING_WORK: [f64; 2] = [4e3, 4e4];

/// Every solution counted, each once, in the variables.
pub(crate) fn full_resolution(
    context: &Context,
    system: &System,
    options: &Options,
    solution: &Solution,
) -> Result<Resolution> {
    let (count, limit) = (&solution.counts.solutions, options.full_limit);
    let degree = usize::try_from(count).ok().filter(|&degree| degree <= limit).ok_or_else(|| {
        Error::limit(format!(
            "the resolution of all solutions would have degree {count}, and the limit is {limit}; \
             leave out --full to get the same solutions as orbits ({} of them), or raise --full-limit",
            solution.counts.orbits
        ))
    })?;
    let n = system.variables().len();
    if degree == 0 {
        let (lambda, v) = ((0..n).map(|i| i64::from(i == 0).into()).collect(), vec![Vec::new(); n]);
        return Ok(Resolution::from_parts(lambda, vec![1.into()], v, system.characteristic()));
    }
    if let Some(group) = &solution.finite {
        // Its parts do not determine the points. Those of its reflections do.
        let (plain, options) =
            (&system.after(&Program::identity(n)), &options.clone().real_only(true));
        let below = solve_with_group(context, plain, &group.reflection_subgroup(), options)?;
        return full_resolution(context, plain, options, &below);
    }
    let job = Job { system, group: &solution.group, options };
    let resolve = |sets| Assembly { job, sets, degree }.resolve(context);
    let on_points = |engine: Engine, max_work| {
        let parts =
            job.on_points(|query| engine.solve(context, Query { max_work, ..query }))?.parts;
        let is_counted = |part: &Part| solution.counts_in(Some(&part.multiplicity.into()));
        let known =
            parts.into_iter().filter(is_counted).map(|part| PointSet::Known(part.resolution));
        resolve(known.collect())
    };
    if let Some(work) = merging_work(job, solution) {
        match unless_refused(on_points(Engine { method: Method::Groebner, ..job.engine() }, work)) {
            Ok(Some(resolution)) => return Ok(resolution),
            Ok(None) | Err(Error::Limit { .. }) => {}
            Err(error) => return Err(error),
        }
    }
    let by_parts = point_sets(context, job, solution).and_then(|s| s.map_or(Ok(None), resolve));
    if let Some(resolution) = unless_refused(by_parts)? {
        return Ok(resolution);
    }
    // The lift needs a prime above the number of solutions. The equations themselves do not.
    on_points(job.engine(), f64::INFINITY)?.ok_or_else(|| match system.field() {
        Some(field) => small_prime(&field, degree).into(),
        None => Error::gave_up("the resolution of all solutions failed its check"),
    })
}

/// What merging the fibres would cost, as the work of a Gröbner basis, if they are many and small. The
/// equations as they stand are then likely to be faster.
fn merging_work(job: Job, solution: &Solution) -> Option<f64> {
    let points = solution.counts.solutions.to_f64()?;
    let identity = Program::identity(job.group.variable_count());
    let merged = solution.parts.iter().filter(|part| part.inner != identity);
    let fibres = merged.map(|part| part.resolution.degree()).max()? as f64;
    let applies = solution.dimension == Some(0) && job.options.method != Method::Homotopy;
    let per_pair = MERGING_WORK[usize::from(job.system.field().is_none())];
    (applies && fibres * fibres > MANY_FIBRES * points).then_some(per_pair * fibres * points)
}

/// How the points of each part are found; `None` for an unlucky prime.
fn point_sets<'a>(
    context: &Context,
    job: Job<'a>,
    solution: &'a Solution,
) -> Attempt<Option<Vec<PointSet<'a>>>> {
    let (group, field) = (job.group, job.prime(context));
    let (identity, fibres) =
        (Program::identity(group.variable_count()), Fibres::new(context, group)?);
    let set = |part: &'a ExactPart| {
        let ExactPart { inner, resolution, .. } = part;
        let as_fibres = || PointSet::Fibres(InnerMap::new(inner), resolution);
        if *inner == identity {
            return Ok(Some(PointSet::Known(resolution.clone())));
        }
        if part.to_catalogue.is_none() {
            return Ok(Some(as_fibres()));
        }
        let Some(label) = part.label(&fibres, &field) else { return Ok(None) };
        let stabilizer = fibres.stabilizer_order(&label);
        let is_free = job.options.method != Method::Homotopy;
        if let Some(orbits) = ClassicalOrbits::new(group, part, &stabilizer).filter(|_| is_free) {
            return Ok(Some(PointSet::Classical(orbits)));
        }
        if is_free && stabilizer.is_one() && group.order() >= BigUint::from(LARGE_ORBIT) {
            let mut solved =
                job.engine().solve_plain(context, &fibre_equations(inner, resolution))?;
            return Ok(solved.parts.pop().map(|part| PointSet::Known(part.resolution)));
        }
        // A prime field may lack the entries of the group's matrices.
        let orbits = ModularOrbits::new(context, &field, group, part, &stabilizer)?;
        Ok(orbits.map(PointSet::Orbits).or_else(|| stabilizer.is_one().then(as_fibres)))
    };
    solution.parts.iter().map(set).collect()
}

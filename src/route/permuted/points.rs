//! Solves the system itself, and sorts its points into orbits.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::answer::{ExactPart, Orbit, Solution};
use crate::arith::PrimeField;
use crate::context::Context;
use crate::engine::{Classify, Engine, Part, Solved};
use crate::error::{Error, Result};
use crate::fibre::{Enclosed, Enclosures, Fibres, Located};
use crate::group::{Group, Reflection, Stabilizer};
use crate::numeric::PointIndex;
use crate::numeric::ball::Balls;
use crate::parallel::try_par_map;
use crate::program::Program;
use crate::route::job::Job;

/// Distinct points are told apart long before this precision.
const MAX_BITS: u64 = 1 << 22;

/// Takes any job. Over a prime field there are no points to sort, and the mirrors give the sizes.
pub(crate) fn solve_by_points(context: &Context, job: Job) -> Result<Solution> {
    let (f, fibres) = (job.system.equations(), Fibres::new(context, job.group)?);
    let Solved { dimension, parts } = match job.system.field() {
        Some(field) => all_points(context, job, &fibres, field)?,
        None => job
            .on_points(|query| Engine { irrational: None, ..job.engine() }.solve(context, query))?,
    };
    let note = "The system was solved as it stands, and its points were then sorted into orbits.";
    let mut solution = Solution { notes: vec![note.to_owned()], ..job.start(dimension) };
    // A small field may spread an orbit over several parts, so leftover points are carried on.
    let mut uncounted: BTreeMap<_, usize> = BTreeMap::new();
    for Part { resolution, multiplicity, label } in parts {
        let multiplicity = multiplicity.into();
        if !solution.counts_in(Some(&multiplicity)) {
            continue;
        }
        let (identity, invariants) = (Program::identity(f.input_count()), job.group.invariants());
        let exact = ExactPart::new(context, identity, resolution, Some(invariants.clone()))?;
        let orbits = match &exact.enclosures {
            Some(enclosures) => sort(context, job, enclosures, &multiplicity)?,
            None => {
                let size = job.group.order() / fibres.stabilizer_order(&label);
                let points = uncounted.entry((multiplicity.clone(), label)).or_default();
                let length = usize::try_from(&size).unwrap_or(usize::MAX);
                let total = *points + exact.resolution.degree();
                let count = total / length;
                *points = total % length;
                vec![Orbit::new(0, None, &size, Some(&multiplicity), 0); count]
            }
        };
        solution.push(exact, orbits);
    }
    Ok(solution)
}

/// The solutions modulo a prime, labelled by the mirrors that they lie on.
pub(super) fn all_points(
    context: &Context,
    job: Job,
    fibres: &Fibres,
    field: PrimeField,
) -> Result<Solved> {
    let invariants = job.group.invariants();
    let classify: &Classify = &|points| fibres.classify(&points.map(invariants)?);
    let engine = job.engine().modulo(field);
    Ok(job.on_points(|query| engine.solve(context, query.classified(classify)))?)
}

/// The orbits of a set of points that the group preserves.
fn sort(
    context: &Context,
    job: Job,
    enclosures: &Enclosures,
    multiplicity: &BigUint,
) -> Result<Vec<Orbit>> {
    let mut bits = job.options.bits() + 32;
    while bits <= MAX_BITS.max(2 * job.options.bits()) {
        let (ring, count) = (Balls::new(bits), enclosures.len());
        let point = |k| {
            context.report("certifying points", k, Some(count)).map(|()| enclosures.values(k, bits))
        };
        let index = PointIndex::new(ring, try_par_map(0..count, point)?);
        if let Some(classes) = classes(job.group, &ring, &index) {
            let orbit = |(root, size, mirrors): (usize, usize, _)| {
                let (point, real) = (index.points[root].clone(), enclosures.is_real(root));
                let stabilizer = Stabilizer::generated_by(job.group, mirrors)?;
                let (located, digits) = (Located { point, real, stabilizer }, job.options.digits);
                Ok(Orbit::new(root, Some(located), &size.into(), Some(multiplicity), digits))
            };
            return classes.into_iter().map(orbit).collect();
        }
        bits *= 2;
    }
    Err(Error::gave_up("the group does not map the solutions to each other"))
}

/// For each orbit its first point, its size, and the reflections that fix that point. `None` if the
/// balls are too wide.
fn classes(
    group: &Group,
    ring: &Balls,
    index: &PointIndex,
) -> Option<Vec<(usize, usize, Vec<Reflection>)>> {
    // The image of a point is one of the points, so it is known once only one of them is possible.
    let image = |reflection: &Reflection, k: usize| {
        let mut point = index.points[k].clone();
        reflection.apply(ring, &mut point)?;
        index.only_meeting(&point)
    };
    let (mut is_seen, mut classes) = (vec![false; index.points.len()], Vec::new());
    let reflections = group.reflections();
    for root in 0..is_seen.len() {
        let (mut pending, mut size, mut mirrors) = (vec![root], 0, Vec::new());
        while let Some(k) = pending.pop() {
            if !std::mem::replace(&mut is_seen[k], true) {
                size += 1;
                for generator in group.simple_reflections() {
                    pending.push(image(generator, k)?);
                }
            }
        }
        for reflection in reflections.iter().filter(|_| size > 0) {
            mirrors.extend((image(reflection, root)? == root).then(|| reflection.clone()));
        }
        classes.extend((size > 0).then_some((root, size, mirrors)));
    }
    Some(classes)
}

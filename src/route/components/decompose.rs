//! Sorts witness points into irreducible components, and those into orbits.
//!
//! Loops of the slice join the points of a component (Sommese, Verschelde and Wampler, 2001). The last
//! few classes are joined by the trace test, which only a union of whole components passes. The classes
//! are then at most as many as the components, and must meet the upper bound modulo a prime.

use super::paths::WitnessPaths;
use super::witness::WitnessSet;
use crate::arith::{Ring, linear};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::numeric::ball::{Ball, point_scale};
use crate::partition::DisjointSets;
use crate::program::Program;

/// The most loops, and the most in a row on which no path arrives.
const MAX_LOOPS: usize = 200;
const MAX_FAILURES: usize = 8;
/// So few classes are joined by trying all their unions.
const FEW_CLASSES: usize = 10;
/// The most effort for the bound modulo a prime.
const MAX_EFFORT: u32 = 2;

/// The components that the group takes one to, each by its witness points.
pub(super) type ComponentOrbit = Vec<Vec<usize>>;

/// The families under the group that these maps generate.
pub(super) fn families(
    context: &Context,
    witness: &WitnessSet,
    paths: &WitnessPaths,
    generators: &[Program],
) -> Result<Vec<ComponentOrbit>> {
    let components = components(context, witness, paths)?;
    let mut owners = vec![0; paths.points().len()];
    components
        .iter()
        .enumerate()
        .for_each(|(k, own)| own.iter().for_each(|&point| owners[point] = k));
    let mut families = DisjointSets::new(components.len());
    for generator in generators {
        let degree = |k: usize| components[k].len();
        // A component that alone has its degree is its own image.
        let moving =
            Vec::from_iter((0..components.len()).filter(|&k| {
                components.iter().filter(|other| other.len() == degree(k)).count() > 1
            }));
        let images = Vec::from_iter(
            moving
                .iter()
                .map(|&k| paths.ring.evaluate(generator, &paths.points()[components[k][0]])),
        );
        let targets = paths.locate(context, &images)?.into_iter().map(|point| Some(owners[point?]));
        let targets = targets.collect::<Option<Vec<_>>>().filter(|targets| {
            moving.iter().zip(targets).all(|(&k, &to)| degree(k) == degree(to))
                && moving.iter().all(|k| targets.contains(k))
        });
        let targets = targets.ok_or_else(|| {
            Error::gave_up("paths did not show how the group permutes the components")
        })?;
        moving.into_iter().zip(targets).for_each(|(k, to)| families.join(k, to));
    }
    Ok(families
        .classes()
        .iter()
        .map(|family| family.iter().map(|&k| components[k].clone()).collect())
        .collect())
}

fn components(
    context: &Context,
    witness: &WitnessSet,
    paths: &WitnessPaths,
) -> Result<Vec<Vec<usize>>> {
    let bound = witness.most_components(context, 0)?;
    let classes = match bound {
        1 => vec![(0..paths.points().len()).collect()],
        _ => by_monodromy(context, paths)?,
    };
    for effort in 0..=MAX_EFFORT {
        if classes.len()
            == if effort == 0 { bound } else { witness.most_components(context, effort)? }
        {
            return Ok(classes);
        }
    }
    Err(Error::gave_up("paths and a prime disagree on the number of the components"))
}

fn by_monodromy(context: &Context, paths: &WitnessPaths) -> Result<Vec<Vec<usize>>> {
    let (count, accelerations) =
        (paths.points().len(), linear::transpose(&paths.accelerations(context)?));
    // The centre of gravity of a whole component moves evenly.
    let is_whole = |class: &[usize]| {
        let sum = |values: &Vec<Ball>| {
            paths.ring.sum(&Vec::from_iter(class.iter().map(|&k| values[k].clone())))
        };
        accelerations.iter().all(|values| sum(values).contains_zero())
    };
    let mut failures = 0;
    let (mut partition, mut random) = (DisjointSets::new(count), context.random("loops"));
    for round in 0..MAX_LOOPS {
        let classes = partition.classes();
        let (mut whole, partial): (Vec<_>, Vec<_>) =
            classes.into_iter().partition(|class| is_whole(class));
        let open = partial.concat();
        context.report("sorting the witness points", count - open.len(), Some(count))?;
        if partial.len() <= FEW_CLASSES {
            whole.extend(
                smallest_unions(&partial, is_whole)
                    .ok_or_else(|| Error::gave_up("the witness points fail the trace test"))?,
            );
            return Ok(whole);
        }
        // Branch points may lie at any distance, so the widths vary more and more.
        let size =
            point_scale(&paths.points()[open[random.below(open.len() as u64) as usize]]).to_f64();
        let width = size * (1.0 + (1.0 + round as f64 / 8.0) * random.real()).exp2();
        let (ends, mut arrivals) =
            (paths.around(context, &open, width, &mut random)?, vec![0; count]);
        ends.iter().flatten().for_each(|&end| arrivals[end] += 1);
        failures = if ends.iter().all(Option::is_none) { failures + 1 } else { 0 };
        if failures == MAX_FAILURES {
            break;
        }
        // Two paths with one end, or a path into a whole component, show a jump.
        if ends.iter().flatten().all(|end| arrivals[*end] == 1 && open.contains(end)) {
            open.iter()
                .zip(ends)
                .for_each(|(&start, end)| partition.join(start, end.unwrap_or(start)));
        }
    }
    Err(Error::gave_up("paths did not join the points of a component"))
}

/// The smallest unions of the classes that pass a test; `None` unless they take up all the classes.
fn smallest_unions(
    classes: &[Vec<usize>],
    passes: impl Fn(&[usize]) -> bool,
) -> Option<Vec<Vec<usize>>> {
    let mut choices = Vec::from_iter(1..1u32 << classes.len());
    choices.sort_by_key(|choice| choice.count_ones());
    let (mut taken, mut unions) = (0u32, Vec::new());
    for choice in choices {
        let chosen = classes.iter().enumerate().filter(|(k, _)| choice >> k & 1 == 1);
        let union = (choice & taken == 0)
            .then(|| Vec::from_iter(chosen.flat_map(|(_, class)| class.iter().copied())));
        if let Some(union) = union.filter(|union| passes(union)) {
            taken |= choice;
            unions.push(union);
        }
    }
    (taken.count_ones() as usize == classes.len()).then_some(unions)
}

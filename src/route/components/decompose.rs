//! Sorts witness points into irreducible components, and those into orbits.
//!
//! Loops of the slice join the points of a component (Sommese, Verschelde and Wampler, 2001). They go
//! on until each class passes the trace test, which only a union of whole components does. The classes
//! are then at most as many as the components, and must meet the upper bound modulo a prime.

use super::sheets::Sheets;
use super::witness::WitnessSet;
use crate::arith::{Ring, linear};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::numeric::ball::{Ball, point_scale};
use crate::partition::Partition;
use crate::program::Program;

const MAX_LOOPS: usize = 200;
/// The most effort for the bound modulo a prime.
const MAX_EFFORT: u32 = 2;

/// The components that the group takes one to, each by its witness points.
pub(super) type Family = Vec<Vec<usize>>;

/// The families under the group that these maps generate.
pub(super) fn families(
    context: &Context,
    witness: &WitnessSet,
    sheets: &Sheets,
    generators: &[Program],
) -> Result<Vec<Family>> {
    let components = components(context, witness, sheets)?;
    let mut owners = vec![0; sheets.points().len()];
    components
        .iter()
        .enumerate()
        .for_each(|(k, own)| own.iter().for_each(|&point| owners[point] = k));
    let mut families = Partition::new(components.len());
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
                .map(|&k| sheets.ring.evaluate(generator, &sheets.points()[components[k][0]])),
        );
        let targets =
            sheets.locate(context, &images)?.into_iter().map(|point| Some(owners[point?]));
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

fn components(context: &Context, witness: &WitnessSet, sheets: &Sheets) -> Result<Vec<Vec<usize>>> {
    let bound = witness.most_components(context, 0)?;
    let classes = match bound {
        1 => vec![(0..sheets.points().len()).collect()],
        _ => by_monodromy(context, sheets)?,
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

fn by_monodromy(context: &Context, sheets: &Sheets) -> Result<Vec<Vec<usize>>> {
    let (count, accelerations) =
        (sheets.points().len(), linear::transpose(&sheets.accelerations(context)?));
    // The centre of gravity of a whole component moves evenly.
    let is_whole = |class: &&Vec<usize>| {
        let sum = |values: &Vec<Ball>| {
            sheets.ring.sum(&Vec::from_iter(class.iter().map(|&k| values[k].clone())))
        };
        accelerations.iter().all(|values| sum(values).contains_zero())
    };
    let (mut partition, mut random) = (Partition::new(count), context.random("loops"));
    for round in 0..MAX_LOOPS {
        let classes = partition.classes();
        let open =
            Vec::from_iter(classes.iter().filter(|class| !is_whole(class)).flatten().copied());
        context.report("sorting the witness points", count - open.len(), Some(count))?;
        if open.is_empty() {
            return Ok(classes);
        }
        // Branch points may lie at any distance, so the widths vary more and more.
        let size =
            point_scale(&sheets.points()[open[random.below(open.len() as u64) as usize]]).to_f64();
        let width = size * (1.0 + (1.0 + round as f64 / 8.0) * random.real()).exp2();
        let (ends, mut arrivals) =
            (sheets.around(context, &open, width, &mut random)?, vec![0; count]);
        ends.iter().flatten().for_each(|&end| arrivals[end] += 1);
        // Two paths with one end, or a path into a whole component, show a jump.
        if ends.iter().flatten().all(|end| arrivals[*end] == 1 && open.contains(end)) {
            open.iter()
                .zip(ends)
                .for_each(|(&start, end)| partition.join(start, end.unwrap_or(start)));
        }
    }
    Err(Error::gave_up(format!("{MAX_LOOPS} loops did not join the points of a component")))
}

//! The orbits of points over a prime field, under a group that is not one of reflections.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use crate::answer::FieldOrbit;
use crate::arith::{PrimeField, linear};
use crate::context::Context;
use crate::error::Result;
use crate::group::{FiniteGroup, Tuples};
use crate::modular::no_image;
use crate::program::{Evaluator, Program};

/// A finite group on the points over a field that holds its numbers.
pub(crate) enum FieldAction {
    /// S_n on tuples, of any order.
    Sorted(Tuples),
    Listed(PrimeField, Vec<Program>),
}

impl FieldAction {
    /// Fails if an orbit may be too large to list.
    pub fn new(field: PrimeField, group: &FiniteGroup) -> Result<Self> {
        match group.tuples().filter(|tuples| tuples.order() == group.order()) {
            Some(tuples) => Ok(Self::Sorted(tuples)),
            None => group.check_modular_order().map(|()| Self::Listed(field, group.programs())),
        }
    }

    /// The orbits that hold these points, each once, in the order of their points. An orbit is given
    /// by its least point, or by the one whose tuples ascend.
    pub fn orbits(&self, context: &Context, points: Vec<Vec<u64>>) -> Result<Vec<FieldOrbit>> {
        let (mut left, mut orbits) = (BTreeSet::from_iter(points), Vec::new());
        while let Some(point) = left.pop_first() {
            context.check()?;
            orbits.push(match self {
                Self::Sorted(tuples) => with_sorted_tuples(tuples, point),
                Self::Listed(field, generators) => {
                    let all = listed(field, generators, point).ok_or_else(|| no_image(field))?;
                    all.iter().for_each(|image| _ = left.remove(image));
                    let (size, least) = (all.len().into(), all.into_iter().next());
                    FieldOrbit { size, point: least.expect("an orbit has a point") }
                }
            });
        }
        orbits.sort_by(|a, b| a.point.cmp(&b.point));
        orbits.dedup();
        Ok(orbits)
    }
}

fn with_sorted_tuples(tuples: &Tuples, mut point: Vec<u64>) -> FieldOrbit {
    let values = |family: &Vec<usize>| family.iter().map(|&i| point[i]).collect();
    let mut rows: Vec<Vec<u64>> =
        linear::transpose(&Vec::from_iter(tuples.families.iter().map(values)));
    rows.sort_unstable();
    for (family, values) in tuples.families.iter().zip(linear::transpose(&rows)) {
        family.iter().zip(values).for_each(|(&i, value)| point[i] = value);
    }
    let stabilizer: BigUint = rows.chunk_by(PartialEq::eq).flat_map(|run| 1..=run.len()).product();
    FieldOrbit { size: tuples.order() / stabilizer, point }
}

/// Every image of the point; `None` if the field lacks an entry of a generator.
fn listed(
    field: &PrimeField,
    generators: &[Program],
    point: Vec<u64>,
) -> Option<BTreeSet<Vec<u64>>> {
    let maps: Vec<_> =
        generators.iter().map(|own| Evaluator::new(own, field)).collect::<Option<_>>()?;
    let (mut all, mut pending) = (BTreeSet::from([point.clone()]), vec![point]);
    while let Some(point) = pending.pop() {
        let images = maps.iter().map(|map| map.run(&point));
        pending.extend(images.filter(|image| all.insert(image.clone())));
    }
    Some(all)
}

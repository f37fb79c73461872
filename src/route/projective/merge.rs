//! Joins orbits in charts into orbits of projective space.

use num_bigint::BigUint;

use super::charts::InvariantChart;
use crate::answer::{Orbit, generic_form};
use crate::arith::Ring;
use crate::group::{FiniteGroup, Group, PointAction};
use crate::numeric::PointIndex;
use crate::numeric::ball::{Ball, Balls};
use crate::parallel::par_map;
use crate::partition::DisjointSets;

/// The classes of points under some maps, given by the images of each point. `None` if the balls are
/// too wide to tell which point an image is.
fn classes(
    ring: Balls,
    points: Vec<Vec<Ball>>,
    images: impl Fn(&[Ball]) -> Option<Vec<Vec<Ball>>> + Sync,
) -> Option<Vec<Vec<usize>>> {
    let (mut partition, index) = (DisjointSets::new(points.len()), PointIndex::new(ring, points));
    let place = |image: &Vec<Ball>| index.only_meeting(image);
    let targets = par_map(&index.points, |point| {
        images(point)?.iter().map(place).collect::<Option<Vec<_>>>()
    });
    for (k, targets) in targets.into_iter().enumerate() {
        targets?.into_iter().for_each(|target| partition.join(k, target));
    }
    Some(partition.classes())
}

/// A real member if there is one.
fn representative<'a>(orbits: &'a [Orbit], class: &[usize]) -> &'a Orbit {
    &orbits[class.iter().copied().find(|&k| orbits[k].is_real).unwrap_or(class[0])]
}

/// Joins the orbits of a chart that differ by a root of unity. Their invariants tell them apart.
pub(super) fn by_roots_of_unity(
    ring: Balls,
    group: &Group,
    chart: &InvariantChart,
    orbits: Vec<Orbit>,
) -> Option<Vec<Orbit>> {
    if chart.degree == 1 {
        return Some(orbits);
    }
    let angle =
        ring.div(&ring.shifted(&ring.pi(), 1).times_i(), &ring.integer(chart.degree.into()))?;
    let root = ring.exp(&angle)?;
    let turned = |values: &[Ball]| {
        let turn = |(y, &degree): (&Ball, &u32)| ring.mul(y, &ring.pow(&root, degree.into()));
        Some(vec![values.iter().zip(group.degrees()).map(turn).collect()])
    };
    let values = par_map(&orbits, |orbit| ring.evaluate(group.invariants(), &orbit.balls()));
    let joined = |class: &Vec<usize>| {
        let (orbit, scalars) =
            (representative(&orbits, class), chart.degree as usize / class.len());
        Orbit { size: &orbit.size / scalars, scalars, ..orbit.clone() }
    };
    Some(classes(ring, values, turned)?.iter().map(joined).collect())
}

/// Sorts single points into the orbits of a finite group.
pub(super) fn by_generators(
    ring: Balls,
    group: &FiniteGroup,
    points: Vec<Orbit>,
) -> Option<Vec<Orbit>> {
    let form = generic_form(group.variable_count());
    let scaled = |x: &[Ball]| {
        let scale = ring.inverse(&ring.dot(&form, x))?;
        Some(Vec::from_iter(x.iter().map(|x| ring.mul(x, &scale))))
    };
    let (generators, action) = (group.programs(), PointAction::new(group, ring));
    let images = |x: &[Ball]| {
        generators.iter().map(|generator| scaled(&ring.evaluate(generator, x))).collect()
    };
    let labels = points.iter().map(|point| scaled(&point.balls())).collect::<Option<_>>()?;
    let joined = |class: &Vec<usize>| {
        let (point, size) = (representative(&points, class), BigUint::from(class.len()));
        let stabilizer = action.stabilizer_bound(&point.balls())?;
        let scalars = usize::try_from(group.order() / &size / &stabilizer.order)
            .ok()
            .filter(|&own| own > 0)?;
        let real = class.iter().filter(|&&k| points[k].is_real).count();
        let real_points = (1..class.len()).contains(&real).then(|| real.into());
        Some(Orbit { size, scalars, real_points, stabilizer: stabilizer.into(), ..point.clone() })
    };
    classes(ring, labels, images)?.iter().map(joined).collect()
}

//! Finds a point of projective space among those of a solution, whatever its scale.

use crate::answer::{Solution, Value, generic_form};
use crate::arith::Ring;
use crate::numeric::PointIndex;
use crate::numeric::ball::{Ball, Balls};

/// The most points that are listed. Of larger solutions, only the point of each orbit is.
const MAX_POINTS: u32 = 200_000;

pub(super) struct Multiples {
    ring: Balls,
    form: Vec<Ball>,
    /// The points, scaled so that the form is 1.
    index: PointIndex,
    /// The orbit of each.
    owners: Vec<usize>,
    pub has_all: bool,
}

impl Multiples {
    pub fn new(solution: &Solution, ring: Balls) -> Self {
        let has_all = *solution.counts.solutions() <= MAX_POINTS.into();
        let (form, index) =
            (generic_form(solution.variables.len()), PointIndex::new(ring, Vec::new()));
        let mut all = Self { ring, form, index, owners: Vec::new(), has_all };
        for (owner, orbit) in solution.orbits.iter().enumerate() {
            let points =
                if has_all { solution.points(orbit).collect() } else { vec![orbit.point.clone()] };
            for point in points.iter().map(|point| Value::balls(point)) {
                if let Some(scaled) = all.divided(&point, &ring.dot(&all.form, &point)) {
                    all.index.push(scaled);
                    all.owners.push(owner);
                }
            }
        }
        all
    }

    fn divided(&self, point: &[Ball], divisor: &Ball) -> Option<Vec<Ball>> {
        point.iter().map(|x| self.ring.div(x, divisor)).collect()
    }

    /// Up to two points that may lie in the discs, each with its orbit. Like the discs, they have 1 as
    /// the last coordinate that is not zero.
    pub fn near(&self, discs: &[Ball]) -> Vec<(usize, Vec<Ball>)> {
        let scaled = self.divided(discs, &self.ring.dot(&self.form, discs));
        let rescaled = |k: usize| {
            let (point, unit) =
                (&self.index.points[k], discs.iter().rposition(|x| !x.contains_zero())?);
            Some((self.owners[k], self.divided(point, &point[unit])?))
        };
        scaled.iter().flat_map(|scaled| self.index.meeting(scaled)).filter_map(rescaled).collect()
    }
}

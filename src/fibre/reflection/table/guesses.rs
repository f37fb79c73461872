//! Points near many orbits off the mirrors, by the path tracker. The descent then has little to do.

use std::sync::OnceLock;

use num_complex::Complex64;

use super::descent::{Descent, scale_power};
use crate::arith::Ring;
use crate::context::Context;
use crate::error::Result;
use crate::numeric::ball::{Ball, Balls};
use crate::numeric::{Arc, Rung, Tracker, Waypoint};
use crate::parallel::par_map;
use crate::program::Program;

/// The accuracy that the power sums need, since the reduced invariants cancel.
pub(in crate::fibre::reflection) const GUESS_BITS: u64 = 128;

/// A tracker for the reduced invariants, compiled when it is first needed.
#[derive(Default)]
pub(super) struct Guesser(OnceLock<Tracker>);

impl Guesser {
    /// For each list of power sums, the values of the simple roots near a point that has them.
    /// `None` where the path was lost.
    pub fn guess(
        &self,
        context: &Context,
        descent: &Descent,
        sums: &[&[Ball]],
    ) -> Result<Vec<Option<Vec<Ball>>>> {
        let (ring, degrees) = (Balls::new(GUESS_BITS), &descent.sums.degrees);
        let tracker = self.0.get_or_init(|| {
            let reduced = |builder: &_, x: &[_]| {
                descent.basis().record(builder, descent.sums.record(builder, x))
            };
            Tracker::new(Program::build(degrees.len(), reduced).with_jacobian())
        });
        // The invariants are homogeneous, so every path can run at the size 1.
        let normalized = |sums: &[Ball]| {
            let target = descent.target(&ring, sums);
            let shrink = Ball::from(scale_power(-target.log_scale, 1, 0.0));
            let value = |(y, &degree): (&Ball, &u32)| {
                ring.mul(y, &ring.pow(&shrink, degree.into())).to_complex64()
            };
            (Vec::from_iter(target.values.iter().zip(degrees).map(value)), shrink)
        };
        let start = descent.random_point(context);
        let (from, shrink) = normalized(&descent.sums.values(&ring, &start));
        let start = Waypoint::start(start.iter().map(|a| ring.mul(a, &shrink).centre()).collect());
        let twist = Complex64::cis(context.random("twist").real());
        let arcs = par_map(sums, |sums| {
            let (to, shrink) = normalized(sums);
            (Arc { from: from.clone(), to, twist }, shrink)
        });
        let paths = Vec::from_iter(arcs.iter().map(|(arc, _)| (arc, &start)));
        let ends = tracker.climb(context, &[Rung::DOUBLES, Rung::PAIRS], &paths)?;
        let restored = |(end, (_, shrink)): (Waypoint, &(Arc, Ball))| {
            let point = end.point.iter().map(|a| Some(ring.div(a, shrink)?.centre()));
            end.has_arrived.then(|| point.collect())?
        };
        Ok(ends.into_iter().zip(&arcs).map(restored).collect())
    }
}

//! Newton's step on one path, in any precision.

use super::control::{Order, Reading};
use super::{Arc, Workspace};
use crate::arith::{Ring, linear};
use crate::numeric::ball::{Ball, Balls, Elimination, Magnitude};
use crate::program::Program;

#[derive(Default)]
struct LongLane {
    point: Vec<Ball>,
    trial: Vec<Ball>,
    /// The tangent, the tangent before, and the move between the two.
    history: [Vec<Ball>; 3],
    /// Newton's step and the tangent, at the trial point.
    solved: [Vec<Ball>; 2],
    from: Vec<Ball>,
    to: Vec<Ball>,
}

pub(super) struct LongWorkspace<'a> {
    program: &'a Program,
    ring: Balls,
    lane: LongLane,
    twist: Ball,
}

impl<'a> LongWorkspace<'a> {
    pub fn new(program: &'a Program, bits: u64) -> Self {
        Self { program, ring: Balls::new(bits), lane: LongLane::default(), twist: Ball::zero() }
    }

    fn corrected(&self) -> Vec<Ball> {
        let LongLane { trial, solved: [correction, _], .. } = &self.lane;
        trial.iter().zip(correction).map(|(x, by)| self.ring.add(x, by).centre()).collect()
    }

    fn obey(&mut self, order: &Order) {
        let (ring, corrected) = (self.ring, self.corrected());
        let LongLane { point, trial, history, solved, .. } = &mut self.lane;
        if order.accepts {
            *history = [solved[1].clone(), history[0].clone(), ring.sub_vectors(&corrected, point)];
            point.clone_from(&corrected);
        }
        *trial = order.weights.map_or(corrected, |weights| {
            let moved = |j: usize| {
                (0..3).fold(point[j].clone(), |x, k| {
                    ring.mul_add(&weights[k].into(), &history[k][j], &x)
                })
            };
            (0..point.len()).map(|j| moved(j).centre()).collect()
        });
    }

    /// `None` at a singular point.
    fn solve(&self, order: &Order) -> Option<[Vec<Ball>; 2]> {
        let (ring, n) = (&self.ring, self.lane.point.len());
        let outputs = ring.evaluate(self.program, &self.lane.trial);
        let (values, rest) = outputs.split_at(n);
        let (jacobian, powers) = rest.split_at(n * n);
        let (done, of_start) = (Ball::from(order.done), ring.mul(&self.twist, &order.left.into()));
        let factor = if powers.is_empty() { ring.add(&done, &of_start) } else { done.clone() };
        let mut entries = Vec::from_iter(jacobian.iter().map(|entry| ring.mul(&factor, entry)));
        for (i, slope) in powers.iter().skip(n).enumerate() {
            entries[i * n + i] = ring.mul_add(&of_start, slope, &entries[i * n + i]);
        }
        let end = ring.sub_vectors(&self.lane.to, values);
        let start =
            ring.sub_vectors(&self.lane.from, if powers.is_empty() { values } else { powers });
        let elimination = Elimination::new(ring, &linear::rows(&entries, n))?;
        Some([[done, of_start], [ring.one(), self.twist.negated()]].map(|[a, b]| {
            let entry = |i: usize| ring.mul_add(&a, &end[i], &ring.mul(&b, &start[i]));
            elimination.solve(&Vec::from_iter((0..n).map(entry)))
        }))
    }

    fn length(&self, vector: &[Ball]) -> f64 {
        let share = |(entry, x): (&Ball, &Ball)| entry.size() / (x.size() + Magnitude::ONE);
        vector.iter().zip(&self.lane.point).map(share).sum::<Magnitude>().to_f64()
    }
}

impl Workspace for LongWorkspace<'_> {
    fn lanes(&self) -> usize {
        1
    }

    fn load(&mut self, _: usize, arc: &Arc, point: &[Ball]) {
        let [from, to] =
            [&arc.from, &arc.to].map(|value| value.iter().map(|&c| c.into()).collect());
        let zero = || vec![Ball::zero(); point.len()];
        let (history, solved) = ([zero(), zero(), zero()], [zero(), zero()]);
        self.lane = LongLane { point: point.to_vec(), trial: zero(), history, solved, from, to };
        self.twist = arc.twist.into();
    }

    fn point(&self, _: usize, accepts: bool) -> Vec<Ball> {
        if accepts { self.corrected() } else { self.lane.point.clone() }
    }

    fn advance(&mut self, orders: &[Order], readings: &mut [Reading]) {
        self.obey(&orders[0]);
        let Some(solved) = self.solve(&orders[0]) else {
            readings[0].correction = f64::NAN;
            return;
        };
        readings[0] = Reading {
            correction: self.length(&solved[0]),
            distance: self.length(&self.ring.sub_vectors(&self.lane.trial, &self.lane.point)),
            speed: self.length(&solved[1]),
            // The elimination itself fails where the precision is too low.
            least_pivot: 1.0,
        };
        self.lane.solved = solved;
    }
}

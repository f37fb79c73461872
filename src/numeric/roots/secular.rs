//! Aberth's iteration, in double precision, on the secular form of a polynomial.
//!
//! With nodes b_j and Weierstrass corrections W_j, the roots are those of 1 + Σ W_j/(x − b_j).
//! This form is the better conditioned the closer the nodes are to the roots.

use num_complex::Complex64;

use super::geometry::Differences;
use super::scalar::{Scalar, Wide};
use super::terms::Terms;
use super::{PARALLEL_DEGREE, map_indices};
use crate::context::Context;
use crate::error::Result;
use crate::numeric::ball::Magnitude;

const MAX_SWEEPS: usize = 60;

/// Rows updated at once when there are enough to share out. It does not depend on the threads.
const WAVE: usize = 64;

pub(super) struct Secular<'a, S> {
    rows: &'a [Differences],
    nodes: Vec<S>,
    /// The 1 and the corrections, all scaled to fit the range of `S`.
    constant: S,
    corrections: Vec<S>,
}

impl<'a, S: Terms> Secular<'a, S> {
    pub fn new(rows: &'a [Differences], nodes: &[Wide], corrections: &[Wide], scale: i64) -> Self {
        let scaled = |value: &Wide| S::from_wide(value.shifted(scale));
        Self {
            rows,
            nodes: nodes.iter().map(|&node| S::from_wide(node)).collect(),
            constant: scaled(&Wide::constant(1.0)),
            corrections: corrections.iter().map(scaled).collect(),
        }
    }

    /// How far each node is from a root. Only those with a `reach`, a guess of that distance, move.
    pub fn solve(&self, context: &Context, reach: &[Option<Magnitude>]) -> Result<Vec<Wide>> {
        let degree = self.nodes.len();
        // Unsymmetric starts let two real nodes become a conjugate pair, and the reverse.
        let nudge = |(i, reach): (usize, &Option<Magnitude>)| match reach {
            Some(reach) => Wide::new(Complex64::cis(1.0 + 2.4 * i as f64), reach.exponent() - 4),
            None => Wide::constant(0.0),
        };
        let mut moves: Vec<S> = reach.iter().enumerate().map(nudge).map(S::from_wide).collect();
        let mut active: Vec<usize> = (0..degree).filter(|&i| reach[i].is_some()).collect();
        for _ in 0..MAX_SWEEPS {
            let mut unfinished = Vec::with_capacity(active.len());
            for wave in active.chunks(if degree < PARALLEL_DEGREE { 1 } else { WAVE }) {
                if let &[i] = wave {
                    self.step(i, &moves).into_iter().for_each(|step| {
                        moves[i] = moves[i] - step;
                        unfinished.push(i);
                    });
                    continue;
                }
                context.check()?;
                let steps = map_indices(wave.len(), true, |k| self.step(wave[k], &moves));
                for (&i, step) in wave.iter().zip(steps).filter_map(|(i, step)| Some((i, step?))) {
                    moves[i] = moves[i] - step;
                    unfinished.push(i);
                }
            }
            active = unfinished;
        }
        Ok(moves.into_iter().map(S::to_wide).collect())
    }

    /// Aberth's correction to node i, or `None` once the equation's value is rounding noise.
    fn step(&self, i: usize, moves: &[S]) -> Option<S> {
        let differences = self.rows[i].differences(&self.nodes);
        let (own, mut sums) = (moves[i], [S::constant(0.0); 4]);
        for range in [0..i, i + 1..moves.len()] {
            let others = [&differences, moves, &self.corrections].map(|all| &all[range.clone()]);
            S::add_terms(&mut sums, own, others);
        }
        let [terms, slope, repulsion, size] = sums;
        // The polynomial is `value` times the product of x − b_j over the other nodes.
        let sum = self.constant + terms;
        let value = own * sum + self.corrections[i];
        let noise = own * (self.constant + size) * S::constant(4.0 * f64::EPSILON);
        let step = (value * (sum - own * slope + value * repulsion).inverse()).to_wide();
        let is_progress = step.norm() > own.to_wide().norm().shifted(-50);
        (value.norm() > noise.norm() && is_progress).then(|| S::from_wide(step))
    }
}

//! Newton's step on one path, in any precision.

use num_complex::Complex64;

use super::control::Probe;
use super::{Arc, Workspace};
use crate::arith::{Ring, linear};
use crate::numeric::ball::{Ball, Balls, Elimination};
use crate::program::Program;

pub(super) struct LongWorkspace<'a> {
    program: &'a Program,
    ring: Balls,
    point: Vec<Ball>,
    from: Vec<Ball>,
    to: Vec<Ball>,
}

impl<'a> LongWorkspace<'a> {
    pub fn new(program: &'a Program, bits: u64) -> Self {
        Self {
            program,
            ring: Balls::new(bits),
            point: Vec::new(),
            from: Vec::new(),
            to: Vec::new(),
        }
    }

    fn moved(&self, by: &[Complex64]) -> Vec<Ball> {
        self.point.iter().zip(by).map(|(x, &by)| self.ring.add(x, &by.into()).centre()).collect()
    }

    /// The correction and the tangent, both negated; `None` at a singular point.
    fn solve(&self, probe: &Probe) -> Option<[Vec<Ball>; 2]> {
        let (ring, n) = (&self.ring, self.point.len());
        let outputs = ring.evaluate(self.program, &self.moved(&probe.offset));
        let (values, rest) = outputs.split_at(n);
        let (jacobian, powers) = rest.split_at(n * n);
        let (done, twist) = (Ball::from(probe.done), Ball::from(probe.twist));
        let of_start = ring.mul(&twist, &probe.left.into());
        let factor = if powers.is_empty() { ring.add(&done, &of_start) } else { done.clone() };
        let mut entries = Vec::from_iter(jacobian.iter().map(|entry| ring.mul(&factor, entry)));
        for (i, slope) in powers.iter().skip(n).enumerate() {
            entries[i * n + i] = ring.mul_add(&of_start, slope, &entries[i * n + i]);
        }
        let end = ring.sub_vectors(values, &self.to);
        let start = ring.sub_vectors(if powers.is_empty() { values } else { powers }, &self.from);
        let elimination = Elimination::new(ring, &linear::rows(&entries, n))?;
        Some([[done, of_start], [ring.one(), twist.negated()]].map(|[a, b]| {
            let entry = |i: usize| ring.mul_add(&a, &end[i], &ring.mul(&b, &start[i]));
            elimination.solve(&Vec::from_iter((0..n).map(entry)))
        }))
    }
}

impl Workspace for LongWorkspace<'_> {
    fn lanes(&self) -> usize {
        1
    }

    fn load(&mut self, _: usize, arc: &Arc, point: &[Ball]) {
        let balls = |values: &[Complex64]| values.iter().map(|&value| value.into()).collect();
        (self.point, self.from, self.to) = (point.to_vec(), balls(&arc.from), balls(&arc.to));
    }

    fn point(&self, _: usize) -> Vec<Ball> {
        self.point.clone()
    }

    fn answer(&mut self, probes: &mut [Probe]) {
        let probe = &mut probes[0];
        self.point = self.moved(&probe.shift);
        probe.shift.fill(Complex64::ZERO);
        let negated = |balls: &[Ball]| balls.iter().map(|x| -x.to_complex64()).collect();
        match self.solve(probe) {
            Some([correction, tangent]) => {
                (probe.correction, probe.tangent) = (negated(&correction), negated(&tangent));
            }
            None => probe.correction.fill(f64::NAN.into()),
        }
    }
}

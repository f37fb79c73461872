//! The steps along one path.
//!
//! A cubic through the last two points and their tangents predicts the next one, so a step costs
//! only its Newton corrections, which are mostly two. How fast those shrink sets the next length.
//! Everything here is a difference from the last point, for which doubles do in any precision.

use num_complex::Complex64;

use super::{Rung, Waypoint};
use crate::numeric::ball::power_of_two;

/// The ratio of the second correction to the first that a step aims for.
const AIMED_CONTRACTION: f64 = 0.08;
/// The first correction that a step aims for, as a share of the distance covered.
const AIMED_MISS: f64 = 0.12;
/// A step is accepted up to this multiple of those aims.
const MAX_ERROR: f64 = 3.0;
/// A correction below this share of the distance covered needs no other after it.
const SMALL_MISS: f64 = 0.02;
/// Below this share it is accepted even if it does not shrink, as rounding errors would not.
const NEGLIGIBLE_MISS: f64 = 1e-4;
const MAX_CORRECTIONS: usize = 4;
/// So many rejections in a row mean that the precision is too low.
const MAX_REJECTIONS: usize = 10;
/// The first step, as a share of the path and of the point.
const FIRST_STEP: f64 = 0.03;
/// The bits of the working precision that are taken to be rounding errors.
const NOISY_BITS: i64 = 13;

/// A question to a workspace about one lane, and its answer.
#[derive(Clone)]
pub(super) struct Probe {
    /// Added to the lane's point for good, and then cleared.
    pub shift: Vec<Complex64>,
    /// The homotopy is linearized at the lane's point plus this.
    pub offset: Vec<Complex64>,
    pub done: f64,
    pub left: f64,
    pub twist: Complex64,
    /// Newton's step from there.
    pub correction: Vec<Complex64>,
    /// The derivative of the path by `done`.
    pub tangent: Vec<Complex64>,
}

impl Probe {
    pub fn new(variables: usize) -> Self {
        let [shift, offset, correction, tangent] =
            [(); 4].map(|()| vec![Complex64::ZERO; variables]);
        Self { shift, offset, done: 0.0, left: 1.0, twist: Complex64::ONE, correction, tangent }
    }
}

/// What is remembered of one coordinate.
#[derive(Clone, Copy, Default)]
struct Coordinate {
    value: Complex64,
    /// Changes count relative to the value, or to 1 if that is smaller.
    weight: f64,
    tangent: Complex64,
    last_move: Complex64,
    last_tangent: Complex64,
}

impl Coordinate {
    fn shift(&mut self, by: Complex64) {
        self.value += by;
        self.weight = 1.0 / self.value.l1_norm().max(1.0);
    }
}

pub(super) struct Control {
    rung: Rung,
    coordinates: Vec<Coordinate>,
    done: f64,
    left: f64,
    /// The length of the step that is being tried; 0 while the point is improved where it is.
    step: f64,
    /// That of the step before; 0 if there was none.
    last_step: f64,
    /// How far the step is off, as a multiple of the aim.
    error: f64,
    corrections: usize,
    last_correction: f64,
    rejections: usize,
    newton_steps: usize,
}

impl Control {
    pub fn new(rung: Rung, start: &Waypoint, twist: Complex64, probe: &mut Probe) -> Self {
        let mut coordinates = vec![Coordinate::default(); start.point.len()];
        coordinates.iter_mut().zip(&start.point).for_each(|(c, x)| c.shift(x.to_complex64()));
        let Waypoint { done, left, .. } = *start;
        (probe.done, probe.left, probe.twist) = (done, left, twist);
        probe.offset.fill(Complex64::ZERO);
        Self {
            rung,
            coordinates,
            done,
            left,
            step: 0.0,
            last_step: 0.0,
            error: 0.0,
            corrections: 0,
            last_correction: f64::INFINITY,
            rejections: 0,
            newton_steps: 0,
        }
    }

    /// `done` and `left` at the last point that was accepted.
    pub fn position(&self) -> (f64, f64) {
        (self.done, self.left)
    }

    /// Reads the answer to a probe and writes the next question, or tells whether the path arrived.
    pub fn advance(&mut self, probe: &mut Probe) -> Option<bool> {
        self.newton_steps += 1;
        self.corrections += 1;
        if self.newton_steps > self.rung.max_newton_steps {
            return Some(false);
        }
        let size = self.norm(&probe.correction);
        let contraction = size / std::mem::replace(&mut self.last_correction, size);
        match self.step == 0.0 {
            true => self.settle(probe, size, contraction),
            false => self.correct(probe, size, contraction),
        }
    }

    /// Not finite if an entry is not.
    fn norm(&self, vector: &[Complex64]) -> f64 {
        (0..vector.len()).map(|j| vector[j].l1_norm() * self.coordinates[j].weight).sum()
    }

    fn noise(&self) -> f64 {
        power_of_two((NOISY_BITS - self.rung.bits as i64).max(-1000))
    }

    /// Newton's method at either end of the path, for as long as it gains.
    fn settle(&mut self, probe: &mut Probe, size: f64, contraction: f64) -> Option<bool> {
        let is_gaining = contraction < 0.25;
        if is_gaining {
            for (j, coordinate) in self.coordinates.iter_mut().enumerate() {
                probe.shift[j] = probe.correction[j];
                coordinate.shift(probe.correction[j]);
            }
            if size > self.noise() {
                return None;
            }
        }
        let is_converged = size <= self.noise().sqrt();
        if self.left == 0.0 || !is_converged {
            return Some(is_converged);
        }
        self.coordinates.iter_mut().zip(&probe.tangent).for_each(|(c, &v)| c.tangent = v);
        let room = if self.done == 0.0 { 1.0 } else { self.done.min(self.left) };
        self.predict(probe, FIRST_STEP * room.min(1.0 / self.norm(&probe.tangent)))
    }

    fn correct(&mut self, probe: &mut Probe, size: f64, contraction: f64) -> Option<bool> {
        let (distance, tolerance) = (self.norm(&probe.offset), self.rung.tolerance);
        let is_noise = size <= self.noise();
        let is_negligible = size <= NEGLIGIBLE_MISS * tolerance * distance;
        let error = match self.corrections {
            _ if is_noise => 0.0,
            1 => size / distance / AIMED_MISS,
            _ if is_negligible && contraction > AIMED_CONTRACTION && self.error < 0.01 => 0.0,
            _ => contraction / AIMED_CONTRACTION,
        };
        self.error = self.error.max(error / tolerance);
        let is_small = self.corrections > 1 && size <= SMALL_MISS * tolerance * distance;
        // The error of the cubic grows as the fourth power of the step.
        let growth = (1.0 / self.error).sqrt().sqrt();
        if !size.is_finite()
            || self.error > MAX_ERROR
            || self.corrections == MAX_CORRECTIONS && !is_small
        {
            self.rejections += 1;
            let shrink = if self.rejections > 2 { 0.1 } else { (0.9 * growth).clamp(0.2, 0.7) };
            return self.predict(probe, self.step * shrink);
        }
        (0..probe.offset.len()).for_each(|j| probe.offset[j] += probe.correction[j]);
        if !is_noise && !is_small {
            return None;
        }
        for (j, coordinate) in self.coordinates.iter_mut().enumerate() {
            let moved = std::mem::take(&mut probe.offset[j]);
            probe.shift[j] = moved;
            coordinate.shift(moved);
            (coordinate.last_move, coordinate.last_tangent) = (moved, coordinate.tangent);
            coordinate.tangent = probe.tangent[j];
        }
        let growth = growth.min(if self.rejections > 0 { 1.0 } else { 2.5 });
        (self.done, self.left, self.last_step) = (probe.done, probe.left, self.step);
        self.rejections = 0;
        if self.left == 0.0 {
            (self.step, self.last_correction) = (0.0, f64::INFINITY);
            return None;
        }
        self.predict(probe, self.step * growth)
    }

    /// Asks for a step of this length, unless the path has to stop.
    fn predict(&mut self, probe: &mut Probe, step: f64) -> Option<bool> {
        let step = step.min(self.left);
        let is_too_deep = self.left < self.rung.depth && step < self.left;
        let is_moving = step > 1e-13 * self.done.min(self.left);
        if is_too_deep || !is_moving || self.rejections > MAX_REJECTIONS {
            return Some(false);
        }
        (probe.done, probe.left) = match self.done + step < 0.5 {
            true => (self.done + step, 1.0 - (self.done + step)),
            false => (1.0 - (self.left - step), self.left - step),
        };
        let ratio = if self.last_step == 0.0 { 0.0 } else { step / self.last_step };
        let (of_tangent, of_last_tangent) =
            (step * (1.0 + ratio).powi(2), step * ratio * (1.0 + ratio));
        let of_last_move = -ratio * ratio * (3.0 + 2.0 * ratio);
        for (j, c) in self.coordinates.iter().enumerate() {
            probe.offset[j] = c.tangent * of_tangent
                + c.last_tangent * of_last_tangent
                + c.last_move * of_last_move;
        }
        (self.step, self.error, self.corrections) = (step, 0.0, 0);
        None
    }
}

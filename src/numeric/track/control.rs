//! The steps along one path.
//!
//! A cubic through the last two points and their tangents predicts the next one, so a step costs
//! only its Newton corrections, which are mostly two. How fast those shrink sets the next length.

use super::{Rung, Waypoint};
use crate::numeric::ball::{Ball, power_of_two};

/// The ratio of the second correction to the first that a step aims for.
const AIMED_CONTRACTION: f64 = 0.12;
/// The first correction that a step aims for, as a share of the distance covered.
const AIMED_MISS: f64 = 0.2;
/// A step is accepted up to this multiple of those aims.
const MAX_ERROR: f64 = 3.0;
/// A second correction below this share of the distance covered needs no other after it.
const SMALL_MISS: f64 = 0.04;
/// Below this share, a correction that does not shrink may be taken for a rounding error.
const NEGLIGIBLE_MISS: f64 = 1e-4;
/// After a first correction below this share, the second aims only for this ratio to it.
const VALLEY_MISS: f64 = 3e-3;
const VALLEY_CONTRACTION: f64 = 3.0;
/// That may jump to a path nearby, so rungs of a lower tolerance do without it.
const VALLEY_TOLERANCE: f64 = 0.5;
const MAX_CORRECTIONS: usize = 5;
/// At the start of a path, so many corrections need not shrink.
const MAX_SPARED: usize = 8;
const MAX_GROWTH: f64 = 2.5;
/// So many rejections in a row mean that the precision is too low.
const MAX_REJECTIONS: usize = 10;
/// The first step, as a share of the path and of the point.
const FIRST_STEP: f64 = 0.03;
/// The bits of the working precision that are taken to be rounding errors.
const NOISY_BITS: i64 = 13;

/// What a workspace does with a lane before it linearizes the homotopy at the lane's trial point.
#[derive(Clone, Copy, Default)]
pub(super) struct Order {
    /// Whether the last trial point, corrected, becomes the lane's point.
    pub accepts: bool,
    /// The trial point is the lane's point plus these multiples of its tangent, of the tangent
    /// before, and of the move between the two. Without them it is the last one, corrected.
    pub weights: Option<[f64; 3]>,
    pub done: f64,
    pub left: f64,
}

/// What a workspace finds at a trial point. Each coordinate counts relative to 1 plus its size.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    /// The length of Newton's step; not finite at a singular point.
    pub correction: f64,
    /// The distance from the lane's point.
    pub distance: f64,
    /// The length of the derivative of the path by `done`.
    pub speed: f64,
    /// About the reciprocal of the Jacobian's condition number.
    pub least_pivot: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// The first point is improved where it is.
    Settling,
    Correcting,
    /// The end is improved. The point before it is kept, in case that fails.
    Landing,
}

pub(super) struct Control {
    pub order: Order,
    rung: Rung,
    phase: Phase,
    /// At the lane's point.
    done: f64,
    left: f64,
    drift: f64,
    /// The length of the step that is being tried.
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
    pub fn new(rung: Rung, &Waypoint { done, left, drift, .. }: &Waypoint) -> Self {
        Self {
            order: Order { accepts: false, weights: Some([0.0; 3]), done, left },
            rung,
            phase: Phase::Settling,
            done,
            left,
            drift,
            step: 0.0,
            last_step: 0.0,
            error: 0.0,
            corrections: 0,
            last_correction: f64::INFINITY,
            rejections: 0,
            newton_steps: 0,
        }
    }

    pub fn has_moved(&self) -> bool {
        self.last_step > 0.0
    }

    /// The last point that was accepted.
    pub fn waypoint(&self, point: Vec<Ball>, has_arrived: bool) -> Waypoint {
        let (done, left) = if has_arrived { (1.0, 0.0) } else { (self.done, self.left) };
        Waypoint { point, done, left, has_arrived, drift: self.drift }
    }

    /// Sets the next order. Once the path stops, it tells whether it has arrived.
    pub fn advance(&mut self, reading: &Reading) -> Option<bool> {
        (self.order.accepts, self.order.weights) = (false, None);
        self.newton_steps += 1;
        self.corrections += 1;
        if self.newton_steps > self.rung.max_newton_steps {
            return Some(false);
        }
        let contraction = reading.correction / self.last_correction;
        self.last_correction = reading.correction;
        match self.phase {
            Phase::Settling | Phase::Landing => self.converge(reading, contraction),
            Phase::Correcting => self.correct(reading, contraction),
        }
    }

    fn noise(&self) -> f64 {
        power_of_two((NOISY_BITS - self.rung.bits as i64).max(-1000))
    }

    /// Whether the precision resolves the trial point. If not, it must not be accepted: a higher
    /// rung could not find the path again from there.
    fn can_trust(&self, reading: &Reading) -> bool {
        reading.least_pivot >= self.noise()
    }

    /// Newton's method for as long as it gains.
    fn converge(&mut self, reading: &Reading, contraction: f64) -> Option<bool> {
        // From the point of a lower rung, the first steps need not shrink.
        let is_spared = self.phase == Phase::Settling
            && self.corrections <= MAX_SPARED
            && (self.noise().sqrt()..0.1).contains(&reading.correction);
        if (contraction < 0.25 || is_spared) && reading.correction > self.noise() {
            return None;
        }
        self.order.accepts = reading.correction <= self.noise().sqrt() && self.can_trust(reading);
        match self.phase {
            Phase::Landing if !self.order.accepts => self.reject(0.5),
            _ if !self.order.accepts || self.order.left == 0.0 => Some(self.order.accepts),
            _ => {
                let room = if self.done == 0.0 { 1.0 } else { self.done.min(self.left) };
                self.predict(FIRST_STEP * room.min(1.0 / reading.speed))
            }
        }
    }

    fn correct(&mut self, reading: &Reading, contraction: f64) -> Option<bool> {
        let miss = reading.correction / reading.distance / self.rung.tolerance;
        let is_noise = reading.correction <= self.noise()
            || self.corrections > 2
                && miss <= NEGLIGIBLE_MISS
                && reading.correction * reading.least_pivot <= self.noise()
                && contraction > AIMED_CONTRACTION;
        // Where the Jacobian is nearly singular, the first correction only returns to a narrow
        // valley, and the second may be as long. Only from then on do they shrink.
        let is_in_valley = self.corrections == 2
            && self.error * AIMED_MISS <= VALLEY_MISS
            && self.rung.tolerance >= VALLEY_TOLERANCE;
        self.error = self.error.max(match self.corrections {
            _ if is_noise => 0.0,
            1 => miss / AIMED_MISS,
            _ if is_in_valley => contraction / VALLEY_CONTRACTION,
            _ => contraction / self.rung.tolerance / AIMED_CONTRACTION,
        });
        let has_shrunk =
            self.corrections > 1 && !(is_in_valley && contraction > AIMED_CONTRACTION / 4.0);
        let is_close = is_noise || has_shrunk && miss <= SMALL_MISS;
        let is_hopeless =
            self.error > MAX_ERROR || self.corrections == MAX_CORRECTIONS && !is_close;
        // The error of the cubic grows as the fourth power of the step.
        let growth = (1.0 / self.error).sqrt().sqrt();
        if is_hopeless || !reading.correction.is_finite() {
            return self.reject((0.9 * growth).clamp(0.2, 0.7));
        } else if !is_close {
            return None;
        } else if !self.can_trust(reading) {
            return Some(false);
        } else if self.order.left == 0.0 {
            self.phase = Phase::Landing;
            return self.converge(reading, 0.0);
        }
        let growth = growth.min(if self.rejections > 0 { 1.0 } else { MAX_GROWTH });
        (self.done, self.left, self.last_step) = (self.order.done, self.order.left, self.step);
        (self.order.accepts, self.rejections, self.drift) = (true, 0, reading.speed * self.left);
        self.predict(self.step * growth)
    }

    fn reject(&mut self, shrink: f64) -> Option<bool> {
        self.rejections += 1;
        self.predict(self.step * if self.rejections > 2 { 0.1 } else { shrink })
    }

    /// Orders a step of this length, unless the path has to stop.
    fn predict(&mut self, step: f64) -> Option<bool> {
        let step = step.min(self.left);
        let is_too_deep = self.left < self.rung.depth && step < self.left;
        let is_moving = step > 1e-13 * self.done.min(self.left);
        if is_too_deep || !is_moving || self.rejections > MAX_REJECTIONS {
            return Some(false);
        }
        (self.order.done, self.order.left) = match self.done + step < 0.5 {
            true => (self.done + step, 1.0 - (self.done + step)),
            false => (1.0 - (self.left - step), self.left - step),
        };
        let ratio = if self.last_step == 0.0 { 0.0 } else { step / self.last_step };
        let reach = step * (1.0 + ratio);
        self.order.weights =
            Some([reach * (1.0 + ratio), reach * ratio, -ratio * ratio * (3.0 + 2.0 * ratio)]);
        (self.phase, self.step, self.error, self.corrections) = (Phase::Correcting, step, 0.0, 0);
        None
    }
}

//! The path tracker. Nothing here is proven.
//!
//! A path is a branch of done·(F(x) − to) + left·twist·(G(x) − from) = 0, as `left` falls from 1 to
//! 0 and `done` rises from 0 to 1. G is F itself, or a power of each variable.
//!
//! `control` chooses the steps of one path from a few lengths. A [`Workspace`] holds the points of
//! several paths in the working precision, and takes a Newton step on all of them at once.

mod control;
mod long;
mod tape;
#[cfg(test)]
mod tests;
mod vector;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use num_complex::Complex64;

use super::ball::Ball;
use crate::arith::lanes::allowed_kernels;
use crate::arith::{IntoNumber, Ring};
use crate::context::Context;
use crate::error::Result;
use crate::parallel::try_par_map;
use crate::program::Program;
use control::{Control, Order, Reading};
use long::LongWorkspace;
use tape::Tape;

/// A thread asks whether the job is cancelled after this many Newton steps.
const STEPS_PER_CHECK: usize = 16;

/// The way from one system to another. Almost every arc misses the singular systems.
#[derive(Clone)]
pub(crate) struct Arc {
    pub from: Vec<Complex64>,
    pub to: Vec<Complex64>,
    /// The direction in which it leaves the straight line, as a number of modulus one.
    pub twist: Complex64,
}

impl Arc {
    pub fn reversed(&self) -> Self {
        Self { from: self.to.clone(), to: self.from.clone(), twist: self.twist.conj() }
    }
}

/// A point on a path.
#[derive(Clone)]
pub(crate) struct Waypoint {
    pub point: Vec<Ball>,
    /// The two add up to 1. Both are kept, since either may be far below the rounding of the other.
    done: f64,
    left: f64,
    /// Whether the path has ended, at what seems a regular solution.
    pub has_arrived: bool,
    /// How far it would still move at its last speed, relative to its size.
    pub drift: f64,
}

impl Waypoint {
    pub fn start(point: Vec<Ball>) -> Self {
        Self { point, done: 0.0, left: 1.0, has_arrived: false, drift: 0.0 }
    }
}

/// One rung of the ladder of precisions.
#[derive(Clone, Copy)]
pub(crate) struct Rung {
    /// 53 for doubles and 106 for pairs of them, both in vectors. Any more is one path in balls.
    pub bits: u64,
    /// A path that comes this near its end without reaching it is stopped.
    pub depth: f64,
    /// The factor on the error that a step may have. The lower it is, the less often paths jump.
    pub tolerance: f64,
    pub max_newton_steps: usize,
}

impl Rung {
    pub const DOUBLES: Self =
        Self { bits: 53, depth: 1e-14, tolerance: 1.0, max_newton_steps: 1500 };
    pub const PAIRS: Self =
        Self { bits: 106, depth: 1e-26, tolerance: 0.5, max_newton_steps: 3000 };
    /// For solutions that are far larger or smaller than the others.
    pub const DEEP_PAIRS: Self = Self { depth: 1e-300, max_newton_steps: 10_000, ..Self::PAIRS };
    /// These tell apart solutions that are about 1e-40 and 1e-140 from each other.
    pub const LONG: [Self; 2] = [
        Self { bits: 384, depth: 1e-90, tolerance: 1.0, max_newton_steps: 3000 },
        Self { bits: 1152, depth: 1e-300, tolerance: 0.3, max_newton_steps: 10_000 },
    ];
}

/// The points of some paths in one precision. Each has a lane, and no lane affects another.
trait Workspace {
    fn lanes(&self) -> usize;

    fn load(&mut self, lane: usize, arc: &Arc, point: &[Ball]);

    /// The lane's point, as it would be after an order that accepts or does not.
    fn point(&self, lane: usize, accepts: bool) -> Vec<Ball>;

    /// Carries out an order on each lane, and linearizes the homotopy there.
    fn advance(&mut self, orders: &[Order], readings: &mut [Reading]);
}

/// A homotopy, compiled.
pub(crate) struct Tracker {
    /// F and its Jacobian; then, if G is not F, G and the diagonal of its Jacobian.
    program: Program,
    tape: OnceLock<Tape>,
    kernels: &'static [&'static str],
}

impl Tracker {
    /// For paths between the fibres of a square map, given with its Jacobian.
    pub fn new(linearized: Program) -> Self {
        Self { program: linearized, tape: OnceLock::new(), kernels: allowed_kernels() }
    }

    /// For paths that start at G(x) = from, where G_i is `scale`·x_i^`degree` for the i-th entry.
    /// If its flag is set, `scale`·x_i is taken from that.
    pub fn from_powers(linearized: &Program, powers: &[(f64, u32, bool)]) -> Self {
        Self::new(Program::build(powers.len(), |builder, x| {
            let (mut values, mut slopes) = (Vec::new(), Vec::new());
            for (x, &(scale, degree, has_zero)) in x.iter().zip(powers) {
                let scale = builder.constant(&Ball::from(scale).to_rationals().0.into_number());
                let lower = builder.mul(&scale, &builder.pow(x, u64::from(degree) - 1));
                let slope = builder.mul(&lower, &builder.integer(degree.into()));
                // For the degree 1, the linear term alone gives the solution 0.
                let less = |a| if has_zero && degree > 1 { builder.sub(&a, &scale) } else { a };
                values.push(builder.mul(&less(lower), x));
                slopes.push(less(slope));
            }
            [builder.call(linearized, x), values, slopes].concat()
        }))
    }

    /// How far each path gets on one rung. A path's fate does not depend on the others.
    pub fn follow(
        &self,
        context: &Context,
        rung: Rung,
        paths: &[(&Arc, &Waypoint)],
    ) -> Result<Vec<Waypoint>> {
        let next = AtomicUsize::new(0);
        let threads = rayon::current_num_threads().min(paths.len());
        let shares = try_par_map(0..threads, |_| self.work(context, rung, paths, &next))?;
        let mut ends: Vec<_> = shares.into_iter().flatten().collect();
        ends.sort_unstable_by_key(|(index, _)| *index);
        Ok(ends.into_iter().map(|(_, end)| end).collect())
    }

    /// Like [`Self::follow`], with each rung taking over the paths that have not arrived.
    pub fn climb(
        &self,
        context: &Context,
        rungs: &[Rung],
        paths: &[(&Arc, &Waypoint)],
    ) -> Result<Vec<Waypoint>> {
        let mut ends = self.follow(context, rungs[0], paths)?;
        for &rung in &rungs[1..] {
            let open = Vec::from_iter((0..ends.len()).filter(|&k| !ends[k].has_arrived));
            let rest = Vec::from_iter(open.iter().map(|&k| (paths[k].0, &ends[k])));
            for (end, k) in self.follow(context, rung, &rest)?.into_iter().zip(open) {
                ends[k] = end;
            }
        }
        Ok(ends)
    }

    /// Improves approximate zeros of F by Newton's method, in pairs of doubles.
    pub fn polish(&self, context: &Context, points: Vec<Vec<Ball>>) -> Result<Vec<Vec<Ball>>> {
        let origin = vec![Complex64::ZERO; self.program.input_count()];
        let arc = Arc { from: origin.clone(), to: origin, twist: Complex64::ONE };
        let end = |point| Waypoint { done: 1.0, left: 0.0, ..Waypoint::start(point) };
        let rough = Vec::from_iter(points.into_iter().map(end));
        let fine = self.follow(
            context,
            Rung::PAIRS,
            &Vec::from_iter(rough.iter().map(|end| (&arc, end))),
        )?;
        let better = |(rough, fine): (Waypoint, Waypoint)| {
            if fine.has_arrived { fine.point } else { rough.point }
        };
        Ok(rough.into_iter().zip(fine).map(better).collect())
    }

    /// Keeps the lanes of one workspace full, until no path is left to take.
    fn work(
        &self,
        context: &Context,
        rung: Rung,
        paths: &[(&Arc, &Waypoint)],
        next: &AtomicUsize,
    ) -> Result<Vec<(usize, Waypoint)>> {
        let mut workspace = self.workspace(rung);
        let mut lanes: Vec<Option<(usize, Control)>> =
            (0..workspace.lanes()).map(|_| None).collect();
        let (mut orders, mut readings) =
            (vec![Order::default(); lanes.len()], vec![Reading::default(); lanes.len()]);
        let (mut ends, mut is_drained) = (Vec::new(), false);
        for round in 0.. {
            for (lane, slot) in lanes.iter_mut().enumerate() {
                if slot.is_none() && !is_drained {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    is_drained = index >= paths.len();
                    *slot = paths.get(index).map(|(arc, start)| {
                        workspace.load(lane, arc, &start.point);
                        (index, Control::new(rung, start))
                    });
                }
                slot.iter().for_each(|(_, control)| orders[lane] = control.order);
            }
            if lanes.iter().all(Option::is_none) {
                break;
            } else if round % STEPS_PER_CHECK == 0 {
                context.check()?;
            }
            workspace.advance(&orders, &mut readings);
            for (lane, slot) in lanes.iter_mut().enumerate() {
                let Some((index, control)) = slot else { continue };
                if let Some(has_arrived) = control.advance(&readings[lane]) {
                    // A point that stays where it is keeps the digits that this rung lacks.
                    let point = match has_arrived || control.has_moved() {
                        true => workspace.point(lane, control.order.accepts),
                        false => paths[*index].1.point.clone(),
                    };
                    ends.push((*index, control.waypoint(point, has_arrived)));
                    *slot = None;
                }
            }
        }
        Ok(ends)
    }

    fn workspace(&self, rung: Rung) -> Box<dyn Workspace + '_> {
        let tape = || self.tape.get_or_init(|| Tape::new(&self.program));
        match rung.bits {
            ..=53 => vector::workspace::<1>(tape(), self.kernels),
            54..=106 => vector::workspace::<2>(tape(), self.kernels),
            bits => Box::new(LongWorkspace::new(&self.program, bits)),
        }
    }
}

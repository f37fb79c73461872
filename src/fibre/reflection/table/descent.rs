//! A point with given invariants, by the damped Newton method from a random complex start.
//!
//! Nothing here is proven, and it does not matter which point of the orbit is reached. Unlike the
//! path tracker it can end on a mirror, where the invariants are singular, by a change of chart.

use std::sync::OnceLock;

use num_complex::Complex64;

use super::chart::{Allowance, Chart};
use super::power_sums::{PowerSums, ReducedBasis, RoundedMatrix};
use crate::arith::{Number, Numbers, Ring, linear};
use crate::context::Context;
use crate::error::Result;
use crate::group::{Reflection, Table, Vector};
use crate::numeric::ball::{Ball, Balls, Elimination, Magnitude, largest};

const MAX_STEPS: usize = 600;
/// Steps are taken in charts once they are this many, this short, or full and bent this often.
const MAX_PLAIN_STEPS: usize = 60;
const MIN_PLAIN_LENGTH: f64 = 0.01;
const MAX_BENT_STEPS: usize = 4;
const LINEAR_BEND: f64 = 0.125;
/// A path whose steps are this short is lost.
const MIN_LENGTH: f64 = 1e-9;
/// The share of a step that may be lost to curvature, as aimed for and as tolerated.
const AIMED_BEND: f64 = 0.4;
const MAX_BEND: f64 = 0.8;
/// Covers the cancellation in the reduced basis.
const GUARD_BITS: u64 = 80;
/// Covers the size of the derivatives with respect to a chart's coordinates.
const CHART_MARGIN: i64 = -16;

/// A table group on the values of its simple roots.
pub(super) struct Descent {
    pub(super) sums: PowerSums,
    /// From the table's own coordinates to the values of the simple roots, and back.
    to_roots: RoundedMatrix,
    pub(super) from_roots: RoundedMatrix,
    /// Entry (i, j) is the value of simple root j at coroot i.
    exact_coroots: Vec<Vec<Number>>,
    pub(super) coroots: RoundedMatrix,
    basis: OnceLock<ReducedBasis>,
    charts: Vec<OnceLock<Chart>>,
}

/// The reduced invariants to reach, with the size that each has on a sphere of their size.
pub(super) struct Target {
    pub values: Vec<Ball>,
    pub log_scale: f64,
    units: Vec<Magnitude>,
}

struct State {
    point: Vec<Ball>,
    /// The target less the reduced invariants.
    residual: Vec<Ball>,
    error: Magnitude,
    jacobian: Vec<Vec<Ball>>,
}

/// 2^(degree·log_scale + offset).
pub(super) fn scale_power(log_scale: f64, degree: u32, offset: f64) -> Magnitude {
    let log = f64::from(degree) * log_scale + offset;
    Magnitude::new(log.fract().exp2(), log as i64)
}

impl Target {
    fn norm(&self, vector: &[Ball]) -> Magnitude {
        vector.iter().zip(&self.units).map(|(entry, &unit)| entry.size() / unit).sum()
    }
}

impl Descent {
    pub(super) fn new(table: &Table) -> Self {
        let simple = table.simple_reflections();
        let to_roots: Vec<_> = simple.iter().map(Reflection::root).collect();
        let from_roots =
            linear::inverse(&Numbers, &to_roots).expect("simple roots are independent");
        let on_roots = |form: &Vec<Number>| {
            Vector::from_dense(form).combination(&from_roots).to_dense(simple.len())
        };
        let coroots: Vec<Vec<Number>> =
            simple.iter().map(|s| simple.iter().map(|t| t.cartan(s)).collect()).collect();
        Self {
            sums: PowerSums::new(table.degrees(), table.forms().iter().map(on_roots).collect()),
            to_roots: RoundedMatrix::new(to_roots),
            from_roots: RoundedMatrix::new(from_roots),
            coroots: RoundedMatrix::new(coroots.clone()),
            exact_coroots: coroots,
            basis: OnceLock::new(),
            charts: simple.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    pub(super) fn basis(&self) -> &ReducedBasis {
        self.basis.get_or_init(|| ReducedBasis::new(&self.sums))
    }

    /// The target with these power sums.
    pub(super) fn target(&self, ring: &Balls, sums: &[Ball]) -> Target {
        self.reduced_target(self.basis().reduce(ring, sums))
    }

    fn reduced_target(&self, values: Vec<Ball>) -> Target {
        let sizes = self.sums.degrees.iter().zip(&self.basis().log_sizes);
        let log_scale = (values.iter().zip(sizes.clone()))
            .map(|(value, (&degree, size))| (value.upper().log2() - size) / f64::from(degree))
            .fold(-1e12, f64::max);
        let units = sizes.map(|(&degree, &size)| scale_power(log_scale, degree, size)).collect();
        Target { values: values.iter().map(Ball::centre).collect(), log_scale, units }
    }

    /// A point whose invariants are within `tolerance` of the target, relative to its size.
    ///
    /// It starts from `near` unless a random point is as good. `None` if the path is lost.
    pub(super) fn approach(
        &self,
        context: &Context,
        target: &Target,
        near: Option<Vec<Ball>>,
        tolerance: Magnitude,
    ) -> Result<Option<Vec<Ball>>> {
        let goal_after = |error: Magnitude| (error * error.min(Magnitude::ONE)).max(tolerance);
        let ring_for = |goal: Magnitude| Balls::new(GUARD_BITS + (-goal.exponent()).max(0) as u64);
        let warm = near.map(|point| self.evaluate(&ring_for(tolerance), target, &point));
        let (mut state, mut length) = match warm.filter(|state| state.error.exponent() < 2) {
            Some(state) => (state, 1.0),
            None => (
                self.evaluate(&ring_for(Magnitude::ONE), target, &self.start(context, target)),
                0.1,
            ),
        };
        let mut is_plain = true;
        let mut bent_steps = 0;
        for k in 0..MAX_STEPS {
            if state.error <= tolerance {
                return Ok(Some(state.point));
            }
            if length < MIN_LENGTH {
                break;
            }
            context.check()?;
            let share = Magnitude::new(length, 0);
            let goal = (share * goal_after(state.error)).max(tolerance);
            let ring = ring_for(goal.shifted(CHART_MARGIN));
            let Some(elimination) = Elimination::new(&ring, &state.jacobian) else {
                return Ok(None);
            };
            let aim: Vec<Ball> =
                state.residual.iter().map(|r| ring.mul(r, &length.into())).collect();
            let step = elimination.solve(&aim);
            let moved = match is_plain {
                true => {
                    Some(state.point.iter().zip(&step).map(|(x, dx)| ring.add(x, dx)).collect())
                }
                false => {
                    let tolerance = goal.shifted(CHART_MARGIN);
                    let log_root = target.log_scale - self.basis().log_rho;
                    let allowance = Allowance { log_root, tolerance };
                    self.step_in_chart(context, &ring, state.point.clone(), step, allowance)?
                }
            };
            let Some(moved) = moved else {
                length /= 4.0;
                continue;
            };
            let ring = ring_for(goal_after(goal).shifted(CHART_MARGIN));
            let next = self.evaluate(&ring, target, &moved);
            let miss = ring.sub_vectors(&ring.sub_vectors(&state.residual, &aim), &next.residual);
            let (miss, aim) = (target.norm(&miss), target.norm(&aim));
            let bend = if aim.is_zero() { 0.0 } else { (miss / aim).to_f64() };
            // Full steps that keep bending converge only linearly, as they do towards a mirror.
            bent_steps = if length == 1.0 && bend > LINEAR_BEND { bent_steps + 1 } else { 0 };
            if bend < MAX_BEND || next.error <= tolerance {
                state = next;
            }
            length = (length * (AIMED_BEND / bend).clamp(0.1, 3.0)).min(1.0);
            is_plain &=
                bent_steps < MAX_BENT_STEPS && length > MIN_PLAIN_LENGTH && k < MAX_PLAIN_STEPS;
        }
        Ok(None)
    }

    /// What a chart needs of a factor: `z` moved by `dz` to first order in the reduced invariants.
    pub(super) fn advance(
        &self,
        context: &Context,
        ring: &Balls,
        z: &[Ball],
        dz: &[Ball],
        allowance: Allowance,
    ) -> Result<Option<Vec<Ball>>> {
        let point = self.to_roots.apply(ring, z);
        let (values, jacobian) = self.linearize(ring, &point);
        let change = ring.apply(&jacobian, &self.to_roots.apply(ring, dz));
        let log_scale = allowance.log_root + self.basis().log_rho;
        let noise =
            (self.sums.degrees.iter().zip(&self.basis().log_sizes)).map(|(&degree, &size)| {
                let size = allowance.tolerance * scale_power(log_scale, degree, size);
                Ball::from_scaled(Complex64::cis(degree.into()), size.exponent())
            });
        let moved = values.into_iter().zip(change).zip(noise);
        let target =
            self.reduced_target(moved.map(|((u, du), noise)| ring.sum(&[u, du, noise])).collect());
        // Of all the invariants, the one of degree 2 gains least from a smaller scale.
        let slack = scale_power((log_scale - target.log_scale).max(0.0), 2, 0.0);
        let found = self.approach(context, &target, Some(point), allowance.tolerance * slack)?;
        Ok(found.map(|point| self.from_roots.apply(ring, &point)))
    }

    /// Reflects the vectors together until the first is dominant in the given complex direction.
    pub(super) fn enter_chamber(
        &self,
        ring: &Balls,
        direction: Complex64,
        vectors: &mut [Vec<Ball>],
    ) {
        let coroots = self.coroots.rows(ring);
        let reflections = self.sums.degrees.iter().map(|degree| degree - 1).sum();
        for _ in 0..reflections {
            let is_negative =
                |a: &Ball| (a.scaled(a.size().exponent()) * direction.conj()).re < 0.0;
            let Some(i) = vectors[0].iter().position(is_negative) else { return };
            for vector in vectors.iter_mut() {
                let value = vector[i].negated();
                for (entry, c) in vector.iter_mut().zip(&coroots[i]).filter(|(_, c)| !c.is_zero()) {
                    *entry = ring.mul_add(c, &value, entry).with_radius(Magnitude::ZERO);
                }
            }
        }
    }

    /// In the chamber, every root that involves the largest simple root is far from zero. So the
    /// chart that omits it is well conditioned.
    fn step_in_chart(
        &self,
        context: &Context,
        ring: &Balls,
        point: Vec<Ball>,
        step: Vec<Ball>,
        allowance: Allowance,
    ) -> Result<Option<Vec<Ball>>> {
        let exponent = largest(&point).exponent();
        let direction = point.iter().map(|a| a.scaled(exponent).powu(2)).sum::<Complex64>().sqrt();
        let mut vectors = [point, step];
        self.enter_chamber(ring, direction, &mut vectors);
        let [point, step] = vectors;
        let height = |i: usize| (point[i].scaled(exponent) * direction.conj()).re;
        let omitted =
            (0..point.len()).max_by(|&i, &j| height(i).total_cmp(&height(j))).unwrap_or(0);
        let chart = self.charts[omitted].get_or_init(|| Chart::new(&self.exact_coroots, omitted));
        chart.advance(context, ring, &point, &step, allowance)
    }

    pub(super) fn random_point(&self, context: &Context) -> Vec<Ball> {
        let ring = Balls::new(GUARD_BITS);
        let parts = self.sums.random_points(&ring, context, 2);
        parts[0].iter().zip(&parts[1]).map(|(re, im)| ring.add(re, &im.times_i())).collect()
    }

    /// A random complex point of the target's size.
    fn start(&self, context: &Context, target: &Target) -> Vec<Ball> {
        let ring = Balls::new(GUARD_BITS);
        let point = self.random_point(context);
        let own = self.target(&ring, &self.sums.values(&ring, &point)).log_scale;
        let factor = scale_power(target.log_scale - own, 1, 0.0).into();
        point.iter().map(|a| ring.mul(a, &factor)).collect()
    }

    fn linearize(&self, ring: &Balls, point: &[Ball]) -> (Vec<Ball>, Vec<Vec<Ball>>) {
        let mut at = self.sums.linearize(ring, point);
        let values = self.basis().reduce(ring, &at.values);
        self.basis().reduce_jacobian(ring, &values, &mut at.jacobian);
        (values, at.jacobian)
    }

    fn evaluate(&self, ring: &Balls, target: &Target, point: &[Ball]) -> State {
        let centres = |balls: &[Ball]| -> Vec<Ball> { balls.iter().map(Ball::centre).collect() };
        let point = centres(point);
        let (values, jacobian) = self.linearize(ring, &point);
        let residual = centres(&ring.sub_vectors(&target.values, &values));
        let jacobian = jacobian.iter().map(|row| centres(row)).collect();
        State { point, error: target.norm(&residual), residual, jacobian }
    }
}

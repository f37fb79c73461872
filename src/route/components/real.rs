//! The search for a real point of a component. Nothing here is proven.

use nalgebra::{DMatrix, DVector};

use super::decompose::ComponentOrbit;
use super::paths::WitnessPaths;
use crate::context::Context;
use crate::error::Result;
use crate::numeric::ball::{Ball, Balls};
use crate::parallel::par_map;
use crate::program::Program;

/// The witness points that searches start from, and the starts near each.
const SOURCES: usize = 6;
const STARTS: usize = 8;
const MAX_STEPS: usize = 60;
/// A step this short, relative to the point, ends the iteration.
const CONVERGED: f64 = 1e-13;

/// A real zero of real equations, given with their Jacobian, by Newton steps of least length.
pub(super) fn descend(linearized: &Program, start: &[f64]) -> Option<Vec<f64>> {
    let (n, ring, mut x) = (start.len(), Balls::new(96), DVector::from_column_slice(start));
    let count = linearized.output_count() / (n + 1);
    for _ in 0..MAX_STEPS {
        let all = ring.evaluate(linearized, &balls(x.as_slice()));
        let all = Vec::from_iter(all.iter().map(|value| value.to_complex64().re));
        let jacobian = DMatrix::from_row_slice(count, n, &all[count..]);
        let multipliers = (&jacobian * jacobian.transpose())
            .lu()
            .solve(&DVector::from_column_slice(&all[..count]))?;
        let step = jacobian.transpose() * multipliers;
        x -= &step;
        if !x.iter().all(|c| c.is_finite()) {
            return None;
        } else if step.amax() <= CONVERGED * x.amax() {
            return Some(x.as_slice().to_vec());
        }
    }
    None
}

pub(super) fn balls(point: &[f64]) -> Vec<Ball> {
    point.iter().copied().map(Ball::from).collect()
}

impl WitnessPaths {
    /// The first of some approximate points that lies on a component of the family.
    pub fn first_in(
        &self,
        context: &Context,
        family: &ComponentOrbit,
        mut points: Vec<Vec<f64>>,
    ) -> Result<Option<Vec<f64>>> {
        let witnesses = self.locate(context, &Vec::from_iter(points.iter().map(|x| balls(x))))?;
        let place = witnesses
            .iter()
            .position(|witness| family.iter().flatten().any(|own| Some(*own) == *witness));
        Ok(place.map(|place| points.swap_remove(place)))
    }

    /// An approximate real point at which a component of the family is smooth. The equations must be
    /// real. Only a component that is its own conjugate has one.
    pub fn real_point(
        &self,
        context: &Context,
        family: &ComponentOrbit,
    ) -> Result<Option<Vec<f64>>> {
        let conjugates =
            |k: usize| self.index.meeting(&Vec::from_iter(self.points()[k].iter().map(Ball::conj)));
        let is_real = |k: &&usize| conjugates(**k) == [**k];
        if let Some(&k) = family.iter().flatten().find(is_real) {
            return Ok(Some(self.points()[k].iter().map(|x| x.to_complex64().re).collect()));
        }
        let own_conjugates =
            family.iter().filter(|own| conjugates(own[0]).iter().any(|k| own.contains(k)));
        let (mut random, mut starts) = (context.random("real points"), Vec::new());
        for &source in own_conjugates.flatten().take(SOURCES) {
            let point = Vec::from_iter(self.points()[source].iter().map(Ball::to_complex64));
            let size = point.iter().map(|x| x.norm()).fold(0.0, f64::max);
            for k in 0..STARTS {
                let spread = size * (k as f64 - 4.0).exp2();
                starts.push(Vec::from_iter(point.iter().map(|x| x.re + spread * random.real())));
            }
        }
        let linearized = self.equations.with_jacobian();
        let found = par_map(&starts, |start| descend(&linearized, start));
        self.first_in(context, family, found.into_iter().flatten().collect())
    }
}

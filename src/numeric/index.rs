//! Finds the points of a list that a given point may be.

use num_complex::Complex64;

use super::ball::{Ball, Balls, overlap, widest};
use crate::arith::Ring;

/// Points in the order of a linear form, so that those near a given one are found at once.
pub(crate) struct PointIndex {
    ring: Balls,
    form: Vec<Ball>,
    pub points: Vec<Vec<Ball>>,
    /// The real part of the form at each point, ascending, with the place of the point.
    keys: Vec<(Ball, usize)>,
}

impl PointIndex {
    pub fn new(ring: Balls, points: Vec<Vec<Ball>>) -> Self {
        let weight = |i: usize| Complex64::cis((i as f64 + 1.0).powi(2)).into();
        let form: Vec<Ball> = (0..points.first().map_or(0, Vec::len)).map(weight).collect();
        let keys: Vec<Ball> = points.iter().map(|x| ring.dot(&form, x).re()).collect();
        let radius = widest(&keys);
        let mut keys = Vec::from_iter(keys.iter().map(|key| key.centre().widened(radius)).zip(0..));
        keys.sort_by(|a, b| a.0.compare_centres(&b.0));
        Self { ring, form, points, keys }
    }

    /// The places of up to two points that may lie in the discs.
    pub fn meeting(&self, discs: &[Ball]) -> Vec<usize> {
        let target = self.ring.dot(&self.form, discs).re();
        let is_below = |key: &Ball| !key.overlaps(&target) && key.compare_centres(&target).is_lt();
        let rest = &self.keys[self.keys.partition_point(|(key, _)| is_below(key))..];
        let near = rest.iter().take_while(|(key, _)| key.overlaps(&target)).map(|key| key.1);
        near.filter(|&k| overlap(&self.points[k], discs)).take(2).collect()
    }
}

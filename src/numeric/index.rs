//! Finds the points of a list that a given point may be.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use num_complex::Complex64;

use super::ball::{Ball, Balls, Magnitude, overlap};
use crate::arith::Ring;

/// Points in the order of a linear form, so that those near a given one are found at once.
pub(crate) struct PointIndex {
    ring: Balls,
    form: Vec<Ball>,
    pub points: Vec<Vec<Ball>>,
    keys: BTreeSet<FormValue>,
    /// The largest radius of a key.
    radius: Magnitude,
}

/// The real part of the form at a point, and the place of the point.
#[derive(PartialEq)]
struct FormValue(Ball, usize);

impl Eq for FormValue {}

impl Ord for FormValue {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.compare_centres(&other.0).then(self.1.cmp(&other.1))
    }
}

impl PartialOrd for FormValue {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PointIndex {
    pub fn new(ring: Balls, points: Vec<Vec<Ball>>) -> Self {
        let (form, keys) = Default::default();
        let mut index = Self { ring, form, points: Vec::new(), keys, radius: Magnitude::ZERO };
        points.into_iter().for_each(|point| index.push(point));
        index
    }

    pub fn push(&mut self, point: Vec<Ball>) {
        let weight = |i: usize| Ball::from(Complex64::cis((i as f64 + 1.0).powi(2)));
        self.form.extend((self.form.len()..point.len()).map(weight));
        let key = self.key(&point);
        self.radius = self.radius.max(key.radius());
        self.keys.insert(FormValue(key, self.points.len()));
        self.points.push(point);
    }

    /// The places of up to two points that may lie in the discs.
    pub fn meeting(&self, discs: &[Ball]) -> Vec<usize> {
        self.all_meeting(discs).take(2).collect()
    }

    /// The place of the one point that may lie in the discs; `None` if there are none, or several.
    pub fn only_meeting(&self, discs: &[Ball]) -> Option<usize> {
        <[usize; 1]>::try_from(self.meeting(discs)).ok().map(|[only]| only)
    }

    /// The places of all points that may lie in the discs.
    pub fn all_meeting(&self, discs: &[Ball]) -> impl Iterator<Item = usize> {
        let target = FormValue(self.key(discs).widened(self.radius), 0);
        let is_near = |target: Ball| move |key: &&FormValue| key.0.centre().overlaps(&target);
        let below = self.keys.range(..&target).rev().take_while(is_near(target.0.clone()));
        let above = self.keys.range(&target..).take_while(is_near(target.0.clone()));
        below.chain(above).map(|key| key.1).filter(|&k| overlap(&self.points[k], discs))
    }

    fn key(&self, point: &[Ball]) -> Ball {
        self.ring.dot(&self.form, point).re()
    }
}

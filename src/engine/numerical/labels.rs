//! Which points count as one.

use std::sync::Arc;

use crate::numeric::PointIndex;
use crate::numeric::ball::{Ball, Balls, Magnitude};
use crate::program::Program;

/// The precision of the keys that order labels.
const KEY_BITS: u64 = 128;

/// `false` proves that two points with one label do not count as one.
pub(crate) type Matcher = Arc<dyn Fn(&[Ball], &[Ball]) -> bool + Send + Sync>;

/// Zeros count as one if a map has one value on them, and a test does not tell them apart.
#[derive(Clone)]
pub(crate) struct Labelling {
    pub map: Program,
    pub matcher: Option<Matcher>,
    /// Whether points that count as one give the equations the same values, zero or not.
    pub holds_everywhere: bool,
}

impl From<&Program> for Labelling {
    fn from(map: &Program) -> Self {
        Self { map: map.clone(), matcher: None, holds_everywhere: true }
    }
}

/// A point with its label. The point is empty unless a matcher needs it.
#[derive(Clone)]
pub(super) struct Labelled {
    pub label: Vec<Ball>,
    pub point: Vec<Ball>,
}

impl Labelled {
    fn map(&self, image: impl Fn(&Ball) -> Ball) -> Self {
        Self {
            label: self.label.iter().map(&image).collect(),
            point: self.point.iter().map(&image).collect(),
        }
    }

    /// The label must have real coefficients.
    pub fn conjugate(&self) -> Self {
        self.map(Ball::conj)
    }

    pub fn centre(&self) -> Self {
        self.map(Ball::centre)
    }

    /// Discs that are likely to hold the true values at a path's end: half its bits are trusted.
    pub fn blurred(&self, bits: u64) -> Self {
        self.map(|y| y.clone().widened(y.size().max(Magnitude::ONE).shifted(-(bits as i64) / 2)))
    }
}

pub(super) struct LabelIndex {
    labels: PointIndex,
    points: Vec<Vec<Ball>>,
    matcher: Option<Matcher>,
}

impl LabelIndex {
    pub fn new(matcher: Option<Matcher>) -> Self {
        Self {
            labels: PointIndex::new(Balls::new(KEY_BITS), Vec::new()),
            points: Vec::new(),
            matcher,
        }
    }

    /// The place of a point that may count as one with this.
    pub fn find(&self, sought: &Labelled) -> Option<usize> {
        match &self.matcher {
            Some(matcher) => self
                .labels
                .all_meeting(&sought.label)
                .find(|&k| matcher(&self.points[k], &sought.point)),
            None => self.labels.meeting(&sought.label).pop(),
        }
    }

    pub fn push(&mut self, Labelled { label, point }: Labelled) {
        self.labels.push(label);
        self.points.push(point);
    }
}

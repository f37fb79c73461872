//! The differences between approximate roots, to double precision however close they are.

use super::scalar::{Scalar, Wide};
use crate::numeric::ball::{Ball, Magnitude};

/// Differences below this fraction of their operands are taken in full precision.
const CLOSE: f64 = 1.0 / 1024.0;

/// A bound on the relative error that one difference brings to a product of differences.
pub(super) const DIFFERENCE_ERROR: Magnitude = Magnitude::power_of_two(-38);

/// The differences from one point to all the nodes.
pub(super) struct Differences {
    point: Wide,
    /// The differences that cancel in double precision.
    close: Vec<(usize, Wide)>,
}

impl Differences {
    pub fn new<S: Scalar>(point: &Ball, nodes: &[&Ball], rounded: &[S]) -> Self {
        let wide = Wide::from(point);
        let origin = S::from_wide(wide);
        let threshold = (origin * S::constant(CLOSE)).norm();
        let close = (0..nodes.len()).filter(|&j| (origin - rounded[j]).norm() < threshold);
        let difference = |node: &Ball| match node == point {
            true => Wide::constant(0.0),
            false => Wide::from(&point.difference(node)),
        };
        Self { point: wide, close: close.map(|j| (j, difference(nodes[j]))).collect() }
    }

    pub fn differences<S: Scalar>(&self, rounded: &[S]) -> Vec<S> {
        let origin = S::from_wide(self.point);
        let mut differences: Vec<S> = rounded.iter().map(|&node| origin - node).collect();
        for &(j, difference) in &self.close {
            differences[j] = S::from_wide(difference);
        }
        differences
    }

    /// Whether a node other than the point's own is close to it.
    pub fn has_neighbours(&self) -> bool {
        self.close.len() > 1
    }

    /// Whether plain doubles can hold the differences, and products of four of them.
    pub fn is_moderate(&self) -> bool {
        self.close.iter().all(|(_, difference)| is_moderate(difference.abs()))
    }
}

pub(super) fn is_moderate(size: Magnitude) -> bool {
    size.is_zero() || size.exponent().abs() <= 100
}

/// The index of the shortest difference, leaving out `except`.
pub(super) fn nearest<S: Scalar>(differences: &[S], except: Option<usize>) -> usize {
    let mut best = usize::from(except == Some(0));
    let mut shortest = differences[best].norm();
    for (j, difference) in differences.iter().enumerate() {
        if difference.norm() < shortest && Some(j) != except {
            (best, shortest) = (j, difference.norm());
        }
    }
    best
}

/// A lower bound on the shortest difference, leaving out `except`.
pub(super) fn gap<S: Scalar>(differences: &[S], except: usize) -> Magnitude {
    let norm = differences[nearest(differences, Some(except))].to_wide().norm();
    norm.minus(norm * DIFFERENCE_ERROR)
}

/// The product of the differences, leaving out `except`.
pub(super) fn product<S: Scalar>(differences: &[S], except: usize) -> Wide {
    let chunks = differences[..except].chunks(4).chain(differences[except + 1..].chunks(4));
    let partial = |chunk: &[S]| chunk[1..].iter().fold(chunk[0], |product, &d| product * d);
    chunks.fold(Wide::constant(1.0), |product, chunk| product * partial(chunk).to_wide())
}

//! A certified point, with what is known of its orbit.

use std::cmp::Ordering;

use crate::group::Stabilizer;
use crate::numeric::ball::Ball;

/// One certified point of an orbit.
#[derive(Clone, Debug)]
pub(crate) struct Located {
    /// A real orbit has real centres.
    pub point: Vec<Ball>,
    pub real: bool,
    pub stabilizer: Stabilizer,
}

impl Located {
    /// The point of the complex conjugate orbit.
    pub fn conjugate(&self) -> Self {
        let point = self.point.iter().map(Ball::conj).collect();
        Self { point, real: self.real, stabilizer: self.stabilizer.clone() }
    }

    /// Orders points by their coordinates. Leading digits come first, so that noise seldom decides.
    pub fn compare(&self, other: &Self) -> Ordering {
        let rounded = |x: &Ball| (x.to_complex64().re as f32, x.to_complex64().im as f32);
        let by_parts =
            |(a, b): ((f32, f32), (f32, f32))| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1));
        let pairs = || self.point.iter().zip(&other.point);
        let rough = pairs().map(|(a, b)| by_parts((rounded(a), rounded(b))));
        let fine = pairs().map(|(a, b)| a.compare_centres(b));
        rough.chain(fine).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

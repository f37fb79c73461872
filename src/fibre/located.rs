//! A certified point, with what is known of its orbit.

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
}

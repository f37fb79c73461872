//! From a system to its orbits.

mod counts;
mod options;
mod orbit;
mod solution;

pub use counts::Counts;
pub use options::Options;
pub use orbit::{Orbit, Value};
pub use solution::{ExactPart, Solution};

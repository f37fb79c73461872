//! From a system to its orbits.

mod algebraic;
mod counts;
mod evaluate;
mod invariant;
mod options;
mod orbit;
mod recognize;
mod residuals;
mod route;
mod solution;

pub(crate) use algebraic::AlgebraicValues;
pub use counts::Counts;
pub(crate) use invariant::Reduction;
pub use options::Options;
pub use orbit::{Orbit, Value};
pub(crate) use recognize::{is_only_match, vanishing_test};
pub use route::solve;
pub(crate) use route::{expressions, find_orbits, finish, solve_plain, solve_with_group};
pub use solution::{ExactPart, Solution};

//! Systems whose equations a group permutes or mixes, critical points, and finding the group.
//!
//! The span of the equations is split into invariants and equivariant families. For S_n and B_n the
//! system is then solved on each stratum; for other groups through invariant combinations of the
//! equations. Whatever fits neither is solved as it stands, and its points are sorted into orbits.

mod census;
mod critical;
mod detect;
mod fallback;
mod fields;
mod generator;
mod inertia;
mod lagrange;
mod module;
mod multiplicity;
mod pattern;
mod probe;
mod route;
mod search;
mod span;
mod strata;
mod stratum;
mod structure;
#[cfg(test)]
mod tests;
mod univariate;

pub use critical::{Nature, critical};
pub use detect::{Detection, detect};
pub(crate) use detect::{detect_group, detect_invariance};
pub(crate) use lagrange::Problem;
pub(crate) use route::solve as solve_permuted;
pub(crate) use span::max_rank;

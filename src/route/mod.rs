//! TODO

mod composed;
mod full;
mod invariant;
mod permuted;

pub(crate) use composed::solve_composed;
pub(crate) use full::full_resolution;
pub(crate) use invariant::Reduction;
pub(crate) use permuted::{is_small, solve_permuted};

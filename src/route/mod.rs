//! Routes: the ways to reduce a system to one that an engine solves, and to carry the answer back.
//!
//! `choose` decides among them. Every other file or folder here is one route, or serves several.

mod choose;
mod composed;
mod full;
mod invariant;
mod job;
mod numerical;
mod permuted;

pub(crate) use choose::{find_orbits, solve_with_group};
pub(crate) use full::full_resolution;

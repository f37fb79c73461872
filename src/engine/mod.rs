//! Exact solutions of polynomial systems. An engine knows weights and labels, and no groups.

mod expansion;
mod forms;
mod groebner;
mod outer;
mod parts;
mod regular;
mod resolution;
pub(crate) mod symbolic;
#[cfg(test)]
mod tests;

pub use outer::Method;
pub(crate) use outer::{Outer, Solved, solve_outer};
pub(crate) use parts::{Classify, Part};
pub(crate) use resolution::ModularResolution;
pub use resolution::Resolution;

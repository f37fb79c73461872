//! Exact solutions of polynomial systems. An engine knows weights and labels, and no groups.

mod choice;
mod expansion;
mod forms;
mod groebner;
mod parts;
mod refusal;
mod resolution;
mod solver;
pub(crate) mod symbolic;
#[cfg(test)]
mod tests;

pub use choice::Method;
pub(crate) use choice::{Engine, Query, Solved};
pub(crate) use parts::{Classes, Classify, Part};
pub(crate) use refusal::{Attempt, small_prime, unless_refused};
pub(crate) use resolution::ModularResolution;
pub use resolution::Resolution;

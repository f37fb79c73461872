//! Exact solutions of polynomial systems, knowing weights but no groups.

pub mod composable;
mod expansion;
mod forms;
mod groebner;
mod modular;
mod outer;
mod regular;
pub(crate) mod resolution;
#[cfg(test)]
mod tests;

pub(crate) use modular::{Classify, Part};
pub use outer::Method;
pub(crate) use outer::{Outer, Solved, solve_outer};
pub(crate) use resolution::ModularResolution;
pub use resolution::Resolution;

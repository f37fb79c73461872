//! Exact solutions of polynomial systems, knowing weights but no groups.

pub mod composable;
pub(crate) mod resolution;

pub use resolution::*;

//! Polynomials written in invariants or in any other map, and the invariant theory of a group.

mod subring;
mod theory;

pub use subring::Basis;
pub(crate) use subring::{
    NotInvariant, Rewritten, Survey, find_violation, rewrite_in, rewrite_invariant, try_rewrite_in,
};
pub use theory::SymmetricBasis;

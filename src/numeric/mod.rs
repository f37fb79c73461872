//! Floating point: balls, the roots of a polynomial, path tracking, and proofs that a zero exists.

pub(crate) mod ball;
mod certify;
mod inertia;
pub(crate) mod roots;
mod sign;
mod track;

pub(crate) use certify::{Linearization, krawczyk};
pub(crate) use inertia::{has_full_column_rank, negative_eigenvalues};
pub(crate) use sign::{approximate, sign};
pub(crate) use track::{Arc, Guess, Tracker};

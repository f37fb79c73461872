//! Floating point: balls, the roots of a polynomial, path tracking, and proofs that a zero exists.

pub(crate) mod ball;
mod certify;
mod form;
mod index;
mod inertia;
pub(crate) mod roots;
mod sign;
mod track;
mod words;
mod zero;

pub(crate) use certify::{Certificate, Linearization, certify};
pub(crate) use form::FloatForm;
pub(crate) use index::PointIndex;
pub(crate) use inertia::negative_eigenvalues;
pub(crate) use sign::{approximate, sign};
pub(crate) use track::{Arc, Rung, Tracker, Waypoint};
pub(crate) use zero::{Certifier, SimpleZero};

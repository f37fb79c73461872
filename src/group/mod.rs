//! Finite groups of linear substitutions, with a folder for each kind.

mod coxeter;
mod scalar;
mod vector;

pub use coxeter::{CatalogueEntry, Group, OrbitPoints, Reflection, Stabilizer};
pub(crate) use coxeter::{Factor, Kind, Table, classify, elementary};
pub(crate) use vector::Vector;

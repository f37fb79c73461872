//! Results as text, JSON, tables, code for other systems, and pictures.

mod saved;

pub use saved::SavedResult;
pub(crate) use saved::{Coefficient, Count, SavedCounts, SavedOrbit, SavedPart};

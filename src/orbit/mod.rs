//! From exact values of the invariants to one certified point of each orbit.

pub(crate) mod certify;
mod classical;
mod dihedral;
mod enclose;
mod fibres;
mod split;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use enclose::Enclosures;
pub(crate) use fibres::{Fibres, Located};

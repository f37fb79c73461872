//! An orbit that has a point over the prime field itself.

use num_bigint::BigUint;

/// An orbit of solutions modulo a prime p that has a point with all its coordinates in F_p.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldOrbit {
    pub(crate) size: BigUint,
    pub(crate) point: Vec<u64>,
}

impl FieldOrbit {
    /// The number of its points over the algebraic closure. They all lie over F_p if the group's
    /// matrices do.
    pub fn size(&self) -> &BigUint {
        &self.size
    }

    /// One point, as residues from 0 to p − 1. It is the same for every seed. Under S_n its
    /// coordinates ascend.
    pub fn point(&self) -> &[u64] {
        &self.point
    }
}

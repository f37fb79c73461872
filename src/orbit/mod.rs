//! From exact values of the invariants to one certified point of each orbit.

pub(crate) mod certify;
mod enclose;

pub(crate) use enclose::Enclosures;

//! From a system to its orbits.

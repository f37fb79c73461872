//! Finite reflection groups.

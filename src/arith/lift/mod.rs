//! Reconstruction from modular images.

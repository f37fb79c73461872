//! The symbolic homotopy of Vu (ISSAC 2026).

//! Rechecking a saved result.

//! Expressions as text.

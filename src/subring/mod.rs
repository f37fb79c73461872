//! Rewriting f as h∘g.

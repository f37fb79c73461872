//! Univariate polynomials over prime fields.

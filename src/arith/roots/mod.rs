//! Certified roots of univariate polynomials.

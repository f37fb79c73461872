//! Rational univariate representations.

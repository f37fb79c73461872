//! Complex discs in multiprecision.

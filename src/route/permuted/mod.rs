//! Routes for a system whose equations a group permutes or mixes.

mod census;
mod fields;
mod generator;
mod multiplicity;
mod pattern;
mod points;
mod route;
mod strata;
mod stratum;
#[cfg(test)]
mod tests;
mod univariate;

pub(crate) use route::{is_small, solve_permuted};

//! Routes for a system whose equations a group permutes or mixes.

mod combinations;
mod fields;
mod generator;
mod multiplicity;
mod paths;
mod pattern;
mod points;
mod strata;
mod stratum;
#[cfg(test)]
mod tests;

pub(crate) use fields::solve_by_fields;
pub(crate) use paths::solve_by_paths;
pub(crate) use points::solve_by_points;
pub(crate) use strata::solve_by_strata;

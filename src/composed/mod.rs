//! Systems with their own inner map, and the resolution of all solutions in the variables.

mod assemble;
mod fibres;
mod full;
mod orbits;
mod points;
mod route;
mod track;

pub(crate) use full::full_resolution;
pub(crate) use points::count_real_points;
pub(crate) use route::solve;

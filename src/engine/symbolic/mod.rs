//! The symbolic engine: the algorithms of Vu (2026), modulo one prime.

mod compose;
mod curve;
mod hensel;
mod homotopy;
mod merge;
mod moments;
mod padic;
mod parametric;
mod remove;
mod start;

pub(crate) use compose::solve_composition;
pub(crate) use curve::{ModularCurve, affordable, sum_fractions};
pub(crate) use hensel::Lifting;
pub(crate) use homotopy::{homotopy_work, solve_by_homotopy};
pub(crate) use merge::Limits;
pub(crate) use moments::require_above;
pub(crate) use padic::lift_regular;
pub(crate) use parametric::{Fibre, InnerMap, Path, by_homotopy};

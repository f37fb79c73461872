//! The fibres of any square polynomial map.

mod basis;
mod cover;
mod dense;
mod points;
mod pointwise;
mod setting;

pub(crate) use points::{FibrePoint, Locator, count_real_points, enclosed};
pub(crate) use setting::{Setting, fibre_equations, unless_refused};

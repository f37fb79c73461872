//! From values y of an inner map g to certified points x with g(x) = y.

mod enclose;
mod map;
mod reflection;

pub(crate) use enclose::Enclosures;
pub(crate) use map::{
    FibrePoint, Locator, Setting, count_real_points, enclosed, fibre_equations, unless_refused,
};
pub(crate) use reflection::{Fibres, Located};

//! Tests whether polynomials are basic invariants of a group.

use super::Group;
use crate::arith::{PrimeField, Ring, linear};
use crate::context::Context;
use crate::error::Error;
use crate::modular::Sampler;
use crate::program::Program;
use crate::syntax::limits;

/// The index of a polynomial, and what is wrong with it.
type Fault = (usize, Error);

/// Independent homogeneous invariants are basic exactly when they have the group's degrees.
/// Each property is tested at random points modulo a prime of 50 bits.
pub(super) fn check_basic_invariants(
    group: &Group,
    given: &Program,
    names: &[String],
) -> Result<(), Fault> {
    let context = Context::seeded(0).bound_to(&(given, group.simple_reflections()));
    let sampler = Sampler::exact(&context, &[given], &group.irrationals());
    let points = sampler.points(&context, "point", names.len());
    match points.iter().find_map(|point| fault_at(&sampler.field, point, group, given, names)) {
        Some((i, reason)) => Err((i, Error::input(format!("invariant {} {reason}", i + 1)))),
        None => Ok(()),
    }
}

/// The field must hold the polynomials and the group.
fn fault_at(
    field: &PrimeField,
    point: &[u64],
    group: &Group,
    given: &Program,
    names: &[String],
) -> Option<(usize, String)> {
    let values = given.run(field, point)?;
    for generator in 0..group.simple_reflections().len() {
        let mut image = point.to_vec();
        group.reflect(generator, field, &mut image)?;
        if let Some(i) = given.run(field, &image)?.iter().zip(&values).position(|(a, b)| a != b) {
            let substitution = group.describe_generator(generator, names);
            return Some((i, format!("is not invariant: it changes under {substitution}")));
        }
    }

    let jacobian = given.jacobian().run(field, point)?;
    let gradients: Vec<Vec<u64>> = linear::rows(&jacobian, point.len());
    let pivots = linear::echelonize(field, &mut linear::transpose(&gradients));
    if let Some(i) = (0..point.len()).find(|i| !pivots.contains(i)) {
        let reason = "is constant or algebraically dependent on those before it";
        return Some((i, reason.to_owned()));
    }

    let mut missing = group.degrees().to_vec();
    for (i, (value, gradient)) in values.iter().zip(&gradients).enumerate() {
        // Euler's identity: x·∇f = d·f.
        let radial = field.dot(gradient, point);
        let Some(degree) = (1..=limits::DEGREE).find(|d| field.mul(d, value) == radial) else {
            return Some((i, "is not homogeneous".to_owned()));
        };
        let Some(position) = missing.iter().position(|&d| u64::from(d) == degree) else {
            let degrees = group.degrees();
            let reason = format!(
                "has degree {degree}, but basic invariants of {group} have the degrees {degrees:?}"
            );
            return Some((i, reason));
        };
        missing.remove(position);
    }
    None
}

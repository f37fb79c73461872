//! Whether a system means anything in projective space.

use crate::arith::{Field, Ring};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::Sampler;
use crate::program::Program;
use crate::route::Request;
use crate::system::System;

/// The degree of each polynomial that is homogeneous, by its value at a multiple of a random point.
/// Zero gets the degree 0.
fn degrees(context: &Context, polynomials: &Program) -> Vec<Option<u64>> {
    let (field, mut random) =
        (Sampler::exact(context, &[polynomials], &[]).field, context.random("homogeneous"));
    let (point, scale) =
        (field.random_point(polynomials.input_count(), &mut random), field.random(&mut random));
    let multiple = Vec::from_iter(point.iter().map(|x| field.mul(x, &scale)));
    let [own, scaled] = [point, multiple]
        .map(|x| polynomials.run(&field, &x).expect("the prime holds the constants"));
    let degree = |((own, scaled), bound): ((&u64, &u64), u64)| {
        let Some(inverse) = field.inverse(own) else { return Some(0) };
        (0..=bound).rev().find(|&degree| field.pow(&scale, degree) == field.mul(scaled, &inverse))
    };
    own.iter().zip(&scaled).zip(polynomials.degrees()).map(degree).collect()
}

/// Why the system has no solutions in projective space to speak of, if so.
fn check_system(context: &Context, system: &System) -> Result<()> {
    if system.field().is_some() {
        return Err(Error::input(
            "--projective does not work over a prime field: add an equation such as x = 1",
        ));
    } else if system.has_angles() || system.has_pi() || system.has_inequalities() {
        return Err(Error::input("--projective takes no angles, pi or inequalities"));
    } else if let Some(index) =
        degrees(context, system.equations()).iter().position(Option::is_none)
    {
        let message =
            "--projective needs homogeneous equations, and the terms of this one differ in degree";
        return Err(Error::input(message).at(system.equation_place(index)));
    } else if degrees(context, system.excluded()).contains(&None) {
        return Err(Error::input("--projective needs homogeneous denominators and exclusions"));
    }
    Ok(())
}

pub(crate) fn is_homogeneous(context: &Context, system: &System) -> bool {
    check_system(context, system).is_ok()
}

pub(super) fn check(
    context: &Context,
    Request { system, options, values, .. }: Request,
) -> Result<()> {
    if options.full {
        return Err(Error::input(
            "--full describes points of affine space: leave it out, or --projective",
        ));
    }
    check_system(context, system)?;
    for (formula, text) in values.iter().zip(&options.expressions) {
        let degrees = system.ratio(formula, None).map(|ratio| degrees(context, &ratio));
        if !matches!(degrees.as_deref(), Some([Some(above), Some(below)]) if above == below) {
            return Err(Error::input(format!(
                "the expression `{text}` has no value at a point of projective space: it must be a \
                 ratio of homogeneous polynomials of one degree"
            )));
        }
    }
    Ok(())
}

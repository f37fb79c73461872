//! The point of an orbit over a prime field, from the values of its invariants.

use super::classical::ClassicalFibres;
use super::table::{needs_path, point_with_form_values, resolvent};
use crate::arith::poly::{Poly, PolyRing};
use crate::arith::{PrimeField, Ring};
use crate::context::Context;
use crate::error::Result;
use crate::group::{Group, Kind};
use crate::modular::no_image;

/// A point over the field with the catalogue invariants y, if there is one. It depends on y alone.
///
/// The coordinates of a classical factor ascend. Those of B_n and D_n are below p/2, except for the
/// last one of D_n. The prime must not divide the group's order.
pub(crate) fn point_in_field(
    context: &Context,
    field: &PrimeField,
    group: &Group,
    y: &[u64],
) -> Result<Option<Vec<u64>>> {
    let mut z = vec![0; y.len()];
    for factor in group.factors() {
        let own = &y[factor.invariants.clone()];
        let Some(point) = of_factor(context, field, &factor.kind, own)? else { return Ok(None) };
        factor.variables.iter().zip(point).for_each(|(&i, value)| z[i] = value);
    }
    group.to_variables(field, &z).map(Some).ok_or_else(|| no_image(field))
}

fn of_factor(
    context: &Context,
    field: &PrimeField,
    kind: &Kind,
    y: &[u64],
) -> Result<Option<Vec<u64>>> {
    let polynomial = match kind {
        Kind::Fixed => return Ok(Some(y.to_vec())),
        Kind::Dihedral(m) => return Ok(of_polygon(field, *m, y)),
        Kind::Table(table) if needs_path(table) || y.len() == 1 => {
            resolvent(context, field, table, y)?
        }
        _ => {
            let e = ClassicalFibres::new(kind).elementary(field, y);
            Poly::new(field.with_elementary(&e.ok_or_else(|| no_image(field))?))
        }
    };
    let Some(values) = PolyRing::new(*field).all_roots(&polynomial) else { return Ok(None) };
    Ok(match kind {
        Kind::Table(table) => point_with_form_values(context, field, table, &values)?,
        Kind::Signed(_) => with_squares(field, &values),
        Kind::EvenSigned(n) => with_squares(field, &values).map(|mut point| {
            if point.iter().fold(1, |product, x| field.mul(&product, x)) != y[n - 1] {
                point[n - 1] = field.neg(&point[n - 1]);
            }
            point
        }),
        _ => Some(values),
    })
}

fn with_squares(field: &PrimeField, squares: &[u64]) -> Option<Vec<u64>> {
    let mut point: Vec<u64> = squares.iter().map(|&a| field.sqrt(a)).collect::<Option<_>>()?;
    point.sort_unstable();
    Some(point)
}

/// The least point. With z = x + iy on the circle of squared radius y₀, the real parts of the powers
/// of z follow Chebyshev's recurrence in x. The field need not hold the group's matrices.
fn of_polygon(field: &PrimeField, m: u32, y: &[u64]) -> Option<Vec<u64>> {
    let (ring, weights) = (PolyRing::new(*field), [field.integer(2), field.neg(&y[0])]);
    let (_, real_part) = (1..m).fold((ring.one(), Poly::variable()), |(previous, last), _| {
        let next = ring.combination(&weights, &[last.shifted_up(1), previous]);
        (last, next)
    });
    let above = |x: u64| Some(vec![x, field.sqrt(field.sub(&y[0], &field.mul(&x, &x)))?]);
    ring.roots(&ring.sub(&real_part, &Poly::constant(y[1]))).into_iter().find_map(above)
}

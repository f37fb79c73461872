//! The orbits modulo a prime that have a point over the prime field itself.
//!
//! Such a point has its inner values in the field, so only the roots of q that lie there matter.

mod finite;

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_traits::One;

use crate::answer::{ExactPart, FieldOrbit, Solution};
use crate::arith::poly::{Poly, PolyRing};
use crate::arith::{Field, PrimeField, Ring, integers};
use crate::context::Context;
use crate::engine::symbolic::InnerMap;
use crate::engine::{Engine, Isolated, Method, Resolution};
use crate::error::{Error, Result};
use crate::fibre::{Fibres, point_in_field};
use crate::group::Group;
use crate::modular::{ModularPoints, no_image};
use crate::parallel::try_par_map;
use crate::program::Program;
use crate::system::System;
pub(crate) use finite::FieldAction;

/// Fills in the field orbits of a solution modulo a prime, or else a note on what prevents that.
/// Under a finite group its route has listed them.
pub(super) fn list_field_orbits(
    context: &Context,
    system: &System,
    solution: &mut Solution,
) -> Result<()> {
    if solution.dimension > Some(0) && solution.options.isolated == Isolated::None {
        // No point was sought, and a note says so.
        solution.field_orbits = None;
        return Ok(());
    }
    let Some(field) = system.field().filter(|_| solution.finite.is_none()) else { return Ok(()) };
    match field_orbits(context, &field, &solution.group, &solution.parts) {
        Ok(orbits) => solution.field_orbits = Some(orbits),
        Err(Error::Cancelled) => return Err(Error::Cancelled),
        Err(error) => {
            solution.notes.push(format!("The points in the field itself are not listed: {error}."));
        }
    }
    Ok(())
}

/// Those orbits of the parts that have a point over the field, in the order of their points. Under
/// a group that is not trivial, each part must determine the catalogue invariants.
pub(crate) fn field_orbits(
    context: &Context,
    field: &PrimeField,
    group: &Group,
    parts: &[ExactPart],
) -> Result<Vec<FieldOrbit>> {
    let (mut invariants, mut points) = (BTreeSet::new(), Vec::new());
    for part in parts {
        context.check()?;
        for y in field_points(field, &part.resolution)? {
            match &part.to_catalogue {
                Some(map) => {
                    _ = invariants.insert(map.run(field, &y).ok_or_else(|| no_image(field))?)
                }
                None => points.extend(fibre_in_field(context, field, &part.inner, &y)?),
            }
        }
    }
    let locate = |y: &Vec<u64>| point_in_field(context, field, group, y);
    points.extend(try_par_map(&invariants, locate)?.into_iter().flatten());
    points.sort_unstable();
    if points.is_empty() || group.is_trivial() {
        return Ok(points
            .into_iter()
            .map(|point| FieldOrbit { size: BigUint::one(), point })
            .collect());
    }
    let fibres = Fibres::new(context, group)?;
    try_par_map(points, |point| {
        let y = group.invariants().run(field, &point).filter(|y| invariants.contains(y));
        let size = y.and_then(|y| orbit_size(field, group, &fibres, &y));
        Ok(FieldOrbit { size: size.ok_or_else(|| no_image(field))?, point })
    })
}

/// The points of a resolution that have all their coordinates in the field.
pub(super) fn field_points(field: &PrimeField, resolution: &Resolution) -> Result<Vec<Vec<u64>>> {
    let (ring, own) = (PolyRing::new(*field), resolution.reduce(field));
    let own = own.ok_or_else(|| no_image(field))?;
    let fractions = [own.v, vec![ring.derivative(&own.q)]].concat();
    let point = |mut values: Vec<u64>| {
        let scale = field.inverse(&values.pop()?)?;
        Some(values.iter().map(|value| field.mul(value, &scale)).collect())
    };
    let points = ring.values_at(&fractions, &ring.roots(&own.q)).into_iter().map(point);
    points.collect::<Option<_>>().ok_or_else(|| no_image(field))
}

/// The points over the field in a finite fibre of a map.
fn fibre_in_field(
    context: &Context,
    field: &PrimeField,
    map: &Program,
    y: &[u64],
) -> Result<Vec<Vec<u64>>> {
    let engine = Engine::new(Some(*field), Method::Auto, None);
    let solved = engine.solve_plain(context, &InnerMap::new(map).fibre_equations(&integers(y)))?;
    if solved.dimension.is_none_or(|dimension| dimension > 0) {
        return Err(Error::gave_up("a fibre of the inner map was not solved in full"));
    }
    let points = solved.parts.iter().map(|part| field_points(field, &part.resolution));
    Ok(points.collect::<Result<Vec<_>>>()?.concat())
}

/// The size of the orbit with these catalogue invariants.
fn orbit_size(field: &PrimeField, group: &Group, fibres: &Fibres, y: &[u64]) -> Option<BigUint> {
    let constants = y.iter().map(|&value| Poly::constant(value)).collect();
    let (_, label) =
        fibres.classify(&ModularPoints::new(field, &Poly::variable(), constants))?.pop()?;
    Some(group.order() / fibres.stabilizer_order(&label))
}

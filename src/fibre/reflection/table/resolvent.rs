//! The polynomial whose roots are the values of a table's forms on an orbit, modulo a prime.
//!
//! Its coefficients are polynomials in the invariants, far too long to write down. Along a line of
//! values of the invariants they have a low degree, so one branch of series above it gives them.

use std::sync::Arc;

use crate::arith::poly::{Bivariate, Coefficients, Poly, PolyRing, Series};
use crate::arith::{Number, PrimeField, Ring, linear};
use crate::context::Context;
use crate::error::Result;
use crate::group::{Kind, Table};
use crate::modular::{Deformation, Image, no_image, recover};
use crate::program::Program;

/// The random points among which one off the mirrors is sought.
const STARTS: usize = 200;

/// Whether the orbit of the forms holds their negatives, which the table leaves out.
pub(super) fn has_opposite_forms(table: &Table) -> bool {
    table.degrees().iter().all(|degree| degree % 2 == 0)
}

/// The monic polynomial for the invariants y. Its roots are the squares of the values if the table
/// has opposite forms.
pub(in crate::fibre::reflection) fn resolvent(
    context: &Context,
    field: &PrimeField,
    table: &Arc<Table>,
    y: &[u64],
) -> Result<Poly> {
    let kind = Kind::Table(table.clone());
    let invariants = Program::build(y.len(), |builder, z| kind.invariants(builder, z));
    let family = Deformation::fibres_of(&invariants);
    let modulo = |field: &PrimeField| {
        let mut random = context.random("start");
        let drawn = (0..STARTS).map(|_| field.random_point(y.len(), &mut random));
        central_point(field, table).into_iter().chain(drawn).find_map(|start| {
            let line = |(from, &to): (u64, &u64)| {
                Poly::new(vec![from, field.sub(&field.reduce(to.into()), &from)])
            };
            let line = Vec::from_iter(invariants.run(field, &start)?.into_iter().zip(y).map(line));
            at_end_of_line(field, table, &family, &start, &line)
        })
    };
    if let Some(coefficients) = modulo(field) {
        return Ok(Poly::new(coefficients));
    }
    // A small field has few points off the mirrors, or none. So y is read as integers.
    let irrational = table.forms().iter().flatten().find_map(Number::irrational);
    let exact = recover(context, "finding a point in the field", irrational, |large| {
        Ok(modulo(large).map(|block| Image { shape: Vec::new(), blocks: vec![block] }))
    })?;
    PolyRing::new(*field).image(&exact.blocks[0].values()).ok_or_else(|| no_image(field))
}

/// The point at which every simple root is 1. Under a Weyl group it is off the mirrors modulo any
/// prime above the highest degree.
fn central_point(field: &PrimeField, table: &Table) -> Option<Vec<u64>> {
    let roots = table.simple_reflections().iter().map(|own| field.numbers(&own.root()));
    let roots: Vec<_> = roots.collect::<Option<_>>()?;
    Some(linear::solve(field, &roots, &vec![vec![1]; roots.len()])?.concat())
}

/// The coefficients at T = 1, for a line that has the invariants of `start` at T = 0. `None` if
/// that point is on a mirror.
fn at_end_of_line(
    field: &PrimeField,
    table: &Table,
    family: &Deformation,
    start: &[u64],
    line: &[Poly],
) -> Option<Vec<u64>> {
    let power = 1 + usize::from(has_opposite_forms(table));
    // No invariant has a degree below 2.
    let precision = table.forms().len() * power / 2 + 1;
    let (ring, series) = (PolyRing::new(*field), Series::new(*field, precision));
    let branch = family.branch(field, start, line, precision)?;
    let factor = |form: &Vec<Number>| {
        let value = series.pow(&ring.combination(&field.numbers(form)?, &branch), power as u64);
        Some(vec![ring.neg(&value), ring.one()])
    };
    let factors: Vec<Bivariate> = table.forms().iter().map(factor).collect::<Option<_>>()?;
    Some(product(&series, &factors).iter().map(|c| ring.evaluate(c, 1)).collect())
}

fn product(series: &Series, factors: &[Bivariate]) -> Bivariate {
    if let [only] = factors {
        return only.clone();
    }
    let (low, high) = factors.split_at(factors.len() / 2);
    series.bivariate_mul(&product(series, low), &product(series, high), usize::MAX)
}

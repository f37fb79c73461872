//! The symbolic homotopy: Algorithm 2 of Vu (2026), with a weighted start system.
//!
//! The start solutions are rational, so each branch is a vector of scalar series.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::curve::{ModularCurve, affordable};
use super::moments::{require_above, small_prime};
use super::newton::Family;
use super::remove::{CONFIDENCE_BITS, regular_ends};
use super::start::Grid;
use crate::arith::poly::{Poly, PolyRing, Series};
use crate::arith::{IntoNumber, PrimeField, Ring};
use crate::context::Context;
use crate::error::Result;
use crate::program::Program;
use crate::solver::resolution::ModularResolution;

/// The regular solutions under the form `lambda`, and whether their number proves that the system
/// has no other solutions. `None` if the form does not separate them or the prime is unlucky.
pub(crate) fn regular_solutions(
    context: &Context,
    field: &PrimeField,
    system: &Program,
    weights: &[u32],
    lambda: &[i64],
) -> Result<Option<(ModularResolution, bool)>> {
    let found = solve_by_homotopy(context, field, system, weights)?;
    Ok(found.and_then(|(points, is_complete)| {
        Some((points.with_integer_form(field, lambda)?, is_complete))
    }))
}

/// Like [`regular_solutions`], under a random form.
pub(crate) fn solve_by_homotopy(
    context: &Context,
    field: &PrimeField,
    system: &Program,
    weights: &[u32],
) -> Result<Option<(ModularResolution, bool)>> {
    let n = system.input_count();
    let Some(values) = system.run(field, &vec![0; n]) else { return Ok(None) };
    let degrees = system.degree_bounds(weights);
    let (constant, mut proper): (Vec<usize>, Vec<usize>) =
        (0..degrees.len()).partition(|&i| degrees[i] == 0);
    let is_inconsistent = constant.iter().any(|&i| values[i] != 0);
    if is_inconsistent || proper.len() < n {
        return Ok(Some((ModularResolution::empty(vec![0; n]), is_inconsistent)));
    }
    proper.sort_by_key(|&i| std::cmp::Reverse(degrees[i]));
    let square = squared(context, field, &system.select(proper.iter().copied()));
    let points = follow_branches(context, field, &square, weights)?;
    let bezout = proper[..n].iter().map(|&i| degrees[i].into_number());
    let found = weights.iter().map(|&w| w.into_number());
    let is_complete = bezout.fold(1.into_number(), |a, b| a * b)
        == found.fold(points.q.degree().into_number(), |a, b| a * b);
    if proper.len() == n {
        return Ok(Some((points, is_complete)));
    }
    // Unlucky combinations could have made a regular solution singular.
    let branches = Grid::new(&square.degree_bounds(weights), weights).size() as usize;
    if !is_complete && (field.modulus() as f64 / branches as f64).log2() < CONFIDENCE_BITS - 4.0 {
        return Err(small_prime(field, branches << 8));
    }
    Ok(points.solutions_of(field, system).map(|points| (points, is_complete)))
}

/// The first n equations, each with a random combination of the others added.
fn squared(context: &Context, field: &PrimeField, system: &Program) -> Program {
    let (n, mut random) = (system.input_count(), context.random("combinations"));
    Program::build(n, |builder, variables| {
        let equations = builder.call(system, variables);
        let (kept, extra) = equations.split_at(n);
        let mix = |equation| {
            let factors: Vec<_> =
                extra.iter().map(|_| field.random(&mut random).into_number()).collect();
            builder.add(equation, &builder.linear_form(&factors, extra))
        };
        kept.iter().map(mix).collect()
    })
}

/// The regular solutions of a square system without constant equations.
fn follow_branches(
    context: &Context,
    field: &PrimeField,
    system: &Program,
    weights: &[u32],
) -> Result<ModularResolution> {
    let grid = Grid::new(&system.degree_bounds(weights), weights);
    let series_count = grid.size().saturating_mul(weights.len() as u128 + 1);
    let terms = grid.curve_degree(weights).saturating_mul(2).saturating_add(1);
    let precision = affordable("the homotopy", series_count, terms)?;
    let count = grid.size() as usize;
    require_above(field, count)?;

    let family = Family::new(grid.homotopy(system));
    let done = AtomicUsize::new(0);
    let follow = |index: usize| {
        context.report("following branches", done.fetch_add(1, Ordering::Relaxed), Some(count))?;
        let branch =
            family.branch(field, &grid.point(index as u64), &[Poly::variable()], precision);
        Ok(branch.expect("the points of the grid are regular"))
    };
    let branches: Vec<_> = (0..count).into_par_iter().map(follow).collect::<Result<_>>()?;

    let (series, end) = (Series::new(*field, precision), PolyRing::new(*field).linear(1));
    regular_ends(context, field, system, count, |context, form| {
        let curve = ModularCurve::from_branches(context, &series, form, &branches)?;
        match curve.clear_denominators(&series, precision / 2, &mut context.random("denominator")) {
            Some(curve) => curve.above(context, field, &end),
            None => Ok(None),
        }
    })
}

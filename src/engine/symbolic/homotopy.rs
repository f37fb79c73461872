//! The symbolic homotopy: Algorithm 2 of Vu (2026), with a weighted start system.
//!
//! The start solutions are rational, so each branch is a vector of scalar series.

use std::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::BigUint;

use super::curve::{ModularCurve, affordable};
use super::moments::require_above;
use super::remove::{most_points, regular_ends};
use super::start::Grid;
use crate::arith::poly::{Poly, PolyRing, Series};
use crate::arith::{Field, IntoNumber, PrimeField, Ring, integers};
use crate::context::Context;
use crate::engine::refusal::Attempt;
use crate::engine::resolution::ModularResolution;
use crate::modular::Deformation;
use crate::parallel::try_par_map;
use crate::program::Program;

/// The regular solutions under a random form, and whether their number proves that the system has
/// no other solutions. `None` if the prime is unlucky.
pub(crate) fn solve_by_homotopy(
    context: &Context,
    field: &PrimeField,
    system: &Program,
    weights: &[u32],
) -> Attempt<Option<(ModularResolution, bool)>> {
    let n = system.input_count();
    let Some(values) = system.run(field, &vec![0; n]) else { return Ok(None) };
    let degrees = system.degree_bounds(weights);
    let (constant, mut proper): (Vec<usize>, Vec<usize>) =
        (0..degrees.len()).partition(|&i| degrees[i] == 0);
    let is_inconsistent = constant.iter().any(|&i| values[i] != 0);
    if is_inconsistent || proper.len() < n {
        return Ok(Some((ModularResolution::empty(vec![0; n]), is_inconsistent)));
    }
    if n == 0 {
        let (q, lambda) = (Poly::variable(), Vec::new());
        return Ok(Some((ModularResolution { lambda, q, v: Vec::new() }, true)));
    }
    if let Some(step) = SolvedVariable::find(field, system, &degrees, weights) {
        context.check()?;
        let others = system.select((0..degrees.len()).filter(|&i| i != step.equation));
        let (reduced, mut weights) = (others.compose(&step.variables), weights.to_vec());
        weights.remove(step.variable);
        let found = solve_by_homotopy(context, field, &reduced, &weights)?;
        return Ok(
            found.and_then(|(points, is_complete)| Some((step.undo(field, points)?, is_complete)))
        );
    }
    proper.sort_by_key(|&i| std::cmp::Reverse(degrees[i]));
    let ordered = system.select(proper.iter().copied());
    let bezout = system.bezout_number(weights);
    let attempt = |context: &Context| -> Attempt<_> {
        let points = follow_branches(context, field, &squared(context, field, &ordered), weights)?;
        let is_all = weights.iter().product::<BigUint>() * points.q.degree() == bezout;
        let points =
            if proper.len() == n { Some(points) } else { points.solutions_of(field, system) };
        Ok(points.map(|points| (points, is_all || proper.len() == n, is_all)))
    };
    // Unlucky combinations of surplus equations make a regular solution singular.
    let branches = Grid::new(&ordered.degree_bounds(weights)[..n], weights).size();
    let (points, _, is_all) =
        most_points(context, field, branches as usize, n as f64 * branches as f64, attempt)?;
    Ok(Some((points, is_all)))
}

/// An equation that gives a variable in terms of the others, of no higher weighted degree.
///
/// Removing the two leaves the Bézout number as it is, and shortens the series severalfold.
struct SolvedVariable {
    equation: usize,
    variable: usize,
    /// All the variables, in the others.
    variables: Program,
}

impl SolvedVariable {
    fn find(
        field: &PrimeField,
        system: &Program,
        degrees: &[u64],
        weights: &[u32],
    ) -> Option<Self> {
        let n = weights.len();
        let pairs = (0..degrees.len()).flat_map(|i| (0..n).map(move |j| (i, j)));
        pairs.filter(|&(i, j)| degrees[i] == u64::from(weights[j])).find_map(
            |(equation, variable)| {
                let own = system.select([equation]);
                let on_axis = |value: u64| {
                    let point: Vec<u64> =
                        (0..n).map(|j| value * u64::from(j == variable)).collect();
                    own.run(field, &point)?.pop()
                };
                let scale = field.inverse(&field.sub(&on_axis(0)?, &on_axis(1)?))?;
                let variables = Program::build(n - 1, |builder, others| {
                    let mut all = others.to_vec();
                    all.insert(variable, builder.zero());
                    all[variable] =
                        builder.linear_form(&[scale.into_number()], &builder.call(&own, &all));
                    all
                });
                Some(Self { equation, variable, variables })
            },
        )
    }

    fn undo(&self, field: &PrimeField, points: ModularResolution) -> Option<ModularResolution> {
        let all = points.points(field)?.map(&self.variables)?.y;
        let ModularResolution { mut lambda, q, .. } = points;
        lambda.insert(self.variable, 0);
        Some(ModularResolution::from_coordinates(field, lambda, q, &all))
    }
}

/// An estimate of the homotopy's work modulo one prime: the branches times the terms of their
/// series times the steps of the program. `None` unless the system is square without constants.
pub(crate) fn homotopy_work(system: &Program, weights: &[u32]) -> Option<f64> {
    let degrees = system.degree_bounds(weights);
    (degrees.len() == weights.len() && !degrees.contains(&0)).then(|| {
        let grid = Grid::new(&degrees, weights);
        let terms = 2.0 * grid.curve_degree(weights, 2) as f64 + 1.0;
        grid.size() as f64 * terms * system.steps().len() as f64
    })
}

/// The first n equations, each with a random combination of the others added.
pub(super) fn squared(context: &Context, field: &PrimeField, system: &Program) -> Program {
    let (n, mut random) = (system.input_count(), context.random("combinations"));
    Program::build(n, |builder, variables| {
        let equations = builder.call(system, variables);
        let (kept, extra) = equations.split_at(n);
        let mix = |equation| {
            let factors = integers(&field.random_point(extra.len(), &mut random));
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
) -> Attempt<ModularResolution> {
    let grid = Grid::new(&system.degree_bounds(weights), weights);
    let series_count = grid.size().saturating_mul(weights.len() as u128 + 1);
    let terms = grid.curve_degree(weights, 1).saturating_mul(2).saturating_add(1);
    let precision = affordable("finding the regular solutions", series_count, terms)?;
    let count = grid.size() as usize;
    require_above(field, count)?;

    let family = Deformation::new(grid.homotopy(system));
    let done = AtomicUsize::new(0);
    let follow = |index: usize| -> Attempt<_> {
        context.report("following branches", done.fetch_add(1, Ordering::Relaxed), Some(count))?;
        let branch =
            family.branch(field, &grid.point(index as u64), &[Poly::variable()], precision);
        Ok(branch.expect("the points of the grid are regular"))
    };
    let branches = try_par_map(0..count, follow)?;

    let (series, end) = (Series::new(*field, precision), PolyRing::new(*field).linear(1));
    regular_ends(context, field, system, count, |context, form| {
        let curve = ModularCurve::from_branches(context, &series, form, &branches)?;
        match curve.clear_denominators(&series, precision / 2, &mut context.random("denominator")) {
            Some(curve) => curve.above(context, field, &end),
            None => Ok(None),
        }
    })
}

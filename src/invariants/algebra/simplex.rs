//! Expands homogeneous programs by Newton interpolation, with one point for each monomial.
//!
//! A sum over a large orbit has many products of long polynomials, but is cheap to evaluate.

use rustc_hash::FxHashMap;

use super::size::monomial_count;
use crate::arith::lanes::{LANES, LaneField, Lanes};
use crate::arith::{
    Field, Irrational, Monomial, Number, Numbers, PrimeField, Ring, Sparse, array_of,
    monomials_of_degree,
};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Image, recover};
use crate::program::{Evaluator, Program};

const MAX_MONOMIALS: f64 = 1e5;
/// The most operations for each of many primes, and for a single one.
const MAX_WORK: f64 = 2e8;
const MAX_SINGLE_WORK: f64 = 2e10;

/// The outputs, which must all be homogeneous of this degree. `None` past the limits.
pub(super) fn expand_forms(
    context: &Context,
    program: &Program,
    degree: u32,
) -> Result<Option<Vec<Sparse<Number>>>> {
    let (n, irrational) = (program.input_count(), program.irrational());
    let count = monomial_count(n, degree);
    let each = program.steps().len() + n * degree as usize * program.output_count();
    let work = count * (each * irrational.map_or(1, Irrational::degree)) as f64;
    if count > MAX_MONOMIALS || work > MAX_WORK {
        return Ok(None);
    }
    let grid = SimplexGrid::new(n, degree);
    let found = recover(context, "expanding an average", irrational, |field| {
        let blocks = grid.coefficients(context, field, program)?;
        Ok(blocks.map(|blocks| Image { shape: Vec::new(), blocks }))
    })?;
    let sum =
        |values| Sparse::from_terms(&Numbers, grid.monomials.iter().cloned().zip::<Vec<_>>(values));
    Ok(Some(found.blocks.iter().map(|block| sum(block.values())).collect()))
}

/// The one output modulo a prime in which it runs. `None` past the limits, or for too small a prime.
pub(super) fn expand_form_modulo(
    context: &Context,
    field: &PrimeField,
    program: &Program,
    degree: u32,
) -> Result<Option<Sparse<u64>>> {
    let count = monomial_count(program.input_count(), degree);
    let work = count * program.steps().len() as f64;
    if count > MAX_MONOMIALS || work > MAX_SINGLE_WORK || field.modulus() <= u64::from(degree) {
        return Ok(None);
    }
    let grid = SimplexGrid::new(program.input_count(), degree);
    let values = grid.coefficients(context, field, program)?.and_then(|mut all| all.pop());
    Ok(values.map(|values| Sparse::from_terms(field, grid.monomials.into_iter().zip(values))))
}

/// The point of a monomial has its exponents for coordinates, but 1 for the last.
struct SimplexGrid {
    monomials: Vec<Monomial>,
    degree: u32,
    /// The points on each line along an axis, in ascending order. One axis follows the other.
    lines: Vec<Vec<usize>>,
}

impl SimplexGrid {
    fn new(n: usize, degree: u32) -> Self {
        let monomials = monomials_of_degree(&vec![1; n], degree);
        let places: FxHashMap<&Monomial, usize> = monomials.iter().zip(0..).collect();
        let line = |axis: usize, start: &Monomial| {
            let place = |step: u32| {
                let mut point = start.clone();
                (point[axis], point[n - 1]) = (step, start[n - 1] - step);
                places[&point]
            };
            (0..=start[n - 1]).map(place).collect()
        };
        let starts =
            |axis: usize| monomials.iter().filter(move |m| m[axis] == 0).map(move |m| (axis, m));
        let lines = (0..n - 1).flat_map(starts).map(|(axis, start)| line(axis, start)).collect();
        Self { monomials, degree, lines }
    }

    /// Those of each output. `None` if the program does not run in the field.
    fn coefficients(
        &self,
        context: &Context,
        field: &PrimeField,
        program: &Program,
    ) -> Result<Option<Vec<Vec<u64>>>> {
        let (lanes, n) = (LaneField::single(*field), program.input_count());
        let Some(evaluator) = Evaluator::new(program, &lanes) else { return Ok(None) };
        let mut all = vec![Vec::new(); program.output_count()];
        for batch in self.monomials.chunks(LANES) {
            context.check()?;
            let coordinate = |i: usize| Lanes(array_of(|k| batch[k % batch.len()][i].into()));
            let point = Vec::from_iter((0..n - 1).map(coordinate).chain([lanes.one()]));
            for (values, found) in all.iter_mut().zip(evaluator.run(&point)) {
                values.extend(&found.0[..batch.len()]);
            }
        }
        all.iter_mut().for_each(|values| self.interpolate(field, values));
        Ok(Some(all))
    }

    /// Divided differences along every axis, and then the change from Newton's basis along each.
    fn interpolate(&self, field: &PrimeField, values: &mut [u64]) {
        let inverses =
            Vec::from_iter((0..=self.degree).map(|k| field.inverse(&k.into()).unwrap_or(0)));
        for line in &self.lines {
            for (gap, inverse) in inverses.iter().enumerate().take(line.len()).skip(1) {
                for k in (gap..line.len()).rev() {
                    let difference = field.sub(&values[line[k]], &values[line[k - 1]]);
                    values[line[k]] = field.mul(&difference, inverse);
                }
            }
        }
        for line in &self.lines {
            for node in (1..line.len()).rev() {
                for k in node..line.len() - 1 {
                    let product = field.mul(&(node as u64), &values[line[k + 1]]);
                    values[line[k]] = field.sub(&values[line[k]], &product);
                }
            }
        }
    }
}

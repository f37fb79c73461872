//! A certificate that a polynomial is outside the subring, from power series.
//!
//! Near a regular point, g(x) = y has a power series solution x(y), on which f = h∘g is the
//! polynomial h (Vu, "Computing polynomial representation in subrings of multivariate polynomial
//! rings", ISSAC 2025). Here y moves along a line only.

use crate::arith::poly::{Poly, Quotient};
use crate::arith::{Ring, linear};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Sampler, no_image};
use crate::program::Program;

/// The longest series that is computed.
const MAX_PRECISION: u64 = 4096;

/// Targets that are proven not to be polynomials of total degree at most `degree` in g.
pub(super) fn beyond_degree(
    context: &Context,
    sampler: &Sampler,
    targets: &Program,
    g: &Program,
    degree: u64,
) -> Result<Vec<usize>> {
    if degree >= MAX_PRECISION {
        return Ok(Vec::new());
    }
    let (field, count) = (&sampler.field, g.output_count());
    let mut random = context.random("series");
    let start = field.random_point(g.input_count(), &mut random);
    let map = g.with_jacobian();
    let at_start = sampler.evaluator(&map)?.run(&start);
    let mut jacobian: Vec<_> = at_start[count..].chunks(start.len()).map(<[u64]>::to_vec).collect();
    let moving = linear::echelonize(field, &mut jacobian);
    if moving.len() < count {
        return Ok(Vec::new());
    }
    let along_line = |y: &u64| Poly::new(vec![*y, field.random(&mut random)]);
    let line: Vec<Poly> = at_start[..count].iter().map(along_line).collect();
    let mut x: Vec<Poly> = start.into_iter().map(Poly::constant).collect();
    // A few coefficients past the degree, as one of them may vanish by chance.
    let (mut precision, goal) = (1, degree as usize + 4);
    loop {
        context.check()?;
        precision = goal.min(2 * precision);
        let ring = Quotient::new(*field, &Poly::constant(1).shifted_up(precision));
        let values = map.run(&ring, &x).ok_or_else(|| no_image(field))?;
        let row = |(i, gradient): (usize, &[Poly])| {
            let entries = moving.iter().map(|j| gradient[*j].clone());
            entries.chain([ring.sub(&values[i], &line[i])]).collect()
        };
        let rows = values[count..].chunks(x.len()).enumerate().map(row).collect();
        for (j, correction) in moving.iter().zip(solve(&ring, rows)) {
            x[*j] = ring.sub(&x[*j], &correction);
        }
        if precision == goal {
            let series = targets.run(&ring, &x).ok_or_else(|| no_image(field))?;
            return Ok((0..series.len()).filter(|i| series[*i].degree() as u64 > degree).collect());
        }
    }
}

/// Solves a linear system of series, given as augmented rows, that is invertible at the origin.
fn solve(ring: &Quotient, mut rows: Vec<Vec<Poly>>) -> Vec<Poly> {
    for column in 0..rows.len() {
        let unit = (column..rows.len()).find_map(|i| Some((i, ring.inverse(&rows[i][column])?)));
        let (found, scale) = unit.expect("the constant terms form an invertible matrix");
        rows.swap(column, found);
        let pivot: Vec<Poly> = rows[column].iter().map(|entry| ring.mul(entry, &scale)).collect();
        for row in &mut rows {
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot).skip(column) {
                *entry = ring.sub(entry, &ring.mul(&factor, above));
            }
        }
        rows[column] = pivot;
    }
    rows.into_iter().filter_map(|mut row| row.pop()).collect()
}

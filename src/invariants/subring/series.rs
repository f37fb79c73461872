//! A certificate that a polynomial is outside the subring, from power series.
//!
//! Near a regular point, g(x) = y has a power series solution x(y), on which f = h∘g is the
//! polynomial h (Vu, "Computing polynomial representation in subrings of multivariate polynomial
//! rings", ISSAC 2025). Here y moves along a line only.

use crate::arith::poly::{Poly, Series};
use crate::arith::{IntoNumber, linear};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Deformation, Sampler, no_image};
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
    let mut jacobian = linear::rows(&at_start[count..], start.len());
    let moving = linear::echelonize(field, &mut jacobian);
    if moving.len() < count {
        return Ok(Vec::new());
    }
    let along_line = |y: &u64| Poly::new(vec![*y, field.random(&mut random)]);
    let line: Vec<Poly> = at_start[..count].iter().map(along_line).collect();
    // The variables that g does not need stay where they start.
    let place = Program::build(count, |builder, free| {
        let mut x: Vec<_> = start.iter().map(|c| builder.constant(&c.into_number())).collect();
        moving.iter().zip(free).for_each(|(&j, variable)| x[j] = *variable);
        x
    });
    // A few coefficients past the degree, as one of them may vanish by chance.
    let (origin, precision) =
        (Vec::from_iter(moving.iter().map(|&j| start[j])), degree as usize + 4);
    let x = Deformation::fibres_of(&g.compose(&place)).branch(field, &origin, &line, precision);
    context.check()?;
    let series = x.and_then(|x| targets.compose(&place).run(&Series::new(*field, precision), &x));
    let series = series.ok_or_else(|| no_image(field))?;
    Ok((0..series.len()).filter(|i| series[*i].degree() as u64 > degree).collect())
}

//! Invariant charts that cover projective space.
//!
//! A homogeneous invariant F of degree e gives the chart F = 1. It holds e multiples of each point
//! at which F does not vanish, and the group acts on it.

use crate::answer::Options;
use crate::arith::{Number, Numbers, Ring, linear};
use crate::context::Context;
use crate::engine::Isolated;
use crate::error::Result;
use crate::group::Group;
use crate::invariants::{Basis, rewrite_invariant};
use crate::program::Program;
use crate::route::choose::solve_with_group;
use crate::route::job::Job;

/// The bound on the coefficients of the linear charts.
const SPREAD: i64 = 16;

#[derive(Clone)]
pub(super) struct InvariantChart {
    /// F, in the catalogue invariants.
    pub in_invariants: Program,
    pub degree: u32,
}

impl InvariantChart {
    /// F − value, in the variables.
    pub fn equation(&self, group: &Group, value: i64) -> Program {
        let own = self.in_invariants.compose(group.invariants());
        Program::build(own.input_count(), |builder, x| {
            vec![builder.sub(&builder.call(&own, x)[0], &builder.integer(value))]
        })
    }
}

/// Charts that cover every point, the cheapest first. A real point lies in one of degree 1, or else
/// in that of a positive quadratic form. So it has a real multiple in the first chart that holds it.
pub(super) fn charts(context: &Context, job: Job) -> Result<Vec<InvariantChart>> {
    let (group, n) = (job.group, job.group.variable_count());
    let basic = |i: usize| InvariantChart {
        in_invariants: Program::identity(n).select([i]),
        degree: group.degrees()[i],
    };
    let (linear, mut higher): (Vec<_>, Vec<_>) = (0..n).partition(|&i| group.degrees()[i] == 1);
    let mut charts = Vec::from_iter(linear.last().copied().map(basic));
    // A single variable gives the shortest numbers, but only a generic form is likely to miss no point.
    if linear.len() > 1 && !has_dimension_at_most(context, job, &[charts[0].equation(group, 0)], 0)?
    {
        let mut random = context.random("charts");
        let mut row = || {
            Vec::from_iter((0..n).map(|i| {
                Number::from(if linear.contains(&i) { random.within(SPREAD) | 1 } else { 0 })
            }))
        };
        charts = linear
            .iter()
            .map(|_| InvariantChart { in_invariants: Program::linear(n, &[row()]), degree: 1 })
            .collect();
        charts.extend(linear.iter().copied().map(basic));
    } else if linear.len() > 1 {
        return Ok(charts);
    }
    if !higher.is_empty() {
        let gram = linear::inverse(&Numbers, &group.dual_inner_product())
            .expect("an inner product is regular");
        let norm = Program::build(n, |builder, x| {
            vec![builder.dot(x, &builder.call(&Program::linear(n, &gram), x))]
        });
        charts.push(InvariantChart {
            in_invariants: rewrite_invariant(context, &norm, group, Basis::Catalogue, None)?.outer,
            degree: 2,
        });
    }
    higher.sort_by_key(|&i| group.degrees()[i]);
    Ok(charts.into_iter().chain(higher.into_iter().map(basic)).collect())
}

/// Whether the system with further equations has at most this dimension, modulo a prime.
pub(super) fn has_dimension_at_most(
    context: &Context,
    job: Job,
    further: &[Program],
    most: isize,
) -> Result<bool> {
    let system = job.system.augmented(&Program::joined(job.group.variable_count(), further));
    let modular = system.modulo(job.prime(context), Some(job.group.clone()));
    let options = Options { isolated: Isolated::None, ..Options::new().regular_only(true) };
    let (solved, _) =
        context.watching(false, |context| solve_with_group(context, &modular, job.group, &options));
    Ok(solved?.dimension.is_some_and(|dimension| dimension <= most))
}

//! Witness points: the isolated solutions on a generic affine space, called a *slice*.
//!
//! A slice of codimension d meets each component of dimension d in as many points as its degree. It
//! misses the smaller components, and meets the larger ones in no isolated point.

use super::deflation::Deflation;
use crate::arith::{Number, PrimeField, Ring, integers};
use crate::context::Context;
use crate::engine::{Engine, Part, Query};
use crate::error::{Error, Result};
use crate::modular::ModularPoints;
use crate::program::Program;
use crate::route::job::Job;

/// The bound on the integers of the first exact slice. Each further attempt has four more bits.
const FIRST_SPREAD: i64 = 1 << 9;

/// What a search for components may spend.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// On the sum of the degrees in one dimension.
    pub points: usize,
    /// On the products in a Gröbner basis.
    pub work: f64,
    /// Each has another slice, and more precision.
    pub attempts: usize,
}

/// The witness points on which the equations are equally singular.
pub(super) struct WitnessSet {
    /// They are regular at the points, and as many as the codimension.
    pub equations: Program,
    pub slice: Program,
    pub exact: Part,
    /// The same components on a random slice modulo a prime.
    pub modular: ModularWitness,
}

pub(super) struct ModularWitness {
    pub field: PrimeField,
    pub slice: Program,
    pub points: ModularPoints,
}

/// The affine forms with these coefficients, each with its constant term last.
pub(super) fn affine_forms(n: usize, rows: &[Vec<Number>]) -> Program {
    Program::build(n, |builder, x| {
        let with_one = [x, &[builder.one()]].concat();
        rows.iter().map(|row| builder.linear_form(row, &with_one)).collect()
    })
}

pub(super) fn random_slice(
    context: &Context,
    field: &PrimeField,
    n: usize,
    dimension: usize,
) -> Program {
    let mut random = context.random("modular slice");
    affine_forms(
        n,
        &Vec::from_iter((0..dimension).map(|_| integers(&field.random_point(n + 1, &mut random)))),
    )
}

/// Its coefficients are at most 1, and have few bits.
fn exact_slice(context: &Context, n: usize, dimension: usize, attempt: usize) -> Program {
    let (spread, mut random) = (FIRST_SPREAD << (4 * attempt), context.random("exact slice"));
    let mut row = || {
        Vec::from_iter(
            (0..=n).map(|_| Number::from(random.within(spread) | 1) / Number::from(spread)),
        )
    };
    affine_forms(n, &Vec::from_iter((0..dimension).map(|_| row())))
}

/// The witness sets of one dimension. It gives up if the exact slice is not generic, which shows in
/// a comparison with the random one.
pub(super) fn witness_sets(
    context: &Context,
    job: Job,
    dimension: usize,
    budget: Budget,
    attempt: usize,
) -> Result<Vec<WitnessSet>> {
    let (f, tests) = (job.system.equations(), job.point_tests());
    let (n, weights) = (f.input_count(), f.unit_weights());
    let deflation = Deflation::new(f, n - dimension);
    let classify = |points: &ModularPoints| deflation.classify(context, points);
    let solve = |engine: Engine, slice: &Program| -> Result<Vec<Part>> {
        let equations = Program::joined(n, &[f.clone(), slice.clone()]);
        let query =
            Query { tests: &tests, max_work: budget.work, ..Query::new(&equations, &weights) };
        let solved = engine.solve(context, query.classified(&classify))?;
        solved
            .dimension
            .map(|_| solved.parts)
            .ok_or_else(|| Error::limit("the equations are too long to expand"))
    };
    let unlucky = || Error::gave_up("no generic slice was found");
    let field = job.prime(context);
    let generic = random_slice(context, &field, n, dimension);
    let modular = solve(job.engine().modulo(field), &generic).map_err(|error| match error {
        Error::Input { .. } => Error::limit("a component is too singular"),
        other => other,
    })?;
    match modular.iter().map(|part| part.resolution.degree()).sum() {
        0 => return Ok(Vec::new()),
        total if total > budget.points => {
            return Err(Error::limit(format!(
                "the degrees of those of dimension {dimension} add up to {total}, and the limit is {}",
                budget.points
            )));
        }
        _ => {}
    }
    let slice = exact_slice(context, n, dimension, attempt);
    let exact = solve(job.engine(), &slice)?;
    let shape = |part: &Part| (part.resolution.degree(), part.multiplicity, part.label.clone());
    if !exact.iter().map(shape).eq(modular.iter().map(shape)) {
        return Err(unlucky());
    }
    let set = |(exact, modular): (Part, Part)| {
        let points = modular.resolution.points(&field).ok_or_else(unlucky)?;
        let modular = ModularWitness { field, slice: generic.clone(), points };
        Ok(WitnessSet {
            equations: deflation.equations(context, &exact.label),
            slice: slice.clone(),
            exact,
            modular,
        })
    };
    exact.into_iter().zip(modular).map(set).collect()
}

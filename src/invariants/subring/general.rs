//! Rewriting in any polynomial map g.

use super::Membership;
use super::ansatz::{
    Bound, MAX_UNKNOWNS, along_line, homogeneous_ansatz, monomials_within, occurring_degrees,
    too_many,
};
use super::fit::GradedMap;
use super::frontier::{Frontier, built_from, pieces_program, recognise};
use super::interpolate::Interpolation;
use super::series::beyond_degree;
use crate::arith::{Number, PrimeField, Sparse, linear};
use crate::context::Context;
use crate::error::{Error, Place, Result};
use crate::modular::{Sampler, too_small};
use crate::program::Program;

/// The most unknowns that are tried when the degree of h is not known beforehand.
const MAX_SEARCH: usize = 1000;

/// The program h with f = h∘g.
///
/// Fails if g is algebraically dependent, or if an equation is outside the subring. `place` gives
/// the place of an equation for that error.
pub(crate) fn rewrite_in(
    context: &Context,
    f: &Program,
    g: &Program,
    field: Option<PrimeField>,
    place: &dyn Fn(usize) -> Option<Place>,
) -> Result<Program> {
    try_rewrite_in(context, f, g, field)?.map_err(|equation| {
        Error::input(format!(
            "equation {} is outside the subring: it is not a polynomial in the inner polynomials",
            equation + 1
        ))
        .at(place(equation))
    })
}

/// h, or the index of an equation that is outside the subring.
pub(crate) fn try_rewrite_in(
    context: &Context,
    f: &Program,
    g: &Program,
    field: Option<PrimeField>,
) -> Result<Membership<Program>> {
    super::require_one_field(f, g)?;
    let jacobian_degree = g.degrees().into_iter().sum::<u64>();
    let degree = f.degree().max(jacobian_degree);
    let given = field.and_then(|field| Sampler::given(field, degree));
    let sampler = given.unwrap_or_else(|| Sampler::exact(context, &[f, g], &[]));
    let h = derive(context, &sampler, f, g)?;
    match (field, &h) {
        // An identity over the rationals still holds modulo a small prime, but a failure says nothing.
        (Some(field), Err(_)) if given.is_none() => Err(too_small(&field)),
        (Some(field), Ok(h)) if !h.runs_in(&field) => Err(too_small(&field)),
        (None, Ok(outer)) => super::confirm(context, f, outer, g).map(|()| h),
        _ => Ok(h),
    }
}

fn derive(
    context: &Context,
    sampler: &Sampler,
    f: &Program,
    g: &Program,
) -> Result<Membership<Program>> {
    require_independent(context, sampler, g)?;
    let inner = recognise(context, sampler, f, g)?;
    let frontier = Frontier::new(f, &built_from(f, &inner), &inner);
    let mut pieces = Vec::new();
    if !frontier.pieces.is_empty() {
        match interpolate(context, sampler, &pieces_program(f, &frontier.pieces), g)? {
            Ok(found) => pieces = found,
            Err(outside) => {
                let equations = outside.iter().map(|piece| frontier.pieces[*piece].equation);
                return Ok(Err(equations.min().unwrap_or(0)));
            }
        }
    }
    Ok(Ok(Program::build(g.output_count(), |builder, y| {
        let pieces: Vec<_> = pieces.iter().map(|piece| builder.expanded(piece, y)).collect();
        frontier.assemble(builder, y, &pieces)
    })))
}

/// The Jacobian criterion.
fn require_independent(context: &Context, sampler: &Sampler, g: &Program) -> Result<()> {
    let rank = jacobian_rank(context, sampler, g)?;
    if rank == g.output_count() {
        return Ok(());
    }
    let mut first = rank;
    while first > 0 && jacobian_rank(context, sampler, &g.select(0..first))? < first {
        first -= 1;
    }
    let or_inseparable = if sampler.is_given { " or inseparable modulo the prime" } else { "" };
    let culprit = if first == 0 { "is constant" } else { "depends on those before it" };
    Err(Error::input(format!(
        "the inner polynomials are algebraically dependent{or_inseparable}: number {} {culprit}",
        first + 1
    )))
}

fn jacobian_rank(context: &Context, sampler: &Sampler, map: &Program) -> Result<usize> {
    let jacobian = map.jacobian();
    let evaluator = sampler.evaluator(&jacobian)?;
    let points = sampler.points(context, "jacobian", map.input_count());
    let rank = |point: &Vec<u64>| rank_of(sampler, &evaluator.run(point), map.input_count());
    Ok(points.iter().map(rank).max().unwrap_or(0))
}

fn rank_of(sampler: &Sampler, entries: &[u64], width: usize) -> usize {
    linear::rank(&sampler.field, &linear::rows(entries, width))
}

/// Whether the top-degree forms of g are independent. Then nothing cancels at the top of h∘g, so
/// the weighted degree of h is the degree of f.
fn has_independent_tops(context: &Context, sampler: &Sampler, g: &GradedMap) -> Result<bool> {
    let width = g.program.input_count();
    let point = sampler.field.random_point(width, &mut context.random("tops"));
    let entries = along_line(sampler, &g.program.jacobian(), &point)?;
    let tops: Vec<u64> = (entries.iter().enumerate())
        .map(|(index, entry)| entry.coefficient(g.degrees[index / width] as usize - 1))
        .collect();
    Ok(rank_of(sampler, &tops, width) == g.degrees.len())
}

/// The targets in g, or the indices of some that are outside the subring.
fn interpolate(
    context: &Context,
    sampler: &Sampler,
    targets: &Program,
    g: &Program,
) -> Result<std::result::Result<Vec<Sparse<Number>>, Vec<usize>>> {
    let top = |degrees: &Vec<usize>| degrees.last().map_or(0, |degree| *degree as u32);
    let of_g = occurring_degrees(context, sampler, g)?;
    let degrees: Vec<u32> = of_g.iter().map(top).collect();
    let is_homogeneous = of_g.iter().all(|degrees| degrees.len() == 1);
    let map = GradedMap { program: g, degrees: &degrees, is_homogeneous };
    let degree = occurring_degrees(context, sampler, targets)?.iter().map(top).max().unwrap_or(0);
    if g.output_count() < g.input_count() {
        let outside = transcendental(context, sampler, targets, g)?;
        if !outside.is_empty() {
            return Ok(Err(outside));
        }
    }
    let mut work = Interpolation::new(context, sampler, targets, &map);
    if is_homogeneous {
        let bounds = vec![Bound { weights: degrees.clone(), bound: degree.into() }];
        work.try_monomials(&homogeneous_ansatz(context, sampler, targets, bounds)?)?;
    } else {
        let outside = search(context, sampler, &mut work, targets, &map, degree.into())?;
        if !outside.is_empty() {
            return Ok(Err(outside));
        }
    }
    let outside = work.open();
    if outside.is_empty() { work.finish().map(Ok) } else { Ok(Err(outside)) }
}

/// Raises the weighted degree of h from the degree of the targets until they all fit. Returns those
/// that are proven never to fit.
fn search(
    context: &Context,
    sampler: &Sampler,
    work: &mut Interpolation,
    targets: &Program,
    g: &GradedMap,
    degree: u64,
) -> Result<Vec<usize>> {
    let within =
        |bound, limit| monomials_within(&[Bound { weights: g.degrees.to_vec(), bound }], limit);
    let mut monomials = within(degree, MAX_UNKNOWNS).ok_or_else(|| too_many(MAX_UNKNOWNS))?;
    work.try_monomials(&monomials)?;
    if work.open().is_empty() || has_independent_tops(context, sampler, g)? {
        return Ok(work.open());
    }
    // By Perron's theorem the relation T − h(y) between f and g has weighted degree at most the
    // product of all their degrees.
    let certain = g.degrees.iter().fold(degree, |product, d| product.saturating_mul((*d).into()));
    let lightest = g.degrees.iter().min().map_or(1, |degree| u64::from(*degree));
    let outside = beyond_degree(context, sampler, targets, g.program, certain / lightest)?;
    if !outside.is_empty() {
        return Ok(outside);
    }
    let mut bound = degree;
    while bound < certain && !work.open().is_empty() {
        let (tried, wanted) = (bound, 2 * monomials.len());
        while bound < certain
            && monomials.len() < wanted
            && let Some(more) = within(bound + 1, MAX_SEARCH)
        {
            (bound, monomials) = (bound + 1, more);
        }
        if bound == tried {
            return Err(Error::limit(format!(
                "no outer polynomial of weighted degree up to {tried} fits the equations, and the \
                 search stops at {MAX_SEARCH} unknown coefficients; if there is one of higher \
                 degree, write the equations in the inner names"
            )));
        }
        if sampler.is_given && Sampler::given(sampler.field, bound).is_none() {
            return Err(too_small(&sampler.field));
        }
        work.try_monomials(&monomials)?;
    }
    Ok(work.open())
}

/// The targets that are algebraically independent of g.
fn transcendental(
    context: &Context,
    sampler: &Sampler,
    targets: &Program,
    g: &Program,
) -> Result<Vec<usize>> {
    let mut found = Vec::new();
    for index in 0..targets.output_count() {
        let joint = Program::build(g.input_count(), |builder, x| {
            [builder.call(g, x), builder.call(&targets.select([index]), x)].concat()
        });
        if jacobian_rank(context, sampler, &joint)? > g.output_count() {
            found.push(index);
        }
    }
    Ok(found)
}

//! Solves a system that S_n and B_n permute, one stratum at a time.

use num_bigint::BigUint;

use super::generator::FamilyPolynomial;
use super::multiplicity::{
    Boundaries, MirrorOrbits, Multiplicities, Pieces, StratumSolutions, conclude,
};
use super::pattern::{Pattern, distinct_patterns, patterns};
use super::stratum::{Locus, Position, StratumSystem};
use crate::answer::{Completeness, ExactPart, Orbit, Solution};
use crate::arith::Ring;
use crate::context::Context;
use crate::engine::{Part, Query};
use crate::error::Result;
use crate::invariants::{Basis, rewrite_invariant};
use crate::modular::ModularPoints;
use crate::numeric::ball::{Ball, Balls};
use crate::parallel::try_par_map;
use crate::program::{Program, Step};
use crate::route::job::{Job, Offer};
use crate::route::numerical::{Sorted, Sorting};
use crate::symmetry::Structure;

/// The most strata that are solved.
const MAX_STRATA: usize = 50_000;

/// Solutions of a stratum's system that share a position, a multiplicity and a stabilizer.
struct StratumPart<'a> {
    context: Context<'a>,
    stratum: &'a StratumSystem,
    /// With the label of the stratum's group alone.
    part: Part,
    position: Position,
    /// Of each orbit under the whole group.
    size: BigUint,
    /// The multiplicity on the stratum.
    multiplicity: BigUint,
}

impl StratumPart<'_> {
    fn solutions(&self, job: Job) -> Result<StratumSolutions<'_>> {
        let (part, to_catalogue) = (&self.part, &self.stratum.to_catalogue);
        Ok(StratumSolutions {
            part,
            to_catalogue,
            general_size: self.stratum.orbit_size(job.group)?,
        })
    }
}

/// Declines if a family belongs to another kind of factor, or if there are too many strata. The
/// numerical engine alone needs their systems to be square.
pub(crate) fn solve_by_strata(context: &Context, job: Job, structure: &Structure) -> Result<Offer> {
    let generators =
        structure.families.iter().map(|family| FamilyPolynomial::new(context, job.group, family));
    let Some(generators) = generators.collect::<Result<Option<Vec<_>>>>()? else {
        return Ok(Offer::Declined);
    };
    let by_factor: Vec<&[FamilyPolynomial]> =
        generators.chunk_by(|a, b| a.factor == b.factor).collect();
    if by_factor.iter().any(|own| own.iter().any(|other| other.is_odd != own[0].is_odd)) {
        return Ok(Offer::Declined);
    }
    let is_square = structure.is_square() && by_factor.len() == generators.len();
    if job.is_numeric() && !is_square {
        return Ok(Offer::Declined);
    }
    let invariants =
        rewrite_invariant(context, &structure.invariants, job.group, Basis::Catalogue, None)?.outer;
    if !generators.iter().map(|g| &g.coefficients).chain([&invariants]).all(|p| job.can_run(p)) {
        return Ok(Offer::Declined);
    }
    let exclusions = job.exclusions(context)?;
    let mut choices: Vec<Vec<Pattern>> = vec![Vec::new()];
    for own in &by_factor {
        let length = job.group.factors()[own[0].factor].variables.len();
        let patterns = if exclusions.distinct.contains(&own[0].factor) {
            Some(distinct_patterns(length, own[0].is_odd))
        } else {
            let values = max_values(context, job, own, &invariants, length)?;
            patterns(length, values, own[0].is_odd, MAX_STRATA / choices.len().max(1))
        };
        let Some(patterns) = patterns else { return Ok(Offer::Declined) };
        let extend = |choice: &Vec<Pattern>| {
            let extended = |last| [&choice[..], std::slice::from_ref(last)].concat();
            patterns.iter().map(extended).collect::<Vec<_>>()
        };
        choices = choices.iter().flat_map(extend).collect();
    }
    let solve_one = |(index, choice): (usize, &Vec<Pattern>)| -> Result<_> {
        context.report("solving strata", index, Some(choices.len()))?;
        let choice: Vec<_> = by_factor.iter().copied().zip(choice).collect();
        let (stratum, context) = (
            StratumSystem::new(job.group, (&invariants, &exclusions.tests), &choice),
            context.fork(index),
        );
        let (Sorted { dimension, parts, completeness, .. }, orbits) =
            solve_stratum(&context, job, &stratum)?;
        Ok((
            dimension,
            (orbits, completeness),
            (!parts.is_empty()).then_some((context, stratum, parts)),
        ))
    };
    let solved = try_par_map(choices.iter().enumerate(), solve_one)?;
    let (dimensions, certified, solved): (Vec<_>, Vec<_>, Vec<_>) = solved.into_iter().collect();
    let mut solution =
        job.start(dimensions.into_iter().try_fold(-1, |most, own| Some(most.max(own?))));
    // The strata themselves were chosen modulo a prime, so no bound proves them complete.
    let weakened = |own: Completeness| own.max(Completeness::Counted);
    let (orbits, completeness): (Vec<_>, Vec<_>) = certified.into_iter().unzip();
    solution.push_certified(
        orbits.into_iter().flatten(),
        completeness.into_iter().flatten().map(weakened).max(),
    );
    let mut all = Vec::new();
    for (context, stratum, parts) in solved.iter().flatten() {
        let reduction = stratum.reduction(context, job)?;
        for (index, part) in parts.iter().enumerate() {
            let (context, mut part) = (context.fork(index), part.clone());
            let locus = part.label.split_off(part.label.len() - 2);
            let (position, free_signs) = (Position::ALL[locus[0]], locus[1]);
            let (small_size, multiplicity) = reduction.size_and_multiplicity(&part);
            let size =
                (stratum.orbit_size(job.group)? * small_size / stratum.group.order()) >> free_signs;
            all.push(StratumPart { context, stratum, part, position, size, multiplicity });
        }
    }
    let pieces = split_by_multiplicity(context, job, structure, &solution, &all, is_square)?;
    let pieces = all
        .iter()
        .zip(pieces)
        .flat_map(|(own, pieces)| pieces.into_iter().map(move |piece| (own, piece)));
    let counted = pieces.filter(|(_, (_, multiplicity))| solution.counts_in(multiplicity.as_ref()));
    for (exact, orbits) in try_par_map(counted, |(own, piece)| describe(job, own, piece))? {
        solution.push(exact, orbits);
    }
    let count = choices.len();
    let strata = if count == 1 { "stratum" } else { "strata" };
    Ok(conclude(solution, format!("The group permutes the equations: solved on {count} {strata}.")))
}

/// The most different values that a solution can have on a factor. Each is a root of every Φ, so
/// there are more than the degree only where all the coefficients of Φ vanish.
fn max_values(
    context: &Context,
    job: Job,
    generators: &[FamilyPolynomial],
    invariants: &Program,
    length: usize,
) -> Result<usize> {
    let mut most = length;
    for generator in generators {
        if generator.degree() >= most {
            continue;
        }
        let vanishing = Program::build(invariants.input_count(), |builder, y| {
            let phi = builder.call(&generator.coefficients, y);
            [generator.conditions(&phi), &builder.call(invariants, y)].concat()
        });
        if has_no_solution(context, job, &vanishing)? {
            most = generator.degree();
        }
    }
    Ok(most)
}

fn has_no_solution(context: &Context, job: Job, equations: &Program) -> Result<bool> {
    let field = job.system.field();
    let is_unit = |step: &Step| match (step, field) {
        (Step::Constant(i), Some(field)) => field.number(&equations.constants()[*i]) != Some(0),
        (Step::Constant(i), None) => equations.constants()[*i] != 0.into(),
        _ => false,
    };
    if equations.outputs().iter().any(|node| is_unit(&equations.steps()[node.index()])) {
        return Ok(true);
    }
    let query = Query { needs_finite: true, ..Query::new(equations, job.group.degrees()) };
    Ok(job.engine().solve(context, query)?.dimension == Some(-1))
}

/// The label of a part is that of the stratum's group, followed by the position and the free signs.
/// The points without a part come as orbits of the whole group.
fn solve_stratum(
    context: &Context,
    job: Job,
    stratum: &StratumSystem,
) -> Result<(Sorted, Vec<Orbit>)> {
    let reduction = stratum.reduction(context, job)?;
    let classify = |points: &ModularPoints| {
        let mut classes = Vec::new();
        for Locus { factor, position, free_signs } in stratum.loci(points)? {
            for (class, label) in reduction.classify(&points.restrict(&factor))? {
                classes.push((class, [label, vec![position as usize, free_signs]].concat()));
            }
        }
        Some(classes)
    };
    let is_plain = |label: &[usize]| {
        let (own, locus) = label.split_at(label.len() - 2);
        locus[0] == Position::Transversal as usize && reduction.is_off_mirrors(own)
    };
    let is_transversal = |ring: &Balls, u: &[Ball]| stratum.is_transversal(ring, u);
    let sorting = Sorting {
        classify: Some(&classify),
        is_plain: &is_plain,
        proves_plain: Some(&is_transversal),
        in_variables: None,
    };
    let mut sorted = reduction.solve_with(context, sorting)?;
    if sorted.points.is_empty() {
        return Ok((sorted, Vec::new()));
    }
    let mut orbits = reduction
        .regular_orbits(std::mem::take(&mut sorted.points), &stratum.orbit_size(job.group)?);
    place(job, stratum, &mut orbits)?;
    Ok((sorted, orbits))
}

/// Turns the points of a stratum's system into those of the whole one.
fn place(job: Job, stratum: &StratumSystem, orbits: &mut [Orbit]) -> Result<()> {
    for orbit in orbits.iter_mut().filter(|orbit| !orbit.point.is_empty()) {
        orbit.point = stratum.embed(&orbit.point);
        orbit.stabilizer = stratum.stabilizer(job.group, &orbit.stabilizer)?;
    }
    Ok(())
}

/// The pieces of each part. One on the boundary has none, since a smaller stratum holds its orbits.
fn split_by_multiplicity(
    context: &Context,
    job: Job,
    structure: &Structure,
    solution: &Solution,
    all: &[StratumPart],
    is_square: bool,
) -> Result<Vec<Pieces>> {
    let known = |own: &StratumPart| match own.position {
        Position::Transversal => vec![(own.part.clone(), Some(own.multiplicity.clone()))],
        Position::Singular => vec![(own.part.clone(), None)],
        Position::Boundary => Vec::new(),
    };
    if solution.is_regular_only() || all.iter().all(|own| own.position != Position::Singular) {
        return Ok(all.iter().map(known).collect());
    }
    if is_square && solution.dimension == Some(0) {
        let on_boundary = all.iter().filter(|own| own.position == Position::Boundary);
        let on_boundary = on_boundary.map(|own| own.solutions(job)).collect::<Result<_>>()?;
        let boundaries = Boundaries::new(context, job, on_boundary)?;
        return try_par_map(all, |own| match own.position {
            Position::Singular => boundaries.split(&own.context, own.solutions(job)?, &own.size),
            _ => Ok(known(own)),
        });
    }
    let multiplicities = Multiplicities::new(context, job, structure, solution);
    let split = |own: &StratumPart| {
        let StratumPart { context, stratum, part, size, position: Position::Singular, .. } = own
        else {
            return Ok(known(own));
        };
        let (to_catalogue, chart) = (&stratum.to_catalogue, Some(&stratum.chart()));
        multiplicities
            .split(context, MirrorOrbits { part, to_catalogue, size, chart, may_be_regular: false })
    };
    all.iter().map(split).collect()
}

/// A piece of a part, as orbits of the whole group with this multiplicity.
fn describe(
    job: Job,
    StratumPart { context, stratum, size, .. }: &StratumPart,
    (piece, multiplicity): (Part, Option<BigUint>),
) -> Result<(ExactPart, Vec<Orbit>)> {
    let reduction = stratum.reduction(context, job)?;
    let (exact, mut orbits) = reduction.orbits(context, piece, size, multiplicity.as_ref())?;
    place(job, stratum, &mut orbits)?;
    Ok((stratum.place(exact, job.group), orbits))
}

//! Solves a system that S_n and B_n permute, one stratum at a time.

use num_bigint::BigUint;
use num_traits::One;
use rayon::prelude::*;

use super::generator::FamilyPolynomial;
use super::multiplicity::{Contribution, distribute};
use super::pattern::{Pattern, patterns};
use super::route::Permuted;
use super::stratum::{Locus, Position, Stratum};
use crate::answer::{ExactPart, Orbit, Solution};
use crate::arith::poly::{Poly, Quotient};
use crate::arith::{PrimeField, Ring};
use crate::context::Context;
use crate::engine::{Outer, Part, Solved, solve_outer};
use crate::error::Result;
use crate::invariants::{Basis, Rewritten, rewrite_invariant};
use crate::program::{Program, Step};
use crate::route::invariant::Reduction;
use crate::symmetry::Structure;

/// The most strata that are solved.
const MAX_STRATA: usize = 50_000;

/// The solutions of a stratum's system that share a position, a multiplicity and a stabilizer.
pub(super) struct StratumPart {
    pub position: Position,
    pub exact: ExactPart,
    /// The multiplicity in the stratum's system.
    pub multiplicity: usize,
    /// The size of the orbit of a general point of the stratum.
    pub general_size: BigUint,
    /// The size of each orbit, off the boundary.
    pub size: BigUint,
    /// The multiplicity in the whole system, if all the orbits are known to share one.
    pub common: Option<BigUint>,
    /// None on the boundary, and over a prime field.
    pub orbits: Vec<Orbit>,
}

/// `None` if a family belongs to another kind of factor, or if there are too many strata.
pub(super) fn solve(
    context: &Context,
    job: &Permuted,
    structure: &Structure,
) -> Result<Option<Solution>> {
    let generators =
        structure.families.iter().map(|family| FamilyPolynomial::new(context, job.group, family));
    let Some(generators) = generators.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
    let by_factor: Vec<&[FamilyPolynomial]> =
        generators.chunk_by(|a, b| a.factor == b.factor).collect();
    if by_factor.iter().any(|own| own.iter().any(|other| other.is_odd != own[0].is_odd)) {
        return Ok(None);
    }
    let invariants =
        rewrite_invariant(context, &structure.invariants, job.group, Basis::Catalogue, None)?.outer;
    if !generators.iter().map(|g| &g.coefficients).chain([&invariants]).all(|p| job.can_run(p)) {
        return Ok(None);
    }
    let mut choices: Vec<Vec<Pattern>> = vec![Vec::new()];
    for own in &by_factor {
        let length = job.group.factors()[own[0].factor].variables.len();
        let values = max_values(context, job, own, &invariants, length)?;
        let room = MAX_STRATA / choices.len().max(1);
        let Some(patterns) = patterns(length, values, own[0].is_odd, room) else { return Ok(None) };
        let extend = |choice: &Vec<Pattern>| {
            patterns
                .iter()
                .map(|last| [&choice[..], std::slice::from_ref(last)].concat())
                .collect::<Vec<_>>()
        };
        choices = choices.iter().flat_map(extend).collect();
    }
    let solve_one = |(index, choice): (usize, &Vec<Pattern>)| {
        context.report("solving strata", index, Some(choices.len()))?;
        let choice: Vec<_> = by_factor.iter().copied().zip(choice).collect();
        solve_stratum(&context.fork(index), job, &Stratum::new(job.group, &invariants, &choice))
    };
    let solved: Vec<_> =
        choices.par_iter().with_max_len(1).enumerate().map(solve_one).collect::<Result<_>>()?;
    let dimension =
        solved.iter().try_fold(-1, |most, (dimension, _)| Some(most.max((*dimension)?)));
    let mut solution = Solution::empty(job.system, job.group, job.options, dimension);
    let (boundary, mut found): (Vec<_>, Vec<_>) = (solved.into_iter().flat_map(|(_, found)| found))
        .partition(|found| found.position == Position::Boundary);
    let is_square = structure.is_square() && by_factor.len() == generators.len();
    if solution.is_regular_only() {
        found.retain(|found| found.common.as_ref().is_some_and(One::is_one));
    } else if is_square && job.system.field().is_none() {
        let boundary: Vec<_> = boundary.iter().map(Contribution::new).collect();
        distribute(context, &boundary, &mut found)?;
    }
    for StratumPart { exact, size, common, orbits, .. } in found {
        job.record(&mut solution, exact, orbits, &size, common.as_ref());
    }
    let count = choices.len();
    let strata = if count == 1 { "stratum" } else { "strata" };
    solution.notes.push(format!("The group permutes the equations: solved on {count} {strata}."));
    Ok(Some(solution))
}

/// The most different values that a solution can have on a factor. Each is a root of every Φ, so
/// there are more than the degree only where all the coefficients of Φ vanish.
fn max_values(
    context: &Context,
    job: &Permuted,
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

fn has_no_solution(context: &Context, job: &Permuted, equations: &Program) -> Result<bool> {
    let field = job.system.field();
    let is_unit = |step: &Step| match (step, field) {
        (Step::Constant(i), Some(field)) => field.number(&equations.constants()[*i]) != Some(0),
        (Step::Constant(i), None) => equations.constants()[*i] != 0.into(),
        _ => false,
    };
    if equations.outputs().iter().any(|node| is_unit(&equations.steps()[node.index()])) {
        return Ok(true);
    }
    let (weights, method) = (job.group.degrees(), job.options.method);
    let outer = Outer { equations, weights, field, method, irrational: None };
    Ok(solve_outer(context, &outer, None)?.dimension == Some(-1))
}

fn solve_stratum(
    context: &Context,
    job: &Permuted,
    stratum: &Stratum,
) -> Result<(Option<isize>, Vec<StratumPart>)> {
    let small = &stratum.group;
    let rewritten = Rewritten {
        inner: small.invariants().clone(),
        weights: small.degrees().to_vec(),
        outer: stratum.outer.clone(),
        to_catalogue: Program::identity(small.variable_count()),
    };
    let reduction = Reduction::new(context, small, &rewritten, job.options)?;
    // A label is that of the small group, followed by the position and the free signs.
    let classify = |field: &PrimeField, q: &Poly, u: &[Poly]| {
        let mut classes = Vec::new();
        for Locus { factor, position, free_signs } in stratum.loci(field, q, u)? {
            let ring = Quotient::new(*field, &factor);
            let u: Vec<Poly> = u.iter().map(|u| ring.reduce(u)).collect();
            for (class, label) in reduction.classify(field, &factor, &u)? {
                classes.push((class, [label, vec![position as usize, free_signs]].concat()));
            }
        }
        Some(classes)
    };
    let mut outer = reduction.outer(job.system.field());
    outer.irrational = outer.irrational.or(job.system.irrational());
    let Solved { dimension, parts } = solve_outer(context, &outer, Some(&classify))?;
    let describe = |(index, part)| describe(&context.fork(index), job, stratum, &reduction, part);
    Ok((dimension, parts.into_iter().enumerate().map(describe).collect::<Result<_>>()?))
}

/// A part of a stratum's solutions, as orbits of the whole group.
fn describe(
    context: &Context,
    job: &Permuted,
    stratum: &Stratum,
    reduction: &Reduction,
    mut part: Part,
) -> Result<StratumPart> {
    let locus = part.label.split_off(part.label.len() - 2);
    let (position, free_signs) = (Position::ALL[locus[0]], locus[1]);
    let (multiplicity, general_size) = (part.multiplicity, stratum.orbit_size(job.group)?);
    let (small_size, in_stratum) = reduction.size_and_multiplicity(&part);
    let size = (&general_size * small_size / stratum.group.order()) >> free_signs;
    let common = (position == Position::Transversal).then_some(in_stratum);
    let (exact, mut orbits) = match position {
        Position::Boundary => {
            let inner = reduction.rewritten.inner.clone();
            (ExactPart::new(context, inner, part.resolution, None)?, Vec::new())
        }
        _ => reduction.orbits(context, part)?,
    };
    let exact = stratum.place(exact, job.group);
    for orbit in &mut orbits {
        (orbit.size, orbit.multiplicity) = (size.clone(), common.clone());
        if !orbit.point.is_empty() {
            orbit.point = stratum.embed(&orbit.point);
            orbit.stabilizer = stratum.stabilizer(job.group, &orbit.stabilizer)?;
        }
    }
    Ok(StratumPart { position, exact, multiplicity, general_size, size, common, orbits })
}

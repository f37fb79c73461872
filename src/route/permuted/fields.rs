//! Solves a system of equivariant vector fields through the invariant part of its ideal.
//!
//! The gradients of the basic invariants generate all equivariant fields (Solomon). So for a field F
//! the derivatives F(g_i) generate the invariants in the ideal of F, and have the same zeros.

use num_bigint::BigUint;

use super::route::Permuted;
use crate::answer::{Options, Solution};
use crate::arith::poly::Poly;
use crate::arith::{PrimeField, Ring};
use crate::context::Context;
use crate::engine::{Part, Solved, solve_outer};
use crate::error::Result;
use crate::group::{Group, elementary};
use crate::invariants::{Basis, Rewritten, rewrite_invariant};
use crate::modular::Sampler;
use crate::numeric::ball::{Balls, bits_for_digits};
use crate::numeric::has_full_column_rank;
use crate::program::{Builder, Node, Program};
use crate::route::invariant::Reduction;
use crate::symmetry::{Action, Family, Span, Structure};

/// The accuracies at which a Jacobian is tried for full rank.
const RANK_DIGITS: [usize; 2] = [60, 1000];

/// `None` if it stays open whether some orbit is regular.
pub(super) fn solve(
    context: &Context,
    job: &Permuted,
    structure: &Structure,
) -> Result<Option<Solution>> {
    let equations = invariant_equations(context, job.group, structure)?;
    let rewritten = rewrite_invariant(context, &equations, job.group, Basis::Catalogue, None)?;
    if !job.can_run(&rewritten.outer) {
        return Ok(None);
    }
    let reduction = Reduction::new(context, job.group, &rewritten, job.options)?;
    let classify = |field: &PrimeField, q: &Poly, y: &[Poly]| reduction.classify(field, q, y);
    let outer = reduction.outer(job.system.field());
    let Solved { dimension, parts } = solve_outer(context, &outer, Some(&classify))?;
    let mut solution = Solution::empty(job.system, job.group, job.options, dimension);
    // Then the Jacobian determinant is invariant. It spans the socle of the local algebra, so at a
    // singular point the invariant part of that algebra has dimension at least two.
    let simple_is_regular = structure.is_square() && structure.acts_by_reflections;
    for (index, part) in parts.into_iter().enumerate() {
        let context = context.fork(index);
        let size = reduction.size_and_multiplicity(&part).0;
        let is_free = size == job.group.order();
        let multiplicity =
            (is_free || part.multiplicity == 1).then(|| BigUint::from(part.multiplicity));
        if part.multiplicity > 1 && solution.is_regular_only() {
            continue;
        }
        let is_in_doubt = !is_free && part.multiplicity == 1 && !simple_is_regular;
        if is_in_doubt && !is_proven_regular(&context, job, &rewritten, &part)? {
            return Ok(None);
        }
        let (exact, mut orbits) = reduction.orbits(&context, part)?;
        orbits.iter_mut().for_each(|orbit| orbit.multiplicity.clone_from(&multiplicity));
        job.record(&mut solution, exact, orbits, &size, multiplicity.as_ref());
    }
    let note = "The group mixes the equations: solved through their invariant combinations.";
    solution.notes.push(note.to_owned());
    Ok(Some(solution))
}

/// Linearly independent generators of the invariant part of the ideal.
fn invariant_equations(context: &Context, group: &Group, structure: &Structure) -> Result<Program> {
    let all = Program::build(group.variable_count(), |builder, x| {
        let pairings =
            structure.families.iter().flat_map(|family| pairings(builder, x, group, family));
        builder.call(&structure.invariants, x).into_iter().chain(pairings).collect()
    });
    let sampler = Sampler::exact(context, &[&all], &[]);
    Ok(all.select(Span::new(context, &sampler, &all)?.basis))
}

/// The derivatives of the basic invariants along a family.
fn pairings(builder: &Builder, x: &[Node], group: &Group, family: &Family) -> Vec<Node> {
    let variables = &family.block.variables;
    let gradients: Vec<Vec<Node>> = match family.block.action {
        Action::Coordinates => {
            let own = family.block.factor.map(|index| group.factors()[index].invariants.clone());
            let invariants = group.invariants().select(own.unwrap_or(0..x.len()));
            let on_block = |gradient: Vec<Node>| variables.iter().map(|i| gradient[*i]).collect();
            builder.gradients(&invariants, x).into_iter().map(on_block).collect()
        }
        Action::Squares => {
            let squares: Vec<Node> = variables.iter().map(|i| builder.pow(&x[*i], 2)).collect();
            builder.gradients(&Program::build(squares.len(), elementary), &squares)
        }
    };
    let members = builder.call(&family.members, x);
    gradients.iter().map(|gradient| builder.dot(&members, gradient)).collect()
}

/// Whether balls prove that the Jacobian has full rank on every orbit of the part.
fn is_proven_regular(
    context: &Context,
    job: &Permuted,
    rewritten: &Rewritten,
    part: &Part,
) -> Result<bool> {
    if job.system.field().is_some() {
        return Ok(false);
    }
    let jacobian = job.system.equations().jacobian();
    for digits in RANK_DIGITS {
        let (options, ring) = (Options::new().digits(digits), Balls::new(bits_for_digits(digits)));
        let reduction = Reduction::new(context, job.group, rewritten, &options)?;
        let is_regular = reduction.orbits(context, part.clone())?.1.iter().all(|orbit| {
            let entries = jacobian.run(&ring, &orbit.balls()).expect("balls hold every number");
            has_full_column_rank(
                &ring,
                entries.chunks(jacobian.input_count()).map(<[_]>::to_vec).collect(),
            )
        });
        if is_regular {
            return Ok(true);
        }
    }
    Ok(false)
}

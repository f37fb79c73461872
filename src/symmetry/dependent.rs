//! Symmetries that a system has over the rationals, and loses modulo its prime.
//!
//! A small field has too few points for random tests, so those are made over the rationals. That
//! misleads only where the equations are less independent modulo the prime.

use std::collections::BTreeSet;

use crate::arith::{PrimeField, Sparse, linear};
use crate::error::{Error, Result};
use crate::group::{Group, Substitution};
use crate::modular::Sampler;
use crate::program::Program;
use crate::system::System;

const MAX_TERMS: usize = 10_000;

/// Whether the expanded equations show that a substitution takes one out of their span modulo a
/// small prime.
fn is_lost(system: &System, substitutions: impl IntoIterator<Item = Substitution>) -> bool {
    let f = system.equations();
    let small = system.field().filter(|&field| Sampler::given(field, f.degree()).is_none());
    let Some((field, own)) = small.and_then(|field| Some((field, rank(field, f)?))) else {
        return false;
    };
    substitutions.into_iter().any(|substitution| {
        let both = [f.clone(), f.compose(&substitution.program())];
        rank(field, &Program::joined(f.input_count(), &both)) > Some(own)
    })
}

pub(crate) fn loses_reflections(system: &System, group: &Group) -> bool {
    is_lost(system, group.simple_reflections().iter().map(Substitution::from))
}

/// Fails if the system loses one of the substitutions.
pub(super) fn check_kept(
    system: &System,
    substitutions: impl IntoIterator<Item = Substitution>,
) -> Result<()> {
    match system.characteristic().filter(|_| is_lost(system, substitutions)) {
        Some(prime) => Err(Error::input(format!(
            "the system is not invariant under the group modulo {prime}, although it is over the \
             rationals: use another prime, or --group 1"
        ))),
        None => Ok(()),
    }
}

/// The dimension of the span of the outputs; `None` if they are too long, or have no image.
fn rank(field: PrimeField, program: &Program) -> Option<usize> {
    let expanded = program.expand_over(field, MAX_TERMS)?;
    let monomials = expanded.iter().flat_map(Sparse::terms).map(|(monomial, _)| monomial);
    let monomials = Vec::from_iter(BTreeSet::from_iter(monomials));
    let mut rows = vec![vec![0; expanded.len()]; monomials.len()];
    for (index, polynomial) in expanded.iter().enumerate() {
        for (monomial, c) in polynomial.terms() {
            rows[monomials.partition_point(|own| *own < monomial)][index] = *c;
        }
    }
    Some(linear::rank(&field, &rows))
}

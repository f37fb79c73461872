//! The removal of singular points.

use super::merge::Limits;
use crate::arith::PrimeField;
use crate::arith::poly::PolyRing;
use crate::context::Context;
use crate::engine::refusal::{Attempt, small_prime};
use crate::engine::resolution::ModularResolution;
use crate::modular::trials;
use crate::program::Program;

/// The number of random choices after which the prime is blamed.
pub(super) const ATTEMPTS: usize = 70;

impl ModularResolution {
    /// The points that solve the system. `None` for an unlucky prime.
    pub fn solutions_of(&self, field: &PrimeField, system: &Program) -> Option<Self> {
        let (ring, values) = (PolyRing::new(*field), self.points(field)?.map(system)?.y);
        self.restrict(field, &values.iter().fold(self.q.clone(), |q, value| ring.gcd(&q, value)))
    }

    /// The points that solve the system and where its Jacobian has full column rank. `None` for an
    /// unlucky prime. This is `Remove` of Vu (2026).
    pub fn regular_solutions_of(&self, field: &PrimeField, system: &Program) -> Option<Self> {
        let points = self.solutions_of(field, system)?;
        points.restrict(field, &points.points(field)?.regular_factor(system)?)
    }
}

/// The regular solutions of a system among the ends of at most `branches` branches, which `ends`
/// gives for any linear form.
///
/// Where two branches share a value of the form, the form may have hidden a solution.
pub(crate) fn regular_ends(
    context: &Context,
    field: &PrimeField,
    system: &Program,
    branches: usize,
    ends: impl Fn(&Context, &[u64]) -> Attempt<Option<Limits>>,
) -> Attempt<ModularResolution> {
    let attempt = |context: &Context| {
        let form = field.random_point(system.input_count(), &mut context.random("form"));
        Ok(ends(context, &form)?.and_then(|limits| {
            Some((limits.points.regular_solutions_of(field, system)?, limits.are_simple(), ()))
        }))
    };
    Ok(most_points(context, field, branches, (branches as f64).powi(2), attempt)?.0)
}

/// Repeats a random choice that loses some of at most `size` points with probability at most
/// `exceptions`/p, until it is proven or most unlikely that the best attempt lost any.
///
/// An attempt gives its points, whether they are proven to be all, and data that go with them.
/// The result has the points, that flag and the data.
pub(super) fn most_points<T>(
    context: &Context,
    field: &PrimeField,
    size: usize,
    exceptions: f64,
    attempt: impl Fn(&Context) -> Attempt<Option<(ModularResolution, bool, T)>>,
) -> Attempt<(ModularResolution, bool, T)> {
    let (mut best, mut left) = (None, trials(field, exceptions).unwrap_or(usize::MAX));
    for index in 0..ATTEMPTS {
        let Some(found) = attempt(&context.fork(index))? else { continue };
        left = if found.1 { 0 } else { left - 1 };
        best = best.into_iter().chain([found]).max_by_key(|(points, ..)| points.q.degree());
        if let Some(best) = best.take_if(|_| left == 0) {
            return Ok(best);
        }
    }
    Err(small_prime(field, size))
}

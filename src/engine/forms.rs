//! Linear forms that may separate the solutions, the cheapest first.

use crate::context::Context;

/// A single variable keeps the multiplication matrix sparse and the output small.
const SINGLE_VARIABLES: usize = 2;
const RANDOM_FORMS: u32 = 30;

/// The first few of `variables` by themselves, then random forms with growing coefficients.
pub(super) fn separating_candidates(
    context: &Context,
    variables: Vec<usize>,
) -> impl Iterator<Item = Vec<i64>> + use<> {
    let (count, mut random) = (variables.len(), context.random("separating forms"));
    let unit = move |i| (0..count).map(|j| i64::from(i == j)).collect();
    let single = variables.into_iter().take(SINGLE_VARIABLES).map(unit);
    single.chain(
        (0..RANDOM_FORMS).map(move |round| (0..count).map(|_| random.within(8 << round)).collect()),
    )
}

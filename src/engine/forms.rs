//! Linear forms that may separate the solutions, the cheapest first.

use crate::context::Context;

/// A single variable keeps the multiplication matrix sparse and the output small.
const SINGLE_VARIABLES: usize = 2;
const RANDOM_FORMS: u32 = 30;

/// The first few of `variables` by themselves, then random forms with growing coefficients. Where
/// the solutions have ties in their coordinates, small forms are not worth a try.
pub(super) fn separating_candidates(
    context: &Context,
    variables: Vec<usize>,
    has_ties: bool,
) -> impl Iterator<Item = Vec<i64>> + use<> {
    let (count, mut random) = (variables.len(), context.random("separating forms"));
    let least = if has_ties { 1 << 10 } else { 8 };
    let unit = move |i| (0..count).map(|j| i64::from(i == j)).collect();
    let single = variables.into_iter().take(if has_ties { 0 } else { SINGLE_VARIABLES }).map(unit);
    single.chain(
        (0..RANDOM_FORMS)
            .map(move |round| (0..count).map(|_| random.within(least << round)).collect()),
    )
}

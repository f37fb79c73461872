//! Linear forms that may separate the solutions, the cheapest first.

use crate::context::{Context, Random};

/// A single variable keeps the multiplication matrix sparse and the output small.
const SINGLE_VARIABLES: usize = 2;
/// The coefficients of random forms double this many times.
const DOUBLINGS: u32 = 30;
/// Where a form is cheap to test, so many of each size are tried.
const TRIES_PER_SIZE: u32 = 3;

/// The first few of `variables` by themselves, then random forms with growing coefficients. Where
/// the solutions have ties in their coordinates, small forms are not worth a try.
pub(super) fn separating_candidates(
    context: &Context,
    variables: Vec<usize>,
    has_ties: bool,
) -> impl Iterator<Item = Vec<i64>> + use<> {
    let (count, mut random) = (variables.len(), context.random("separating forms"));
    let least = count.max(if has_ties { 1 << 10 } else { 8 }) as i64;
    let unit = move |i| (0..count).map(|j| i64::from(i == j)).collect();
    let single = variables.into_iter().take(if has_ties { 0 } else { SINGLE_VARIABLES }).map(unit);
    single.chain((0..DOUBLINGS).map(move |round| form(&mut random, count, least << round)))
}

/// Random forms whose coefficients grow slowly from the least possible. Small ones keep results short.
pub(crate) fn small_forms(context: &Context, n: usize) -> impl Iterator<Item = Vec<i64>> + use<> {
    let mut random = context.random("forms");
    (0..DOUBLINGS * TRIES_PER_SIZE)
        .map(move |attempt| form(&mut random, n, (n as i64) << (attempt / TRIES_PER_SIZE)))
}

/// A form that most likely separates this many points, unless their field is small.
pub(super) fn wide_form(context: &Context, n: usize, points: usize) -> Vec<i64> {
    form(&mut context.random("wide form"), n, (n + points * points) as i64)
}

/// Its coefficients differ in size, or it would confuse points that differ by a signed permutation.
fn form(random: &mut Random, n: usize, bound: i64) -> Vec<i64> {
    let mut form = Vec::<i64>::new();
    while form.len() < n {
        let next = random.within(bound);
        form.extend((next != 0 && form.iter().all(|c| c.abs() != next.abs())).then_some(next));
    }
    form
}

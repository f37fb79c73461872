//! Resolutions of points that no linear form over a small field separates, by sharing them out.

use rustc_hash::FxHashMap;

use super::projection::ImageMap;
use super::resolution::ModularResolution;
use crate::arith::PrimeField;
use crate::arith::poly::Poly;
use crate::context::Context;
use crate::error::Result;
use crate::modular::ModularPoints;
use crate::program::Program;

/// The forms that are compared in a round number this many over the points, within these bounds.
const FORM_BUDGET: usize = 4096;
const FORMS: [usize; 2] = [4, 128];
/// After this many rounds that place nothing, the points are taken to have no form.
const IDLE_ROUNDS: usize = 16;

/// The conjugates of one point.
pub(crate) struct Conjugates {
    /// With an irreducible q.
    pub points: ModularPoints,
    /// How many of them differ.
    pub count: usize,
}

/// Sets of conjugates that one form separates.
pub(crate) struct Batch {
    pub resolution: ModularResolution,
    /// The place of each set, with its factor of q.
    pub members: Vec<(usize, Poly)>,
}

/// The members of a batch, each with its own resolution.
type Members = Vec<(usize, ModularResolution)>;

/// Shares disjoint sets out among few batches. The forms are in the first `visible` coordinates.
///
/// `None` if no form separates the conjugates of some point. That takes a point whose degree has
/// more than p prime factors.
pub(crate) fn regroup(
    context: &Context,
    field: &PrimeField,
    sets: &[Conjugates],
    visible: usize,
) -> Result<Option<Vec<Batch>>> {
    let (mut left, mut all) = (Vec::from_iter(0..sets.len()), Vec::new());
    let (mut random, mut idle) = (context.random("regrouping"), 0);
    while !left.is_empty() && idle < IDLE_ROUNDS {
        let total: usize = left.iter().map(|&k| sets[k].count).sum();
        let (mut best, mut missed) = (Vec::new(), left.clone());
        for _ in 0..(FORM_BUDGET / total).clamp(FORMS[0], FORMS[1]) {
            context.check()?;
            let form = Vec::from_iter((0..visible).map(|_| field.random(&mut random) as i64));
            let (batches, others) = under_form(field, sets, &left, &form);
            if (others.len(), batches.len()) < (missed.len(), best.len()) {
                (best, missed) = (batches, others);
            }
            if missed.is_empty() && best.len() == 1 {
                break;
            }
        }
        idle += usize::from(best.is_empty());
        all.extend(best);
        left = missed;
    }
    let batch = |own: Members| {
        let members = own.iter().map(|(index, points)| (*index, points.q.clone())).collect();
        let resolution = ModularResolution::join(field, own.into_iter().map(|own| own.1).collect());
        Some(Batch { resolution: resolution?, members })
    };
    Ok(left.is_empty().then(|| all.into_iter().filter_map(batch).collect()))
}

/// The k-th set with a given q goes to batch k. Also gives the sets that the form does not separate.
fn under_form(
    field: &PrimeField,
    sets: &[Conjugates],
    chosen: &[usize],
    form: &[i64],
) -> (Vec<Members>, Vec<usize>) {
    let (mut batches, mut others) = (Vec::<Members>::new(), Vec::new());
    let mut uses: FxHashMap<Poly, usize> = FxHashMap::default();
    let (width, mut form) = (sets[chosen[0]].points.y.len(), form.to_vec());
    form.resize(width, 0);
    let mut projection = ImageMap { map: Program::identity(width), form, most: 0 };
    for &index in chosen {
        let Conjugates { points, count } = &sets[index];
        projection.most = *count;
        match projection.image(field, points).filter(|own| own.q.degree() == *count) {
            Some(resolution) => {
                let place = uses.entry(resolution.q.clone()).or_default();
                batches.resize_with(batches.len().max(*place + 1), Vec::new);
                batches[*place].push((index, resolution));
                *place += 1;
            }
            None => others.push(index),
        }
    }
    (batches, others)
}

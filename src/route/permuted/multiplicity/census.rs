//! Multiplicities from all the points modulo a prime.

use num_bigint::BigUint;

use super::MirrorOrbits;
use super::source::{FactorMultiplicities, ModularSource, Pieces};
use crate::arith::poly::{Coefficients, Poly};
use crate::arith::{PrimeField, Ring};
use crate::context::Context;
use crate::engine::{IdealSize, Method, Part, Query, Solved};
use crate::error::{Error, Result};
use crate::fibre::Fibres;
use crate::group::Group;
use crate::modular::{ModularPoints, rounds};
use crate::route::job::Job;
use crate::route::permuted::points::all_points;

/// Up to this many solutions with multiplicity, finding all modulo a prime takes seconds.
const MAX_POINTS: usize = 5000;
/// The products that a Gröbner basis may take to show that there are so few: a few seconds.
const MAX_WORK: f64 = 2e10;

/// Whether the degrees alone show that the census is quick.
pub(super) fn is_small(job: Job) -> bool {
    let f = job.system.equations();
    job.options.method != Method::Homotopy
        && f.bezout_number(&f.unit_weights()) <= MAX_POINTS.into()
}

/// Whether a count shows it.
pub(super) fn is_affordable(context: &Context, job: Job) -> Result<bool> {
    if job.options.method == Method::Homotopy {
        return Ok(false);
    }
    let f = job.system.equations();
    let weights = f.unit_weights();
    let query = Query { max_work: MAX_WORK, ..Query::new(f, &weights) };
    Ok(matches!(job.engine().count(context, query)?, Some(IdealSize::Finite(..=MAX_POINTS))))
}

/// All solutions of a job modulo a prime.
pub(super) struct PointCensus<'a> {
    group: &'a Group,
    fibres: Fibres,
    points: ModularSource<'a, Solved>,
}

impl<'a> PointCensus<'a> {
    pub fn new(context: &Context<'a>, job: Job<'a>) -> Result<Self> {
        let (context, fibres) = (*context, Fibres::new(context, job.group)?);
        let solve = move |field: &PrimeField| {
            all_points(&context, job, &Fibres::new(&context, job.group)?, *field).map(Some)
        };
        let points = ModularSource::new(&context, job, solve)?.expect("every prime has points");
        Ok(Self { group: job.group, fibres, points })
    }

    /// A multiplicity above 1 stays unknown where the engine finds regular solutions only.
    pub fn split(&self, context: &Context, orbits: MirrorOrbits) -> Result<Pieces> {
        let (Self { group, fibres, .. }, size) = (self, orbits.size);
        let has_size = |part: &&Part| fibres.stabilizer_order(&part.label) * size == group.order();
        let classify = |all: &Solved, points: &ModularPoints| {
            let (values, alike) =
                (points.map(orbits.to_catalogue)?, all.parts.iter().filter(has_size));
            let classes = by_multiplicity(context, group, alike, size, &values)?;
            let is_matched = |(q, known): &(Poly, Option<_>)| q.degree() == 0 || known.is_some();
            (all.dimension != Some(0) || classes.iter().all(is_matched)).then_some(classes)
        };
        let pieces = self.points.split(context, orbits.part, classify)?;
        pieces.ok_or_else(|| Error::gave_up("the orbits and the points do not match"))
    }
}

/// Splits values of the invariants by the part that holds their orbits, which have this size.
fn by_multiplicity<'a>(
    context: &Context,
    group: &Group,
    parts: impl Iterator<Item = &'a Part>,
    size: &BigUint,
    values: &ModularPoints,
) -> Option<FactorMultiplicities> {
    let (cover, mut random) = (values.ring.cover(), context.random("census"));
    let (field, mut rest, mut classes) = (cover.field(), values.q().clone(), Vec::new());
    // A small field may spread an orbit over several parts.
    let parts = Vec::from_iter(parts);
    let total: usize = parts.iter().map(|part| part.resolution.degree()).sum();
    for part in parts {
        let own = part.resolution.points(field)?.map(group.invariants())?;
        let orbits = own.q().degree().min(total / usize::try_from(size).ok()?);
        // Two orbits are the same if every linear form in the invariants agrees on them.
        let shared = (0..rounds(field, orbits as u64)).fold(rest.clone(), |shared, _| {
            let form = field.random_point(own.y.len(), &mut random);
            let known = own.minimal_polynomial(context, &form, orbits).constants();
            cover.gcd(&shared, &values.ring.horner(&known, &cover.combination(&form, &values.y)))
        });
        rest = cover.div(&rest, &shared);
        classes.push((shared, Some(part.multiplicity.into())));
    }
    classes.push((rest, None));
    Some(classes)
}

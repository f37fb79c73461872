//! Multiplicities that a route by orbits leaves open, from all the points modulo one prime.

use num_bigint::BigUint;

use super::points::all_points;
use crate::answer::Solution;
use crate::arith::poly::{Coefficients, Poly};
use crate::arith::{PrimeField, Ring};
use crate::context::Context;
use crate::engine::{Classes, Method, Part, Solved};
use crate::error::{Error, Result};
use crate::fibre::Fibres;
use crate::group::Group;
use crate::modular::{ModularPoints, rounds};
use crate::program::Program;
use crate::route::job::{Job, Offer};

/// Up to this Bézout number, solving a system modulo a prime is worth an exact multiplicity.
const MAX_BEZOUT: u32 = 5000;

/// All solutions of a job modulo one prime, found when they are first needed.
pub(super) struct PointCensus<'a> {
    job: Job<'a>,
    field: PrimeField,
    points: Option<Solved>,
}

impl<'a> PointCensus<'a> {
    pub fn new(context: &Context, job: Job<'a>) -> Self {
        Self { job, field: job.prime(&context.bound_to("census")), points: None }
    }

    /// Whether it is quick enough to tell multiplicities above 1 apart.
    pub fn is_affordable(&self) -> bool {
        let (f, method) = (self.job.system.equations(), self.job.options.method);
        method != Method::Homotopy && f.bezout_number(&f.unit_weights()) <= MAX_BEZOUT.into()
    }

    /// Splits a part whose orbits have this size by their multiplicity in the system. That is
    /// `None` where it is above 1 and the engine finds regular solutions only.
    pub fn split(
        &mut self,
        context: &Context,
        part: &Part,
        to_catalogue: &Program,
        size: &BigUint,
    ) -> Result<Vec<(Part, Option<BigUint>)>> {
        let (job, sample, fibres) = (self.job, self.field, Fibres::new(context, self.job.group)?);
        if self.points.is_none() {
            self.points = Some(all_points(context, job, &fibres, sample)?);
        }
        let has_size =
            |part: &&Part| fibres.stabilizer_order(&part.label) * size == job.group.order();
        let classify = |field: &PrimeField, points: &ModularPoints| {
            let own = (*field != sample)
                .then(|| all_points(context, job, &fibres, *field))
                .transpose()?;
            let all = own.as_ref().or(self.points.as_ref()).expect("the first prime is solved");
            let (values, alike) = (points.map(to_catalogue), all.parts.iter().filter(has_size));
            let classes = values.and_then(|y| by_multiplicity(context, job.group, alike, size, &y));
            let is_matched = |(q, label): &(Poly, Vec<usize>)| q.degree() == 0 || !label.is_empty();
            Ok(classes.filter(|classes| all.dimension != Some(0) || classes.iter().all(is_matched)))
        };
        let pieces = job.engine().split(context, &sample, part, classify)?;
        let pieces =
            pieces.ok_or_else(|| Error::gave_up("the orbits and the points do not match"))?;
        let with_multiplicity = |piece: Part| {
            let multiplicity = piece.label.first().map(|&m| m.into());
            (Part { label: part.label.clone(), ..piece }, multiplicity)
        };
        Ok(pieces.into_iter().map(with_multiplicity).collect())
    }
}

/// Splits values of the invariants by the part that holds their orbits, which have this size. The
/// label is that part's multiplicity, or empty if there is none.
fn by_multiplicity<'a>(
    context: &Context,
    group: &Group,
    parts: impl Iterator<Item = &'a Part>,
    size: &BigUint,
    values: &ModularPoints,
) -> Option<Classes> {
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
        classes.push((shared, vec![part.multiplicity]));
    }
    classes.push((rest, Vec::new()));
    Some(classes)
}

/// Ends the notes of a solution that was found by orbits.
pub(super) fn conclude(mut solution: Solution, how: String) -> Offer {
    solution.notes.push(how);
    if !solution.is_regular_only() && solution.counts.with_multiplicity.is_none() {
        let note =
            "Of some singular orbits on mirrors, the multiplicity is known only to be above 1.";
        solution.notes.push(note.to_owned());
    }
    Offer::Solved(solution.into())
}

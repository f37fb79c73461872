//! Orbits over a prime field, where there are no points to compare.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::SymmetricJob;
use crate::answer::{ExactPart, Orbit, Solution};
use crate::arith::poly::{Coefficients, Poly};
use crate::arith::{PrimeField, Ring};
use crate::context::Context;
use crate::engine::{ImageMap, Part, Query, Resolution, Solved, small_prime};
use crate::error::{Error, Result};
use crate::group::FiniteGroup;
use crate::modular::{ModularPoints, no_image};
use crate::program::Program;
use crate::route::rational::{FieldAction, field_points};

/// The random forms that are tried for each list of invariants.
const FORMS: usize = 4;

impl SymmetricJob<'_> {
    /// Takes the solution under S_n on tuples if that is the whole group, and else sorts the points.
    pub(super) fn modulo_prime(
        &self,
        context: &Context,
        by_tuples: Option<Solution>,
    ) -> Result<Solution> {
        let (job, order) = (self.job, self.group().order());
        if let Some(Solution { dimension, counts, parts, field_orbits, notes, .. }) =
            by_tuples.filter(|own| own.group.order() == order)
        {
            return Ok(Solution { counts, parts, field_orbits, notes, ..self.start(dimension) });
        } else if order > FiniteGroup::MAX_MODULAR_ORDER.into() {
            return Err(Error::limit(format!(
                "over a prime field, a group that is not one of reflections is limited to {} elements",
                FiniteGroup::MAX_MODULAR_ORDER
            )));
        }
        let field = &job.prime(context);
        let Solved { dimension, parts } =
            job.on_points(|query| job.engine().solve(context, Query { has_ties: true, ..query }))?;
        let mut solution =
            Solution { notes: vec![super::LAST_RESORT.into()], ..self.start(dimension) };
        let mut in_field = Vec::new();
        for Part { resolution, multiplicity, .. } in parts {
            let multiplicity = BigUint::from(multiplicity);
            if !solution.counts_in(Some(&multiplicity)) {
                continue;
            }
            in_field.extend(field_points(field, &resolution)?);
            let points = resolution.points(field).ok_or_else(|| no_image(field))?;
            for (stabilizer, factor) in self.by_stabilizer(context, field, &resolution, &points)? {
                let size = &order / stabilizer;
                let count = usize::try_from(&size).map_or(0, |size| factor.degree() / size);
                let part = self.values(context, field, &points.restrict(&factor), count)?;
                solution
                    .push(part, vec![Orbit::new(0, None, &size, Some(&multiplicity), 0); count]);
            }
        }
        let action = FieldAction::new(*field, self.group())?;
        Ok(Solution { field_orbits: Some(action.orbits(context, in_field)?), ..solution })
    }

    /// The factor of q for each order of a stabilizer. The form separates the points, so an element
    /// fixes those at which it keeps the form's value.
    fn by_stabilizer(
        &self,
        context: &Context,
        field: &PrimeField,
        resolution: &Resolution,
        points: &ModularPoints,
    ) -> Result<BTreeMap<usize, Poly>> {
        let (ring, group) = (points.ring.cover(), self.group());
        let lambda = field.numbers(resolution.lambda()).ok_or_else(|| no_image(field))?;
        let (form, mut classes) =
            (ring.combination(&lambda, &points.y), BTreeMap::from([(0, points.q().clone())]));
        for element in group.elements(FiniteGroup::MAX_MODULAR_ORDER).into_iter().flatten() {
            context.check()?;
            let moved = points
                .map(&group.substitution(&element).program())
                .ok_or_else(|| no_image(field))?;
            let fixed =
                ring.gcd(points.q(), &ring.sub(&ring.combination(&lambda, &moved.y), &form));
            if fixed.degree() == 0 {
                continue;
            }
            for (count, factor) in std::mem::take(&mut classes) {
                let common = ring.gcd(&factor, &fixed);
                for (count, factor) in [(count, ring.div(&factor, &common)), (count + 1, common)] {
                    if factor.degree() > 0 {
                        let known = classes.entry(count).or_insert_with(|| ring.one());
                        *known = ring.mul(known, &factor);
                    }
                }
            }
        }
        Ok(classes)
    }

    /// The exact part of these many orbits, with as many invariants as it takes to tell them apart.
    fn values(
        &self,
        context: &Context,
        field: &PrimeField,
        points: &ModularPoints,
        count: usize,
    ) -> Result<ExactPart> {
        let (n, mut random) = (self.group().variable_count(), context.random("forms"));
        let (mut map, mut best) = (Program::joined(n, &[]), 0);
        for candidate in [self.invariants.clone()].into_iter().chain(self.sums.further(context)) {
            context.check()?;
            let longer = Program::joined(n, &[map.clone(), candidate]);
            for _ in 0..FORMS {
                let form = field
                    .random_point(longer.output_count(), &mut random)
                    .iter()
                    .map(|&c| c as i64)
                    .collect();
                let projection = ImageMap { map: longer.clone(), form, most: count };
                let Some(values) = projection.image(field, points) else { continue };
                if values.q.degree() == count {
                    return ExactPart::new(context, longer, values.to_resolution(field), None);
                } else if values.q.degree() > best {
                    (map, best) = (longer.clone(), values.q.degree());
                }
            }
        }
        Err(small_prime(field, count).into())
    }
}

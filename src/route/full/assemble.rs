//! One exact resolution in the variables, from sets of points that are known modulo any prime.

use super::classical::ClassicalOrbits;
use super::orbits::ModularOrbits;
use crate::arith::poly::PolyRing;
use crate::arith::{PrimeField, Ring};
use crate::context::Context;
use crate::engine::symbolic::InnerMap;
use crate::engine::{Attempt, ModularResolution, Resolution, small_forms};
use crate::fibre::Cover;
use crate::modular::{Image, recover_batches};
use crate::route::job::Job;

/// The random forms that are tried. Only a small field ever needs a second.
const FORMS: usize = 8;

/// Some solutions of a system.
pub(crate) enum PointSet<'a> {
    Known(Resolution),
    /// The fibres of a map above points where they are full.
    Fibres(InnerMap, &'a Resolution),
    Orbits(ModularOrbits<'a>),
    Classical(ClassicalOrbits<'a>),
}

/// Disjoint sets that together hold `degree` solutions of the job.
pub(crate) struct Assembly<'a> {
    pub job: Job<'a>,
    pub sets: Vec<PointSet<'a>>,
    pub degree: usize,
}

impl Assembly<'_> {
    /// The union; `None` unless it is confirmed to be that many distinct solutions.
    pub fn resolve(&self, context: &Context) -> Attempt<Option<Resolution>> {
        if let [PointSet::Known(points)] = &self.sets[..] {
            return Ok((points.degree() == self.degree).then(|| points.clone()));
        }
        let (engine, field) = (self.job.engine(), self.job.prime(context));
        let Some(sample) = self.sample(context, &field)? else { return Ok(None) };
        if engine.field.is_some() {
            return Ok(Some(sample.to_resolution(&field)));
        }
        let forms = self.known().map(Resolution::integer_form).into_iter();
        let Some((sample, form)) = (forms.chain(small_forms(context, sample.v.len())))
            .filter(|form| sample.is_separated_by(&field, form))
            .find_map(|form| Some((sample.with_integer_form(&field, &form)?, form)))
        else {
            return Ok(None);
        };
        let image = |field: &PrimeField| -> Attempt<_> {
            let lambda: Vec<u64> = form.iter().map(|&c| field.integer(c)).collect();
            let points = self.image(context, field, &lambda)?;
            Ok(points.map(|points| Image { shape: Vec::new(), blocks: vec![points.flatten()] }))
        };
        let (stage, further) = ("merging the fibres", self.job.group.irrationals());
        let mut recovered =
            recover_batches(context, stage, engine.irrational, &further, |_, [field]| {
                Ok([image(field)?])
            })?;
        let exact = Resolution::from_block(&form, recovered.blocks.swap_remove(0));
        Ok((exact.reduce(&field) == Some(sample)).then_some(exact))
    }

    /// The first set that is known exactly. Its form is tried first.
    fn known(&self) -> Option<&Resolution> {
        self.sets.iter().find_map(|set| match set {
            PointSet::Known(points) => Some(points),
            _ => None,
        })
    }

    /// The union modulo one prime, checked in the equations.
    fn sample(&self, context: &Context, field: &PrimeField) -> Attempt<Option<ModularResolution>> {
        let (n, mut random) = (self.job.system.equations().input_count(), context.random("forms"));
        let known = self.known().and_then(|points| Some(points.reduce(field)?.lambda));
        let forms = known.into_iter().chain((0..FORMS).map(|_| field.random_point(n, &mut random)));
        for (attempt, lambda) in forms.enumerate() {
            let points = self.image(&context.fork(attempt), field, &lambda)?;
            if let Some(points) = points.filter(|p| PolyRing::new(*field).is_square_free(&p.q))
                && points.solutions_of(field, self.job.system.equations()).as_ref() == Some(&points)
            {
                return Ok(Some(points));
            }
        }
        Ok(None)
    }

    fn image(
        &self,
        context: &Context,
        field: &PrimeField,
        lambda: &[u64],
    ) -> Attempt<Option<ModularResolution>> {
        let mut pieces = Vec::new();
        for set in &self.sets {
            context.check()?;
            let piece = match set {
                PointSet::Known(points) => {
                    points.reduce(field).and_then(|points| points.with_form(field, lambda))
                }
                PointSet::Fibres(map, outer) => match outer.points(field) {
                    Some(outer) => Cover::new(context, &self.job.engine(), field, map)?
                        .points(context, &outer, lambda)?,
                    None => None,
                },
                PointSet::Orbits(orbits) => orbits.points(context, field, lambda)?,
                PointSet::Classical(orbits) => orbits.points(context, field, lambda)?,
            };
            let Some(piece) = piece else { return Ok(None) };
            pieces.push(piece);
        }
        Ok(ModularResolution::join(field, pieces).filter(|all| all.q.degree() == self.degree))
    }
}

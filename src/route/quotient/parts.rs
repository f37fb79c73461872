//! Exact parts with one root for each orbit: the values of invariants that tell the orbits apart.

use std::collections::BTreeMap;

use super::{Findings, PrimeCensus, Setback, Staged, SymmetricJob, digits};
use crate::answer::{Completeness, ExactPart, Exactness, Orbit, Solution};
use crate::arith::poly::PolyRing;
use crate::arith::{PrimeField, Ring, common_field};
use crate::context::Context;
use crate::engine::{ImageMap, Method, ModularResolution, Part, Query, Resolution};
use crate::error::{Error, Result};
use crate::fibre::Enclosed;
use crate::invariants::{Basis, rewrite_invariant};
use crate::modular::{Image, ModularPoints, recover};
use crate::numeric::{FloatForm, PointIndex};
use crate::parallel::par_map;
use crate::program::Program;
use crate::symmetry::is_fixed_by;

/// Up to this many orbits, the exact parts are found unasked.
const QUICK_ORBITS: usize = 64;

impl SymmetricJob<'_> {
    /// The solution, with its exact parts if they are wanted.
    pub(super) fn with_parts(&self, context: &Context, findings: Findings) -> Staged<Solution> {
        let Findings { dimension, completeness, mut tracked, census, merged, notes } = findings;
        let (mut merged, source) =
            merged.map_or((Vec::new(), None), |(orbits, own)| (orbits, Some(own)));
        let source = source.filter(|own| own.completeness.is_none());
        let mut solution = Solution { notes, completeness, ..self.start(dimension) };
        let is_quick = tracked.is_empty() && source.is_some()
            || census.regular().is_some() && tracked.len() <= QUICK_ORBITS;
        let is_wanted = match self.job.options.exactness {
            _ if self.job.is_numeric() || tracked.len() + merged.len() == 0 => false,
            Exactness::IfQuick => is_quick,
            exactness => exactness == Exactness::Always,
        };
        if !is_wanted {
            solution.push_certified(tracked.into_iter().chain(merged), None);
            return Ok(solution);
        }
        let carried = self.carried(context);
        // Where the subgroup has the same orbits, its parts will do.
        if let Some(own) = source
            .as_ref()
            .filter(|own| own.orbits.len() == merged.len() && tracked.len() + carried.len() == 0)
        {
            for (index, part) in own.parts.iter().enumerate() {
                let orbits = merged.iter().filter(|orbit| orbit.part == Some(index)).cloned();
                solution.push(ExactPart { to_catalogue: None, ..part.clone() }, orbits);
            }
            return Ok(solution);
        }
        let source = source.filter(|own| own.parts.iter().all(|part| part.to_catalogue.is_some()));
        if source.is_none() {
            tracked.append(&mut merged);
        }
        let projection =
            self.separate(context, &Vec::from_iter(tracked.iter().chain(&merged)), &carried)?;
        let mut resolutions =
            self.resolve_regular(context, &projection, &tracked, &census, &mut solution)?;
        resolutions.extend(
            source
                .map(|own| self.project(context, &projection, &own))
                .transpose()?
                .into_iter()
                .flatten(),
        );
        tracked.append(&mut merged);
        self.attach(context, &mut solution, (&projection, &carried), resolutions, tracked)?;
        Ok(solution)
    }

    /// The polynomials whose values are asked for, if they are invariant and need no other numbers.
    fn carried(&self, context: &Context) -> Vec<Program> {
        let own = self.job.system.irrational();
        let fits = |program: &&Program| {
            common_field(own.into_iter().chain(program.irrational())) == Ok(own)
                && program.degree() > 0
                && is_fixed_by(context, program, self.group())
        };
        self.job.options.carried.iter().filter(fits).cloned().collect()
    }

    /// The values on the regular orbits, from their digits or else from many primes.
    fn resolve_regular(
        &self,
        context: &Context,
        projection: &ImageMap,
        orbits: &[Orbit],
        census: &PrimeCensus,
        solution: &mut Solution,
    ) -> Result<Vec<Resolution>> {
        let (job, f) = (self.job, self.job.system.equations());
        let is_rational =
            job.system.irrational().is_none() && projection.map.irrational().is_none();
        let is_square = f.output_count() == f.input_count() && orbits.iter().all(Orbit::is_regular);
        let is_complete = solution.completeness < Some(Completeness::Open);
        if orbits.is_empty() {
            return Ok(Vec::new());
        } else if is_rational && is_square && job.options.method != Method::Groebner {
            let (form, mut by_size) = (FloatForm::new(f), BTreeMap::<_, Vec<&Orbit>>::new());
            orbits.iter().for_each(|orbit| by_size.entry(&orbit.size).or_default().push(orbit));
            let found = by_size.values().map(|own| {
                digits::resolve(context, &form, projection, own, is_complete).transpose()
            });
            match (found.collect::<Option<Result<Vec<_>>>>().transpose()?, census.regular_points())
            {
                (Some(found), Some((field, points)))
                    if agrees(field, projection, &found, &points) =>
                {
                    return Ok(found);
                }
                (Some(found), None) => {
                    let note = "The exact parts were recognised from the digits of the points, and agree with 38 \
                        more. They were not checked modulo a prime: --method groebner does that.";
                    solution.notes.push(note.into());
                    return Ok(found);
                }
                _ => {}
            }
        }
        let too_long = || {
            Error::limit(
                "the exact parts of these orbits would take too long: leave them out with --no-exact, or wait for them with --method groebner",
            )
        };
        if !is_complete || matches!(census, PrimeCensus::TooCostly) {
            return Err(too_long());
        }
        let solved = job.on_points(|query| {
            job.engine()
                .solve(context, Query { projection: Some(projection), has_ties: true, ..query })
        })?;
        let is_wanted =
            |part: &Part| part.multiplicity == 1 || !orbits.iter().all(Orbit::is_regular);
        Ok(solved.parts.into_iter().filter(is_wanted).map(|part| part.resolution).collect())
    }

    /// The values on the orbits of a solution under a reflection group, from its exact parts.
    fn project(
        &self,
        context: &Context,
        projection: &ImageMap,
        source: &Solution,
    ) -> Result<Vec<Resolution>> {
        let outer = match source.group.is_trivial() {
            true => projection.map.clone(),
            false => {
                rewrite_invariant(context, &projection.map, &source.group, Basis::Catalogue, None)?
                    .outer
            }
        };
        let on_part = |part: &ExactPart| {
            let map =
                part.to_catalogue.as_ref().map_or_else(|| outer.clone(), |own| outer.compose(own));
            ImageMap { map, ..projection.clone() }
        };
        let own = Vec::from_iter(source.parts.iter().map(on_part));
        let fields = source.parts.iter().map(|part| part.resolution.irrational());
        let irrational =
            common_field(fields.chain(own.iter().map(|own| own.map.irrational())).flatten())?;
        // An orbit may meet several parts, and belongs to the first.
        let image = |field: &PrimeField| {
            let (ring, mut blocks) = (PolyRing::new(*field), Vec::new());
            let mut covered = ring.one();
            for (part, projection) in source.parts.iter().zip(&own) {
                let values = projection.image(field, &part.resolution.points(field)?)?;
                let new = ring.div(&values.q, &ring.gcd(&values.q, &covered));
                if new.degree() > 0 {
                    blocks.push(values.restrict(field, &new)?.flatten());
                    covered = ring.mul(&covered, &new);
                }
            }
            Some(Image { shape: Vec::new(), blocks })
        };
        let blocks =
            recover(context, "joining the orbits", irrational, |field| Ok(image(field)))?.blocks;
        Ok(blocks
            .into_iter()
            .map(|block| Resolution::from_block(&projection.form, block))
            .collect())
    }

    /// Adds each resolution as a part, with the orbit of each of its roots.
    fn attach(
        &self,
        context: &Context,
        solution: &mut Solution,
        (projection, carried): (&ImageMap, &[Program]),
        resolutions: Vec<Resolution>,
        orbits: Vec<Orbit>,
    ) -> Staged<()> {
        let ring = self.action.ring;
        let labels = PointIndex::new(
            ring,
            par_map(&orbits, |orbit| ring.evaluate(&projection.map, &orbit.balls())),
        );
        let mut orbits = Vec::from_iter(orbits.into_iter().map(Some));
        let mismatch =
            || Setback::Failed(Error::gave_up("the exact parts do not match the orbits"));
        for resolution in resolutions {
            let mut part = ExactPart::new(context, projection.map.clone(), resolution, None)?;
            let enclosures = part.enclosures.as_ref().ok_or_else(mismatch)?;
            let places = par_map(0..enclosures.len(), |root| {
                labels.meeting(&enclosures.values(root, ring.bits()))
            });
            let orbit = |(root, places): (usize, &Vec<usize>)| match places[..] {
                [place] => Ok(Orbit { root, ..orbits[place].take().ok_or_else(mismatch)? }),
                [] => Err(mismatch()),
                _ => Err(Setback::Rough),
            };
            let own: Vec<Orbit> = places.iter().enumerate().map(orbit).collect::<Staged<_>>()?;
            part.carried = carried.to_vec();
            solution.push(part, own);
        }
        orbits.iter().all(Option::is_none).then_some(()).ok_or_else(mismatch)
    }
}

/// Whether exact values are those at some points modulo a prime.
fn agrees(
    field: &PrimeField,
    projection: &ImageMap,
    found: &[Resolution],
    points: &ModularPoints,
) -> bool {
    let reduced: Option<Vec<_>> = found.iter().map(|own| own.reduce(field)).collect();
    let joined = reduced.and_then(|all| ModularResolution::join(field, all));
    joined.is_some() && joined == projection.image(field, points)
}

//! The route by paths: count modulo a prime, and find one point of each orbit until that is met.

use num_bigint::BigUint;

use super::hunt::OrbitHunt;
use super::{Findings, PrimeCensus, Setback, Staged, SymmetricJob};
use crate::answer::{Completeness, Exactness, Solution, recognize_coordinates};
use crate::context::Context;
use crate::engine::{Effort, IdealSize, Method, Part, Query, Solved};
use crate::error::Result;
use crate::invariants::{Basis, Rewritten};
use crate::route::invariant::Reduction;
use crate::route::job::Job;
use crate::symmetry::fixing_frame;

/// Up to this many solutions, they are found modulo a prime: unasked, to check the exact parts, and
/// to tell which are singular. The time is cubic in their number.
const QUICK_CENSUS: usize = 512;
const EXACT_CENSUS: usize = 2000;
const NEEDED_CENSUS: usize = 6000;
/// Up to this Bézout number, a Gröbner basis is quick enough to be computed twice.
const QUICK_BASIS: u32 = 8192;
/// A last resort for k times this many solutions takes about as long as k³ paths in balls.
const POINTS_PER_LONG_PATH: usize = 100;

impl SymmetricJob<'_> {
    /// `None` if the system is not square, its solutions are infinitely many, or a regular one is lost.
    pub(super) fn by_paths(&self, context: &Context) -> Staged<Option<Findings>> {
        let (job, f) = (self.job, self.job.system.equations());
        if f.output_count() != f.input_count()
            || f.degrees().contains(&0)
            || job.options.method == Method::Homotopy
        {
            return Ok(None);
        }
        let (bound, mut hunt) =
            (f.bezout_number(&f.unit_weights()), OrbitHunt::new(context, *self)?);
        if hunt.is_dense() {
            hunt.pursue(context, &bound, false)?;
        }
        let mut census = PrimeCensus::Unknown;
        let size = match hunt.points == bound {
            true => None,
            false => self.count(context, &mut census, &bound)?,
        };
        let mut singular = 0;
        let completeness = match size {
            None if hunt.points == bound => Completeness::Attained,
            Some(IdealSize::Infinite(_)) if !job.is_numeric() => return Ok(None),
            Some(IdealSize::Finite(total)) => {
                match self.meet(context, &mut hunt, &mut census, total)? {
                    Some(missing) if missing > 0 && job.is_numeric() => Completeness::Regular,
                    Some(missing) => {
                        singular = missing;
                        Completeness::Counted
                    }
                    None if job.is_numeric() || total > NEEDED_CENSUS => Completeness::Open,
                    None => return Ok(None),
                }
            }
            _ => {
                hunt.exhaust(context, &bound)?;
                match size {
                    Some(IdealSize::Infinite(dimension)) => Completeness::Infinite(dimension),
                    _ if hunt.points == bound => Completeness::Attained,
                    _ => Completeness::Open,
                }
            }
        };
        let is_empty = hunt.points == BigUint::ZERO && singular == 0;
        let dimension =
            (completeness <= Completeness::Counted).then_some(if is_empty { -1 } else { 0 });
        if matches!(census, PrimeCensus::Unknown)
            && hunt.points <= self.census_wanted().into()
            && !is_empty
        {
            census = self
                .census(context, self.census_wanted())?
                .map_or(census, |own| PrimeCensus::Taken(own.parts));
        }
        let mut notes = Vec::from_iter(matches!(census, PrimeCensus::TooCostly).then(|| {
            "A count modulo a prime would be slow, and was left out: --method groebner waits for it.".to_owned()
        }));
        let mut merged = None;
        if singular > 0 && !job.options.regular_only {
            let points = self.singular_points(context, singular)?;
            merged = Some((self.merge(&points).ok_or(Setback::Rough)?, points));
            notes.push(
                "The singular solutions were found one by one, and then sorted into orbits.".into(),
            );
        }
        let (completeness, tracked) = (Some(completeness), hunt.orbits());
        Ok(Some(Findings { dimension, completeness, tracked, census, merged, notes }))
    }

    /// What the engine may spend on the system as it stands.
    pub(super) fn effort(&self) -> Effort {
        if self.job.options.method == Method::Groebner { Effort::ANY } else { Effort::MODEST }
    }

    /// Searches for the regular solutions among these many. Gives the number of the others, with
    /// multiplicity, or `None` if a regular one may be missing.
    fn meet(
        &self,
        context: &Context,
        hunt: &mut OrbitHunt,
        census: &mut PrimeCensus,
        total: usize,
    ) -> Result<Option<usize>> {
        for is_patient in [false, true] {
            if matches!(census, PrimeCensus::Unknown) && (!is_patient || total > QUICK_CENSUS) {
                hunt.pursue(context, &total.into(), is_patient)?;
            }
        }
        if hunt.points != total.into()
            && matches!(census, PrimeCensus::Unknown)
            && total <= NEEDED_CENSUS
        {
            *census = self
                .census(context, total)?
                .map_or(PrimeCensus::Unknown, |own| PrimeCensus::Taken(own.parts));
        }
        let regular = match census {
            PrimeCensus::Taken(parts) => parts
                .iter()
                .filter(|part| part.multiplicity == 1)
                .map(Part::with_multiplicity)
                .sum(),
            _ => total,
        };
        let long_paths = if self.job.is_numeric() {
            usize::MAX
        } else {
            (regular.min(NEEDED_CENSUS) / POINTS_PER_LONG_PATH).pow(3).min(64)
        };
        hunt.pursue(context, &regular.into(), false)?;
        hunt.insist(context, &regular.into(), long_paths)?;
        Ok((hunt.points == regular.into()).then(|| total - regular))
    }

    /// The most solutions for which a census is taken to check the exact parts.
    fn census_wanted(&self) -> usize {
        match self.job.options.exactness {
            _ if self.job.is_numeric() => 0,
            Exactness::Always => EXACT_CENSUS,
            Exactness::IfQuick => QUICK_CENSUS,
            Exactness::Never => 0,
        }
    }

    /// The solutions modulo a prime, if they are at most this many.
    fn census(&self, context: &Context, solutions: usize) -> Result<Option<Solved>> {
        let effort = Effort { solutions, ..self.effort() };
        self.job.on_points(|query| {
            let query = Query { has_ties: true, needs_finite: true, effort, ..query };
            self.job.engine().solve_modulo_prime(context, query, "census")
        })
    }

    /// `None` if it would cost too much. Takes the census at once where that is wanted.
    fn count(
        &self,
        context: &Context,
        census: &mut PrimeCensus,
        bound: &BigUint,
    ) -> Result<Option<IdealSize>> {
        let (job, effort, most) = (self.job, self.effort(), self.census_wanted());
        if most > 0 && *bound <= QUICK_BASIS.into() {
            match self.census(context, most)? {
                Some(Solved { dimension: Some(dimension @ 1..), .. }) => {
                    return Ok(Some(IdealSize::Infinite(dimension)));
                }
                Some(Solved { dimension: Some(_), parts }) => {
                    let total = parts.iter().map(Part::with_multiplicity).sum();
                    *census = PrimeCensus::Taken(parts);
                    return Ok(Some(IdealSize::Finite(total)));
                }
                _ => {}
            }
        }
        let order = usize::try_from(self.reflections.order()).ok();
        let order = order.filter(|&order| order > 1 && job.system.excluded().output_count() == 0);
        let survey =
            order.map(|_| fixing_frame(context, job.system, self.reflections)).transpose()?;
        let size = match order.zip(survey.and_then(|survey| survey.ok())) {
            // The polynomials are a free module over the invariants of the reflections.
            Some((order, survey)) => {
                let Rewritten { outer, weights, .. } = survey.rewrite(context, Basis::Natural)?;
                job.engine()
                    .count(context, Query { effort, ..Query::new(&outer, &weights) })?
                    .and_then(|size| match size {
                        IdealSize::Finite(count) => count.checked_mul(order).map(IdealSize::Finite),
                        infinite => Some(infinite),
                    })
            }
            None => job.on_points(|query| {
                job.engine().count(context, Query { has_ties: true, effort, ..query })
            })?,
        };
        if size.is_none() && job.options.method != Method::Groebner {
            *census = PrimeCensus::TooCostly;
        }
        Ok(size)
    }

    /// The singular solutions, each as an orbit of its own. With multiplicity they are this many.
    fn singular_points(&self, context: &Context, count: usize) -> Result<Solution> {
        let (options, f) = (self.job.options.clone().real_only(false), self.job.system.equations());
        let job = Job { options: &options, ..self.job };
        let parts = job.on_points(|query| {
            job.other_parts(context, Query { has_ties: true, ..query }, &|_| true, Some(count))
        })?;
        let plain =
            Reduction::new(context, job, Rewritten::in_catalogue(job.group, f.clone()), &[])?;
        let mut solution = job.start(Some(0));
        parts.into_iter().try_for_each(|part| plain.add(context, &mut solution, part))?;
        recognize_coordinates(context, f, &mut solution).map(|()| solution)
    }
}

//! The route by paths: count modulo a prime, and find one point of each orbit until that is met.

use num_bigint::BigUint;

use super::census::{PrimeCensus, SINGULAR_CENSUS};
use super::hunt::OrbitHunt;
use super::{Findings, Setback, Staged, SymmetricJob};
use crate::answer::{Completeness, Solution, recognize_coordinates};
use crate::context::Context;
use crate::engine::{IdealSize, Isolated, Method, Part, Query, Tally};
use crate::error::Result;
use crate::invariants::Rewritten;
use crate::route::invariant::Reduction;
use crate::route::job::Job;

/// Up to this Bézout number a count is quick, and so comes before the search.
const QUICK_COUNT: u32 = 1 << 14;
/// Up to this many solutions, a census costs less than a patient search.
const QUICK_CENSUS: usize = 512;
/// The last resort for k times this many solutions takes about as long as k³ paths in balls.
const POINTS_PER_LONG_PATH: usize = 100;
const MAX_LONG_PATHS: usize = 64;

impl SymmetricJob<'_> {
    /// `None` if the system is not square, or a solution that is wanted is lost.
    pub(super) fn by_paths(&self, context: &Context) -> Staged<Option<Findings>> {
        let (job, f) = (self.job, self.job.system.equations());
        let is_square = f.output_count() == f.input_count() && !f.degrees().contains(&0);
        if !is_square || job.options.method == Method::Homotopy {
            return Ok(None);
        }
        let (bound, mut hunt) =
            (f.bezout_number(&f.unit_weights()), OrbitHunt::new(context, *self)?);
        if hunt.is_dense() || bound > QUICK_COUNT.into() {
            hunt.pursue(context, &bound, false)?;
        }
        let is_attained = hunt.points == bound;
        let mut census = match is_attained && bound > self.census_wanted().into() {
            true => PrimeCensus::Skipped,
            false => self.census(context, self.census_wanted(), &hunt.points)?,
        };
        let infinite = match census.size() {
            Some(IdealSize::Infinite(dimension)) => Some(dimension),
            _ => None,
        };
        if infinite.is_some() && !job.is_numeric() {
            if job.options.isolated == Isolated::None {
                return Ok(None);
            }
            census = self.census_of_isolated(context, census)?;
        }
        let mut singular = 0;
        let completeness = match census.size() {
            _ if is_attained => Completeness::Attained,
            Some(IdealSize::Finite(total)) => {
                match self.meet(context, &mut hunt, &mut census, total)? {
                    Some(1..) if job.is_numeric() => Completeness::Regular,
                    Some(others) => {
                        singular = others;
                        Completeness::Counted
                    }
                    None if job.is_numeric() || total > SINGULAR_CENSUS => Completeness::Open,
                    None => return Ok(None),
                }
            }
            Some(IdealSize::Infinite(_))
                if !job.is_numeric()
                    && (job.options.isolated == Isolated::All
                        || !job.takes_paths(f, usize::MAX)) =>
            {
                return Ok(None);
            }
            size => {
                hunt.exhaust(context, &bound)?;
                match size {
                    Some(IdealSize::Infinite(dimension)) => Completeness::Infinite(dimension),
                    _ if hunt.points == bound => Completeness::Attained,
                    _ => Completeness::Open,
                }
            }
        };
        let is_empty = hunt.points == BigUint::ZERO && singular == 0;
        let finite = (completeness <= Completeness::Counted).then_some(-isize::from(is_empty));
        let dimension = infinite.filter(|_| !job.is_numeric()).or(finite);
        let mut findings = Findings {
            dimension,
            completeness: Some(completeness),
            tracked: hunt.orbits(),
            ..Findings::default()
        };
        if completeness < Completeness::Open {
            self.recognize_rationals(&census, &mut findings.tracked);
        } else if matches!(census, PrimeCensus::TooCostly) {
            let note = "A count modulo a prime would be slow, and was left out: --method groebner waits for it.";
            findings.notes.push(note.into());
        }
        if singular > 0 && !self.start(dimension).is_regular_only() {
            let points = self.singular_points(context, singular)?;
            findings.merged = Some((self.merge(&points).ok_or(Setback::Rough)?, points));
            findings.notes.push(
                "The singular solutions were found one by one, and then sorted into orbits.".into(),
            );
        }
        Ok(Some(Findings { census, ..findings }))
    }

    /// A census of an infinite set becomes one of its isolated solutions, unless those pass a limit.
    fn census_of_isolated(&self, context: &Context, known: PrimeCensus) -> Result<PrimeCensus> {
        let found =
            known.regular().is_none().then(|| self.census_of_points(context, SINGULAR_CENSUS));
        let mut census =
            found.transpose()?.filter(|found| found.regular().is_some()).unwrap_or(known);
        if let PrimeCensus::Taken(Tally { size, parts: Some(parts), .. }) = &mut census {
            *size = IdealSize::Finite(parts.iter().map(Part::with_multiplicity).sum());
        }
        Ok(census)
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
        if census.regular().is_none() {
            hunt.pursue(context, &total.into(), false)?;
            if total > QUICK_CENSUS {
                hunt.pursue(context, &total.into(), true)?;
            }
            if hunt.points != total.into() && total <= SINGULAR_CENSUS {
                *census = self.census_of_points(context, total)?;
            }
        }
        let regular = census.regular().unwrap_or(total);
        let long_paths = match self.job.is_numeric() {
            true => usize::MAX,
            false => (regular / POINTS_PER_LONG_PATH).saturating_pow(3).min(MAX_LONG_PATHS),
        };
        hunt.pursue(context, &regular.into(), false)?;
        hunt.insist(context, &regular.into(), long_paths)?;
        Ok(total.checked_sub(regular).filter(|_| hunt.points == regular.into()))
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

//! Homogeneous systems in projective space: one affine solve in each chart that is needed.

mod charts;
mod homogeneous;
mod merge;

use num_traits::Zero;

use charts::{InvariantChart, has_dimension_at_most};
pub(crate) use homogeneous::is_homogeneous;

use super::choose::{Symmetries, find_symmetries};
use super::job::Job;
use super::request::Request;
use crate::answer::{
    Completeness, Counts, Decomposition, Exactness, Orbit, Solution, Value, suggested_rational,
};
use crate::arith::{Number, Numbers};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::numeric::ball::{Ball, Balls, is_accurate};
use crate::program::Program;
use crate::symmetry::{check_preserved, preserving_frame};

/// The digits beyond those asked for, at first and at most.
const SPARE_DIGITS: [usize; 2] = [24, 10_000];

pub(super) fn solve(context: &Context, request: Request) -> Result<Solution> {
    homogeneous::check(context, request)?;
    let Request { system, options, .. } = request;
    let mut found = match request.group {
        Some(group) => Symmetries::given(group.clone()),
        None => find_symmetries(context, system)?,
    };
    if let Some(finite) = &found.finite {
        check_preserved(context, system, finite)?;
        if let Some(reflections) = finite.as_reflection_group() {
            (found.reflections, found.finite) = (reflections, None);
        }
    }
    let job =
        Job { system, group: &preserving_frame(context, system, &found.reflections)?, options };
    let (charts, mut spare) = (charts::charts(context, job)?, SPARE_DIGITS[0]);
    while spare <= SPARE_DIGITS[1] {
        let mut solution = Solution { finite: found.finite.clone(), ..job.start(Some(-1)) };
        if (Atlas { job, request, digits: options.digits + spare })
            .fill(context, &charts, &mut solution)?
            .is_some()
        {
            return Ok(found.credited(solution));
        }
        spare *= 4;
    }
    Err(Error::gave_up(format!("{} digits did not tell the points apart", SPARE_DIGITS[1])))
}

/// Takes the components of the cone to projective space.
pub(super) fn descend_components(solution: &mut Solution) -> Result<()> {
    for component in solution.components.iter_mut().flatten() {
        component.dimension -= 1;
        component.point.point = Value::normalized(&component.point.point)
            .ok_or_else(|| Error::gave_up("a point of a component is too near the origin"))?;
    }
    Ok(())
}

/// The solves in the charts. Its methods give `None` if these digits are too few.
#[derive(Clone, Copy)]
struct Atlas<'a> {
    /// With the trivial group, if the points are sorted under a finite one.
    job: Job<'a>,
    request: Request<'a>,
    digits: usize,
}

impl Atlas<'_> {
    fn fill(
        self,
        context: &Context,
        charts: &[InvariantChart],
        solution: &mut Solution,
    ) -> Result<Option<()>> {
        let (Job { system, group, options }, mut used) = (self.job, Vec::<&InvariantChart>::new());
        let (f, ring) =
            (system.equations(), Balls::new(options.clone().digits(self.digits).bits() + 64));
        let mut orbits = Vec::new();
        for chart in charts {
            let beyond =
                used.iter().map(|own| own.equation(group, 0)).chain([chart.equation(group, 1)]);
            if !used.is_empty()
                && has_dimension_at_most(context, self.job, &Vec::from_iter(beyond), -1)?
            {
                continue;
            }
            let affine = self.solve_in(context, chart, !used.is_empty())?;
            // No hypersurfaces meet in more points than Bézout's number, so none lies beyond the chart.
            let is_all = f.output_count() + 1 == f.input_count()
                && !f.degrees().contains(&0)
                && affine.counts.with_multiplicity
                    == Some(f.bezout_number(&f.unit_weights()) * chart.degree);
            let new = absorb(context, solution, affine, &used)?;
            let Some(joined) = merge::by_roots_of_unity(ring, group, chart, new) else {
                return Ok(None);
            };
            orbits.extend(joined);
            used.push(chart);
            if is_all {
                break;
            }
            solution.completeness = solution.completeness.map(|own| own.max(Completeness::Counted));
        }
        orbits.retain(|orbit| solution.counts_in(orbit.multiplicity()));
        let orbits = match &solution.finite {
            Some(finite) => merge::by_generators(ring, finite, orbits),
            None => Some(orbits),
        };
        Ok(orbits.and_then(|orbits| self.list(solution, orbits)))
    }

    /// A later chart needs its exact parts, to tell which of its points are new.
    fn solve_in(
        self,
        context: &Context,
        chart: &InvariantChart,
        is_later: bool,
    ) -> Result<Solution> {
        let Job { system, group, options } = self.job;
        let exactness = if is_later { Exactness::Always } else { options.exactness };
        let options = &options
            .clone()
            .digits(self.digits)
            .real_only(false)
            .projective(false)
            .exactness(exactness)
            .decomposition(Decomposition::Never);
        let system = &system.augmented(&chart.equation(group, 1));
        Request { system, group: Some(group), options, ..self.request }.solve_within_limits(context)
    }

    /// Counts the orbits, and lists those that are wanted, each with a last nonzero coordinate of 1.
    fn list(self, solution: &mut Solution, orbits: Vec<Orbit>) -> Option<()> {
        let Job { system, options, .. } = self.job;
        solution.counts = Counts::empty(solution.dimension.is_some_and(|d| d <= 0), true);
        for mut orbit in orbits {
            solution.counts.add_partly_real(
                &orbit.size,
                orbit.multiplicity(),
                &orbit.real_points(),
            );
            if orbit.is_real || !options.real_only {
                orbit.point = Value::normalized(&orbit.point)?;
                is_accurate(&orbit.balls(), options.bits()).then_some(())?;
                recognize(system.equations(), &mut orbit);
                solution.orbits.push(orbit);
            }
        }
        solution.orbits.sort_by_key(|orbit| !orbit.is_real);
        solution.keep_wanted_parts();
        Some(())
    }
}

/// Takes over what a chart's solution says, and gives its orbits that no earlier chart holds.
fn absorb(
    context: &Context,
    solution: &mut Solution,
    affine: Solution,
    earlier: &[&InvariantChart],
) -> Result<Vec<Orbit>> {
    let Solution { dimension, completeness, options, notes, parts, mut orbits, .. } = affine;
    solution.dimension = solution.dimension.zip(dimension).map(|(known, own)| known.max(own));
    solution.completeness = solution.completeness.max(completeness);
    if dimension > Some(0) {
        solution.options.isolated = solution.options.isolated.min(options.isolated);
    }
    solution
        .notes
        .extend(Vec::from_iter(notes.into_iter().filter(|note| !solution.notes.contains(note))));
    let mut new = Vec::from_iter(orbits.extract_if(.., |orbit| orbit.part.is_none()));
    let unknown =
        || Error::limit("the points outside the first chart need exact parts, which pass a limit");
    if !earlier.is_empty() && !new.is_empty() {
        return Err(unknown());
    }
    for (index, part) in parts.into_iter().enumerate() {
        let mut own = Vec::from_iter(orbits.extract_if(.., |orbit| orbit.part == Some(index)));
        for chart in earlier {
            let zeros = part
                .values_of(context, &chart.in_invariants)
                .ok_or_else(unknown)?
                .points_with(&0.into())?;
            own.retain(|orbit| zeros.contains(&orbit.root));
        }
        if !own.is_empty() {
            new.extend(
                own.into_iter().map(|orbit| Orbit { part: Some(solution.parts.len()), ..orbit }),
            );
            solution.parts.push(part);
        }
    }
    Ok(new)
}

/// Makes a regular point exact if it is rational. Its chart may have hidden that behind a root.
fn recognize(equations: &Program, orbit: &mut Orbit) {
    let Some(point) =
        orbit.point.iter().map(|x| suggested_rational(&x.ball)).collect::<Option<Vec<Number>>>()
    else {
        return;
    };
    let solves =
        equations.run(&Numbers, &point).is_some_and(|values| values.iter().all(Number::is_zero));
    let last = point.iter().rposition(|c| !c.is_zero());
    // In the chart of that coordinate, the equations are injective on balls that hold both points.
    let n = point.len();
    let columns = (0..equations.output_count() * n).filter(|entry| Some(entry % n) != last);
    let (ring, digits) = (Balls::new(256), orbit.point[0].digits);
    let hull: Vec<Ball> =
        orbit.point.iter().zip(&point).map(|(x, c)| x.ball.hull(&ring.embed(c))).collect();
    if solves && n > 1 && ring.has_full_rank(&equations.jacobian().select(columns), n - 1, &hull) {
        orbit.point = point.into_iter().map(|c| Value::exactly(c, digits)).collect();
    }
}

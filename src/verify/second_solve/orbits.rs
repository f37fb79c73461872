//! Compares each listed orbit with one of the second solve.

use std::f64::consts::TAU;

use super::multiples::Multiples;
use crate::answer::{Orbit, Protractor, Solution, Spot, Value};
use crate::group::PointAction;
use crate::invariants::MonomialSums;
use crate::numeric::PointIndex;
use crate::numeric::ball::{Ball, overlap};
use crate::parallel::{par_map, try_par_map};
use crate::program::{Formulas, Program};
use crate::system::{Condition, Coordinate};
use crate::verify::case::Case;
use crate::verify::findings::{Outcome, Status, Topic, refute};
use crate::verify::values::is_near;
use crate::verify::written::{Fit, Written};
use crate::verify::{all_points, finite, stabilizers};

/// `formulas` are those of the values of `truth`. If that `is_open`, it may lack an orbit.
pub(super) fn check(
    case: &Case,
    truth: &Solution,
    formulas: &[Formulas],
    written: &[Written],
    is_open: bool,
) -> Outcome {
    let protractor = Protractor::new(truth.options.digits);
    let action = case.finite.as_ref().map(|group| truth.action(group));
    let sums = case
        .finite
        .as_ref()
        .map(|group| MonomialSums::new(group).independent(case.context))
        .transpose()?;
    let invariants = sums.as_ref().unwrap_or_else(|| case.group.invariants());
    let label =
        |orbit: &Orbit| protractor.ring.evaluate(invariants, &Value::balls(orbit.in_coordinates()));
    let multiples = truth.is_projective().then(|| Multiples::new(truth, protractor.ring));
    let is_open = is_open || multiples.as_ref().is_some_and(|own| !own.has_all);
    let labels = PointIndex::new(protractor.ring, par_map(&truth.orbits, label));
    let comparison = Comparison {
        case,
        truth,
        formulas,
        conditions: case.system.conditions(),
        protractor,
        action,
        invariants,
        labels,
        multiples,
    };
    let found = try_par_map(written, |orbit| comparison.find(orbit))?;
    let mut holders = vec![None; truth.orbits.len()];
    for (orbit, found) in written.iter().zip(found) {
        case.context.check()?;
        let number = orbit.number;
        let Some(counterpart) = found.iter().find(|found| holders[found.index].is_none()) else {
            match found.first().and_then(|found| holders[found.index]) {
                Some(earlier) => refute!("Orbit {number} repeats orbit {earlier}."),
                None if is_open => case.leave(
                    Topic::Enclosures,
                    "Some points fit the equations, but were not found again.",
                ),
                None if case.system.has_inequalities() => {
                    refute!("Orbit {number} has no feasible solution within its radius.")
                }
                None => refute!("Orbit {number} has no solution within its radius."),
            }
            continue;
        };
        holders[counterpart.index] = Some(number);
        match found.len() {
            1 => comparison.confirm(orbit, counterpart)?,
            _ => case.leave(
                Topic::Distinct,
                "Some points have too few digits to differ, and their claims were not checked.",
            ),
        }
    }
    Ok(())
}

struct Comparison<'a> {
    case: &'a Case<'a>,
    truth: &'a Solution,
    formulas: &'a [Formulas],
    conditions: Vec<Condition>,
    protractor: Protractor,
    /// That of a group that is not one of reflections.
    action: Option<PointAction>,
    invariants: &'a Program,
    /// Their values on the true orbits.
    labels: PointIndex,
    multiples: Option<Multiples>,
}

/// A true orbit, at the point that a written one may stand for.
struct Counterpart {
    index: usize,
    coordinates: Vec<Ball>,
    variables: Vec<Spot>,
    fit: Fit,
}

impl Comparison<'_> {
    fn find(&self, written: &Written) -> Outcome<Vec<Counterpart>> {
        let Self { case, protractor, .. } = self;
        let (ring, kinds) = (&protractor.ring, case.system.coordinates());
        case.context.check()?;
        let discs = Vec::from_iter(
            written.discs.iter().map(|disc| Spot::from(Value::approximate(disc.clone(), 1))),
        );
        let residuals = protractor.evaluate(&case.system.stated().equations, |i| &discs[i]);
        if !residuals.iter().flatten().all(Ball::contains_zero) {
            refute!("Orbit {} has no solution within its radius.", written.number);
        }
        let target =
            kinds.iter().zip(&written.discs).map(|(&kind, disc)| protractor.coordinate(kind, disc));
        let Some(target) = target.collect::<Option<Vec<Ball>>>() else { return Ok(Vec::new()) };
        if let Some(multiples) = &self.multiples {
            let counterpart = |(index, coordinates): (usize, Vec<Ball>)| {
                let variables = coordinates
                    .iter()
                    .map(|x| Spot::from(Value::approximate(x.clone(), 1)))
                    .collect();
                let fit = written.fit(&coordinates);
                (fit != Fit::Outside).then_some(Counterpart { index, coordinates, variables, fit })
            };
            return Ok(multiples.near(&target).into_iter().filter_map(counterpart).collect());
        }
        let counterpart = |index: usize| {
            let orbit = &self.truth.orbits[index];
            let own = Value::balls(orbit.in_coordinates());
            let coordinates = match self.action.as_ref().zip(orbit.stabilizer.subgroup()) {
                _ if overlap(&own, &target) => own,
                Some((action, stabilizer)) => finite::nearest(action, stabilizer, &own, &target)?,
                None => case.group.nearest(ring, &own, &target),
            };
            let is_real = orbit.is_real && Coordinate::may_be_real(kinds, &coordinates);
            let variable =
                |i: usize| self.variable(kinds[i], &coordinates[i], is_real, &written.discs[i]);
            let variables: Vec<Spot> = (0..kinds.len()).map(variable).collect::<Option<_>>()?;
            let fit = written.fit(&balls(&variables));
            (fit != Fit::Outside).then_some(Counterpart { index, coordinates, variables, fit })
        };
        let label = ring.evaluate(self.invariants, &target);
        let most = if self.action.is_some() { usize::MAX } else { 2 };
        Ok(self.labels.all_meeting(&label).take(most).filter_map(counterpart).take(2).collect())
    }

    /// Of the values of a variable with this coordinate, the nearest to a disc.
    fn variable(
        &self,
        kind: Coordinate,
        coordinate: &Ball,
        is_real: bool,
        disc: &Ball,
    ) -> Option<Spot> {
        let protractor = &self.protractor;
        let own = protractor.spot(kind, &Value::approximate(coordinate.clone(), 1), is_real)?;
        let distance = |spot: &Spot| disc.difference(&spot.value.ball);
        let turns = |spot: &Spot| {
            if kind.is_angle() {
                (distance(spot).to_complex64().re / TAU).round() as i32
            } else {
                0
            }
        };
        let both = protractor.mirrored(kind, &own).into_iter().chain([own]);
        let both = both.map(|spot| protractor.turned(&spot, turns(&spot).into()));
        both.reduce(|a, b| if distance(&a).upper() < distance(&b).upper() { a } else { b })
    }

    fn confirm(&self, written: &Written, found: &Counterpart) -> Outcome {
        let (case, saved, orbit) = (self.case, written.saved, &self.truth.orbits[found.index]);
        let stabilizer = match &self.action {
            Some(action) => finite::stabilizer(case, action, written, &found.coordinates),
            None => stabilizers::generated(
                case,
                written,
                &found.coordinates,
                orbit.stabilizer.reflections(),
            ),
        }?;
        let real_points = saved
            .real_points
            .as_ref()
            .map_or_else(|| &saved.size.0 * u8::from(saved.real), |count| count.0.clone());
        let claims = [
            ("size", saved.size.0 == orbit.size),
            (
                "stabilizer",
                stabilizer.to_string() == saved.stabilizer
                    && stabilizer.order() == orbit.stabilizer.order()
                    && (self.action.is_some() || orbit.stabilizer.to_string() == saved.stabilizer),
            ),
            (
                "multiplicity",
                match (&saved.multiplicity, &orbit.multiplicity) {
                    (Some(claimed), Some(own)) => claimed.0 == *own,
                    (claimed, _) => {
                        !orbit.is_regular()
                            && claimed.as_ref().is_none_or(|claimed| claimed.0 > 1u32.into())
                    }
                },
            ),
            (
                "count of scalars",
                saved.scalars.as_ref().is_none_or(|count| count.0 == orbit.scalars.into()),
            ),
            ("real flag", saved.real == orbit.is_real),
            ("count of real points", real_points == orbit.real_points()),
            (
                "nature",
                saved.nature.is_none()
                    || saved.nature == orbit.nature.map(|nature| nature.to_string()),
            ),
        ];
        if let Some((claim, _)) = claims.iter().find(|claim| !claim.1) {
            refute!("Orbit {} has a false {claim}.", written.number);
        }
        let topics = [Topic::Distinct, Topic::Stabilizers, Topic::Multiplicities, Topic::Reality];
        for topic in topics.into_iter().chain(saved.nature.as_ref().map(|_| Topic::Natures)) {
            case.confirm(topic, Status::Probable);
        }
        if saved.multiplicity.is_some() && orbit.multiplicity.is_none() {
            case.leave(Topic::Multiplicities, "Some multiplicities were not recomputed.");
        }
        let is_same_point = overlap(&orbit.balls(), &balls(&found.variables));
        self.confirm_point(written, found, is_same_point)?;
        self.confirm_values(written, found)?;
        let Some(listed) = all_points::counted(written)? else { return Ok(()) };
        all_points::compare(
            case,
            written,
            listed,
            self.truth.points(orbit).map(|x| Value::balls(&x)).collect(),
        )
    }

    /// The radius, the exact coordinates and the inequalities.
    fn confirm_point(
        &self,
        written: &Written,
        found: &Counterpart,
        is_same_point: bool,
    ) -> Outcome {
        let (case, orbit) = (self.case, &self.truth.orbits[found.index]);
        let is_known = |(claimed, own): (&Option<_>, &Value)| match (claimed, &own.exact) {
            (Some(claimed), Some(own)) => is_same_point && *claimed == own,
            _ => false,
        };
        let claims = Vec::from_iter(
            written.saved.point.iter().map(|x| x.exact.as_ref().map(|exact| &exact.0)),
        );
        for pair in claims.iter().zip(&orbit.point).filter(|pair| pair.0.is_some()) {
            match is_known(pair) {
                true => case.confirm(Topic::ExactCoordinates, Status::Probable),
                false => case.leave(
                    Topic::ExactCoordinates,
                    "Some exact coordinates agree with the digits, but were not confirmed.",
                ),
            }
        }
        let is_certified = orbit.is_regular() || !case.system.has_pi();
        match is_certified
            && (found.fit == Fit::Inside || claims.iter().zip(&orbit.point).all(is_known))
        {
            true => case.confirm(Topic::Enclosures, Status::Probable),
            false => case.leave(
                Topic::Enclosures,
                "Some points agree with the second solve, but could not be certified.",
            ),
        }
        for Condition { value, requirement, .. } in &self.conditions {
            match self.protractor.sign(value, |i| &found.variables[i]) {
                Some(sign) if !requirement.admits(sign) => {
                    refute!("The point of orbit {} does not meet the inequalities.", written.number)
                }
                None if !is_same_point => case.leave(
                    Topic::Feasible,
                    "Some points on the boundary of an inequality were not decided.",
                ),
                _ => case.confirm(Topic::Feasible, Status::Probable),
            }
        }
        Ok(())
    }

    fn confirm_values(&self, written: &Written, found: &Counterpart) -> Outcome {
        let (case, orbit) = (self.case, &self.truth.orbits[found.index]);
        for (k, value) in written.saved.values.iter().enumerate() {
            let formula = self
                .formulas
                .get(k)
                .filter(|_| self.truth.options.expressions[k] == value.expression);
            let Some(own) = formula
                .and_then(|formula| self.protractor.evaluate(formula, |i| &found.variables[i]))
            else {
                case.leave(Topic::Values, "Some expressions do not fit the system's file.");
                continue;
            };
            match &value.exact {
                _ if !is_near(case, value, &own[0]) => {
                    refute!(
                        "Orbit {} has a false value of `{}`.",
                        written.number,
                        value.expression.escape_debug()
                    )
                }
                Some(exact) if orbit.values[k].exact() != Some(&exact.0) => {
                    case.leave(
                        Topic::Values,
                        "Some exact values were confirmed only to their digits.",
                    );
                }
                _ => case.confirm(Topic::Values, Status::Probable),
            }
        }
        Ok(())
    }
}

fn balls(point: &[Spot]) -> Vec<Ball> {
    point.iter().map(|spot| spot.value.ball.clone()).collect()
}

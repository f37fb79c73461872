//! S_n on tuples of a node and its weights, as S_n on the nodes alone.
//!
//! The moments take the place of the weights. They are invariant, so what is left is a system under
//! a reflection group.

use super::{Setback, Staged, SymmetricJob};
use crate::answer::{Exactness, Solution, Value, recognize_coordinates};
use crate::arith::{Field, PrimeField, Ring};
use crate::context::Context;
use crate::engine::{IdealSize, Query};
use crate::group::{Group, Kind};
use crate::invariants::{MomentChart, Rewritten};
use crate::numeric::ball::{Ball, Balls, is_accurate};
use crate::program::numbered;
use crate::route::invariant::solve_invariant;
use crate::route::job::Job;
use crate::route::rational::{FieldAction, field_orbits};
use crate::symmetry::Trial;
use crate::system::System;

impl SymmetricJob<'_> {
    /// The solution under S_n. `None` if the group has no such subgroup, the equations are not
    /// invariant and linear in the weights, or a solution may have two equal nodes.
    pub(super) fn by_tuples(&self, context: &Context) -> Staged<Option<Solution>> {
        let Job { system, options, .. } = self.job;
        let tuples = self.group().tuples().filter(|own| own.order() > self.reflections.order());
        let Some(tuples) = tuples.filter(|_| system.excluded().output_count() == 0) else {
            return Ok(None);
        };
        let generators = tuples.generators(system.variables().len());
        if Trial::new(context, &system.lifted(), &generators).change(system.equations())?.is_some()
        {
            return Ok(None);
        }
        let Some((chart, outer)) =
            MomentChart::rewrite(context, system.equations(), tuples.clone())?
        else {
            return Ok(None);
        };
        let (count, n) = (outer.input_count(), chart.nodes.len());
        let group = &Group::on_blocks(count, [(Kind::Symmetric(n), (0..n).collect())]);
        let equations = outer.compose(group.invariants());
        let reduced = &System::from_programs(numbered("y", count), equations, None, system.field());
        // The weights lose digits to the differences of the nodes.
        let own =
            options.clone().real_only(false).regular_only(false).digits(2 * options.digits + 2 * n);
        let job = Job { system: reduced, group, options: &own };
        let query = Query { max_work: self.max_work(), ..Query::new(&outer, group.degrees()) };
        let Some(IdealSize::Finite(orbits)) = job.engine().count(context, query)? else {
            return Ok(None);
        };
        // The count spares a small system the preparation of paths.
        let own = if job.takes_paths(&outer, orbits) {
            own.clone()
        } else {
            own.clone().exactness(Exactness::Always)
        };
        let job = Job { options: &own, ..job };
        let solve =
            |job: Job| solve_invariant(context, job, Rewritten::in_catalogue(group, outer.clone()));
        let mut solution = solve(job)?;
        if solution.counts.solutions != group.order() * solution.counts.orbits {
            return Ok(None);
        } else if options.regular_only
            && solution.counts.regular.as_ref() != Some(&solution.counts.solutions)
        {
            solution = solve(Job { options: &own.clone().regular_only(true), ..job })?;
        }
        recognize_coordinates(context, reduced.equations(), &mut solution)?;
        let ring = Balls::new(own.bits() + 64);
        for orbit in &mut solution.orbits {
            orbit.point = in_balls(&chart, &ring, &orbit.point).ok_or(Setback::Rough)?;
            is_accurate(&orbit.balls(), options.bits()).then_some(()).ok_or(Setback::Rough)?;
        }
        if let Some(field) = &system.field() {
            let found = field_orbits(context, field, group, &solution.parts)?.into_iter();
            let points = found.filter_map(|orbit| in_field(&chart, field, &orbit.point)).collect();
            solution.field_orbits = Some(FieldAction::Sorted(tuples).orbits(context, points)?);
        }
        for part in &mut solution.parts {
            (part.inner, part.to_catalogue) = (chart.map(), None);
        }
        let nodes = &system.coordinate_names()[chart.nodes[0]];
        solution
            .notes
            .push(format!("Solved for the nodes {nodes}, ... and the moments of their weights."));
        Ok(Some(solution))
    }
}

fn in_balls(chart: &MomentChart, ring: &Balls, reduced: &[Value]) -> Option<Vec<Value>> {
    let divide = |[above, below]: [Ball; 2]| {
        Some(Value::approximate(ring.div(&above, &below)?, reduced[0].digits))
    };
    in_variables(chart, ring, (reduced, &Value::balls(reduced)), divide)
}

fn in_field(chart: &MomentChart, field: &PrimeField, reduced: &[u64]) -> Option<Vec<u64>> {
    let divide = |[above, below]: [u64; 2]| Some(field.mul(&above, &field.inverse(&below)?));
    in_variables(chart, field, (reduced, reduced), divide)
}

/// The point with these nodes, moments and other variables, which are also given as elements of the
/// ring. `None` if two nodes may be equal.
fn in_variables<R: Ring, T: Clone>(
    chart: &MomentChart,
    ring: &R,
    (reduced, elements): (&[T], &[R::Element]),
    divide: impl Fn([R::Element; 2]) -> Option<T>,
) -> Option<Vec<T>> {
    let (n, mut point) = (chart.nodes.len(), reduced.to_vec());
    let others = &reduced[reduced.len() - chart.others.len()..];
    for (&i, value) in chart.nodes.iter().zip(reduced).chain(chart.others.iter().zip(others)) {
        point[i] = value.clone();
    }
    for (family, moments) in chart.weights.iter().zip(elements[n..].chunks(n)) {
        for (index, &i) in family.iter().enumerate() {
            point[i] = divide(MomentChart::weight(ring, &elements[..n], index, moments))?;
        }
    }
    Some(point)
}

//! The search for every kind of symmetry: monomial maps, the catalogue's groups, and flows.

use num_bigint::BigUint;

use super::monomial::{MonomialSymmetry, Reach};
use super::probe::Demand;
use super::search::Search;
use super::span::Span;
use crate::arith::{Ring, linear};
use crate::context::Context;
use crate::error::Result;
use crate::group::{FiniteGroup, Group, Kind};
use crate::modular::Sampler;
use crate::system::System;

/// The test for flows takes time in the sixth power of the number of variables.
const MAX_FLOW_VARIABLES: usize = 24;

const CONTINUOUS: &str = "The symmetry is continuous: some variables can be scaled by any factor, or \
    some angles turned by any amount. Of those maps, only changes of sign were taken.";

pub(crate) struct AnySymmetry {
    pub reflections: Group,
    /// `None` unless it is larger.
    pub larger: Option<FiniteGroup>,
    /// As in [`MonomialSymmetry`].
    pub full_order: Option<BigUint>,
    pub has_torus: bool,
    pub is_cut_short: bool,
}

impl AnySymmetry {
    /// The system's `symmetry:` lines are taken on trust.
    pub fn find(context: &Context, system: &System, demand: Demand) -> Result<Self> {
        Self::around(
            context,
            system,
            demand,
            MonomialSymmetry::find(context, system, demand, Reach::FULL)?,
        )
    }

    /// `None` unless a quick search finds more than reflections.
    pub fn glance(context: &Context, system: &System, demand: Demand) -> Result<Option<Self>> {
        let monomial = MonomialSymmetry::find(context, system, demand, Reach::GLANCE)?;
        if monomial.group.as_ref().is_none_or(|group| group.as_reflection_group().is_some()) {
            return Ok(None);
        }
        Ok(Some(Self::around(context, system, demand, monomial)?)
            .filter(|found| found.larger.is_some()))
    }

    /// What the group leaves out.
    pub fn remarks(&self) -> Vec<String> {
        let beyond = |order: &BigUint| {
            format!(
                "All maps x -> c*y form a group of order {order}, but some of its roots of unity pass a limit and were left out."
            )
        };
        let remarks = [
            self.has_torus.then(|| CONTINUOUS.into()),
            self.full_order.as_ref().map(beyond),
            self.is_cut_short
                .then(|| "The search for symmetries was cut short, so there may be more.".into()),
        ];
        remarks.into_iter().flatten().collect()
    }

    fn around(
        context: &Context,
        system: &System,
        demand: Demand,
        monomial: MonomialSymmetry,
    ) -> Result<Self> {
        let MonomialSymmetry { group, full_order, has_torus, is_cut_short } = monomial;
        let (search, names) = (Search::new(context, system, demand), system.variables());
        let reflections = search.run()?;
        let mut factors = reflections.factors().iter();
        let is_slanted = factors.any(|own| matches!(own.kind, Kind::Dihedral(_) | Kind::Table(_)));
        let joined = group.as_ref().filter(|_| is_slanted).and_then(|group| {
            let joined = FiniteGroup::extending(&reflections, group.substitutions(), names).ok()?;
            Some(joined.pruned()).filter(|joined| system.can_take(joined))
        });
        let mut larger = joined.or(group);
        if let Some(given) = system.finite_group() {
            let both = larger.and_then(|found| given.joined(found.substitutions(), names).ok());
            larger = both.filter(|both| system.can_take(both)).or(Some(given.clone()));
        }
        larger.take_if(|group| {
            group.order() <= reflections.order() && system.finite_group().is_none()
        });
        let is_cut_short = is_cut_short || search.is_cut_short();
        Ok(Self { reflections, larger, full_order, has_torus, is_cut_short })
    }
}

/// Whether a one-parameter group of linear maps keeps the span; `false` if that is not tested.
///
/// Its generator A takes each equation f to (A·x)·∇f, which must lie in the span. That is linear in A.
pub(crate) fn has_flow(context: &Context, system: &System) -> Result<bool> {
    let (f, n) = (system.equations(), system.variables().len());
    if n > MAX_FLOW_VARIABLES || system.has_angles() || system.excluded().output_count() > 0 {
        return Ok(false);
    }
    let sampler = Sampler::exact(context, &[f], &[]);
    let Some(span) = Span::within(context, &sampler, f, 4 * n)? else { return Ok(false) };
    let (field, jacobian, mut random) = (&sampler.field, f.jacobian(), context.random("flows"));
    let jacobian = sampler.evaluator(&jacobian)?;
    let at_nodes = Vec::from_iter(
        span.nodes().iter().map(|x| linear::transpose(&linear::rows(&jacobian.run(x), n))),
    );
    let mut conditions = Vec::new();
    for _ in 0..n * n + 1 {
        context.check()?;
        let (mixture, point) =
            (field.random_point(f.output_count(), &mut random), field.random_point(n, &mut random));
        let at_point = linear::transpose(&linear::rows(&jacobian.run(&point), n));
        let weights = span.weights_at(&point).into_iter().chain([field.integer(-1)]);
        let samples = span.nodes().iter().zip(&at_nodes).chain([(&point, &at_point)]);
        let mut row = vec![0; n * n];
        for ((x, columns), weight) in samples.zip(weights) {
            for (entries, slope) in row.chunks_mut(n).zip(field.apply(columns, &mixture)) {
                let slope = field.mul(&slope, &weight);
                entries
                    .iter_mut()
                    .zip(x)
                    .for_each(|(entry, x)| *entry = field.mul_add(&slope, x, entry));
            }
        }
        conditions.push(row);
    }
    Ok(linear::rank(field, &conditions) < n * n)
}

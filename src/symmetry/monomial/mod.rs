//! The search for all maps x_i → c·x_j that keep the span of the equations, with c a root of unity.

mod congruences;
mod refine;
mod scalings;
mod table;

use malachite_base::num::arithmetic::traits::UnsignedAbs;
use malachite_base::num::basic::traits::Zero;
use malachite_q::Rational;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::finite::Trial;
use super::probe::Demand;
use crate::arith::{Irrational, Number, PrimeField, Ring, common_field, export_natural};
use crate::context::Context;
use crate::error::Result;
use crate::group::{FiniteGroup, Substitution, Turn, Vector};
use crate::modular::Sampler;
use crate::system::System;
use refine::PermutationSearch;
use scalings::Scalings;
use table::{SpanBlock, SpanTable};

/// If the roots of unity pass a limit, only those whose order divides the next of these are taken.
const ORDERS: [u64; 4] = [0, 12, 2, 1];

/// How large a system the search takes on, and the products that it may spend.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    variables: usize,
    terms: usize,
    work: usize,
}

impl Reach {
    /// A few seconds.
    pub const FULL: Self = Self { variables: 256, terms: 200_000, work: 1 << 30 };
    /// A few hundredths of a second.
    pub const GLANCE: Self = Self { variables: 40, terms: 2000, work: 1 << 22 };
}

#[derive(Default)]
pub(crate) struct MonomialSymmetry {
    /// `None` if the system is too large.
    pub group: Option<FiniteGroup>,
    /// The number of all such maps, if the group has only some because of their roots of unity.
    pub full_order: Option<BigUint>,
    /// Whether the scalings, or the turns of angles, form a continuum. The group then has only signs.
    pub has_torus: bool,
    pub is_cut_short: bool,
}

/// x_i → exp(2πi·angles[i])·x_targets[i].
type MonomialMap = (Vec<usize>, Vec<Rational>);

impl MonomialSymmetry {
    pub fn find(context: &Context, system: &System, demand: Demand, reach: Reach) -> Result<Self> {
        let mut found = Self { is_cut_short: true, ..Self::default() };
        let field = Sampler::exact(context, &[system.equations(), system.excluded()], &[]).field;
        let table = blocks(system, demand, reach).and_then(|blocks| SpanTable::new(field, &blocks));
        let Some(table) = table else { return Ok(found) };
        let (n, logarithms) = (system.variables().len(), logarithms(&field, system.irrational()));
        let scalings = |order: u64, of_angles: u64| {
            let own = |is_angle| if is_angle { of_angles } else { order };
            let orders = system.coordinates().iter().map(|kind| own(kind.is_angle()));
            Scalings::new(&table, &logarithms, &Vec::from_iter(orders))
        };
        let signs = scalings(2, 1);
        let has_torus = scalings(0, 0).kernel.choices().is_none();
        found.has_torus = has_torus;
        for order in ORDERS.into_iter().filter(|order| !has_torus || matches!(order, 1 | 2)) {
            let allowed = scalings(order, 1);
            let Some(choices) = allowed.kernel.choices() else { continue };
            let test = |targets: &[usize]| {
                let ratios = table.ratios(targets)?;
                (order != 1)
                    .then(|| signs.solve(&ratios, n))
                    .flatten()
                    .or_else(|| allowed.solve(&ratios, n))
            };
            let mut search =
                PermutationSearch { context, table: &table, test: &test, budget: reach.work };
            let (mut maps, indices) =
                search.run(system.coordinates().iter().map(|&kind| kind as u64).collect())?;
            maps.reverse();
            let turned = (0..n).filter(|&i| choices[i] > 1);
            maps.extend(turned.map(|i| ((0..n).collect(), allowed.kernel.solution(Some(i)))));
            if let Some((group, is_whole)) = group_of(context, system, &maps)? {
                let is_cut_short = search.budget == 0 || !is_whole;
                return Ok(Self { group: Some(group), is_cut_short, ..found });
            }
            let scalings = choices.iter().map(|count| export_natural(&count.unsigned_abs()));
            let total = scalings.product::<BigUint>() * indices.iter().product::<BigUint>();
            found.full_order = found.full_order.or((order == 0).then_some(total));
        }
        Ok(found)
    }
}

/// `None` past the reach.
fn blocks(system: &System, demand: Demand, reach: Reach) -> Option<Vec<SpanBlock>> {
    let (f, excluded) = (system.equations(), system.excluded());
    let rows = f.output_count() + excluded.output_count();
    (f.input_count() <= reach.variables && rows <= 2 * reach.variables).then_some(())?;
    let (equations, excluded) =
        (f.expand_exactly(reach.terms)?, excluded.expand_exactly(reach.terms)?);
    let terms: usize = equations.iter().chain(&excluded).map(|own| own.terms().len()).sum();
    (terms <= 4 * reach.terms && terms * rows * rows <= 4 * reach.work).then_some(())?;
    let mixed = |polynomials| SpanBlock { polynomials, is_fixed: false };
    let fixed = |equation| SpanBlock { polynomials: vec![equation], is_fixed: true };
    Some(match demand {
        Demand::PreserveTheSpan => vec![mixed(equations), mixed(excluded)],
        Demand::FixEachEquation => {
            equations.into_iter().map(fixed).chain([mixed(excluded)]).collect()
        }
    })
}

/// The angle of each root of unity in a number field, by its residue.
fn logarithms(field: &PrimeField, irrational: Option<Irrational>) -> FxHashMap<u64, Rational> {
    let mut known = vec![(1, Rational::ZERO)];
    let Some(own) = irrational.filter(|own| own.levels().iter().any(|level| level.is_i())) else {
        return known.into_iter().collect();
    };
    let degree = own.degree() as u64;
    for prime in
        (2..=degree + 1).filter(|&p| PrimeField::new(p).is_some() && degree.is_multiple_of(p - 1))
    {
        let orders = std::iter::successors(Some(prime), |order| Some(order * prime));
        let root = |order: u64| {
            degree.is_multiple_of(order - order / prime).then_some(())?;
            Some((order, field.number(&*Turn { power: 1, order }.number().ok()?.lifted(own)?)?))
        };
        let (order, root) = orders.map_while(root).last().unwrap_or((1, 1));
        let multiples = |(value, angle): (u64, Rational)| {
            (0..order).map(move |k| {
                let angle = congruences::fractional(&angle + Rational::from_unsigneds(k, order));
                (field.mul(&value, &field.pow(&root, k)), angle)
            })
        };
        known = known.into_iter().flat_map(multiples).collect();
    }
    known.into_iter().collect()
}

/// The group of the maps that keep the excluded points, and whether all do. `None` if the system
/// cannot be solved under it.
fn group_of(
    context: &Context,
    system: &System,
    maps: &[MonomialMap],
) -> Result<Option<(FiniteGroup, bool)>> {
    let mut numbers = FxHashMap::<&Rational, Number>::default();
    for angle in maps.iter().flat_map(|map| &map.1) {
        if !numbers.contains_key(angle) {
            let parts = u64::try_from(angle.numerator_ref())
                .ok()
                .zip(u64::try_from(angle.denominator_ref()).ok());
            let Some(Ok(number)) = parts.map(|(power, order)| Turn { power, order }.number())
            else {
                return Ok(None);
            };
            numbers.insert(angle, number);
        }
    }
    let fields = maps.iter().flat_map(|map| &map.1).filter_map(|angle| numbers[angle].irrational());
    if common_field(system.irrational().into_iter().chain(fields)).is_err() {
        return Ok(None);
    }
    let row =
        |(&target, angle): (&usize, &Rational)| Vector::new([(target, numbers[angle].clone())]);
    let all = Vec::from_iter(
        maps.iter()
            .map(|(targets, angles)| Substitution(targets.iter().zip(angles).map(row).collect())),
    );
    let over_the_rationals = system.lifted();
    let trial = Trial::new(context, &over_the_rationals, &all);
    let mut kept = Vec::new();
    for (index, substitution) in all.iter().enumerate() {
        kept.extend(trial.keeps_exclusions(index)?.then(|| substitution.clone()));
    }
    let is_whole = kept.len() == all.len();
    let group = FiniteGroup::generated_by(kept, system.variables()).ok().map(FiniteGroup::pruned);
    Ok(group.filter(|group| system.can_take(group)).map(|group| (group, is_whole)))
}

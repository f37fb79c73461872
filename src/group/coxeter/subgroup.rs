//! The group of any finite set of reflections: its type, and a frame to catalogue coordinates.

use num_traits::{One, Zero};

use super::Group;
use super::diagram::{CoxeterType, Subdiagram, power_traces};
use super::frame::Frame;
use super::kind::Kind;
use super::name::block_name;
use super::reflection::Reflection;
use super::roots::SimpleSystem;
use super::table::Table;
use crate::arith::{Number, Numbers, linear};
use crate::error::Result;
use crate::group::vector::Vector;

impl Group {
    /// The group that these reflections of `variable_count` variables generate.
    ///
    /// If they are a simple system they stay its simple reflections, in their order.
    pub(crate) fn generated_by(
        variable_count: usize,
        reflections: Vec<Reflection>,
    ) -> Result<Self> {
        Ok(Self::from_simple_system(variable_count, SimpleSystem::generated_by(reflections)?))
    }

    pub(super) fn from_simple_system(variable_count: usize, system: SimpleSystem) -> Self {
        let SimpleSystem { reflections: mut simple, components } = system;
        let coroots = simple.iter().map(Reflection::coroot).collect();
        let mut fixed_forms = linear::kernel(&Numbers, coroots, variable_count);
        let (mut blocks, mut rows) = (Vec::new(), Vec::new());
        for component in &components {
            // A_n permutes n + 1 coordinates if a fixed form on its variables can be their sum.
            let touches = |form: &Vec<Number>| {
                let mut entries = component.nodes.iter().flat_map(|&i| simple[i].root.entries());
                entries.any(|(i, _)| !form[*i].is_zero())
            };
            let sum = matches!(component.shape, CoxeterType::A(_))
                .then(|| Some(fixed_forms.remove(fixed_forms.iter().position(touches)?)))
                .flatten();
            let kind = choose_kind(component, &simple, sum.is_some());
            let coordinates = match_roots(&kind, &component.nodes, &mut simple, sum);
            blocks.push((kind, (rows.len()..rows.len() + coordinates.len()).collect::<Vec<_>>()));
            rows.extend(coordinates);
        }
        blocks.extend((rows.len()..variable_count).map(|i| (Kind::Fixed, vec![i])));
        rows.extend(fixed_forms);

        let group = match rows.iter().map(|row| unit_position(row)).collect::<Option<Vec<_>>>() {
            Some(positions) => {
                blocks.iter_mut().flat_map(|block| &mut block.1).for_each(|i| *i = positions[*i]);
                Self::on_blocks(variable_count, blocks)
            }
            None => {
                let inverse = linear::inverse(&Numbers, &rows).expect("the forms are independent");
                let frame = Frame { to_catalogue: rows, from_catalogue: inverse };
                Self::from_blocks(block_name(&blocks, &[]), blocks, Some(frame))
            }
        };
        group.with(|data| data.simple = simple.into())
    }
}

/// The catalogue coordinates that the field of the roots allows.
fn choose_kind(component: &Subdiagram, simple: &[Reflection], permutes: bool) -> Kind {
    match component.shape {
        CoxeterType::A(1) if !permutes => Kind::Signed(1),
        CoxeterType::A(n) if !permutes => Kind::Table(Table::path(n)),
        CoxeterType::I(m) => {
            let [s, t] = [0, 1].map(|i| &simple[component.nodes[i]]);
            let mut entries = s.root.entries().iter().chain(t.root.entries());
            let field = entries.find_map(|(_, c)| c.irrational());
            if field == Kind::Dihedral(m).irrational() {
                return Kind::Dihedral(m);
            }
            let product = s.cartan(t) * t.cartan(s);
            // For odd m the roots are equally long, and −2·cos(π/m) = 2·cos((m − 1)π/m).
            let mut traces = power_traces(&product - &Number::from(2));
            let first = traces.nth(m as usize / 2 - 1).filter(|_| m % 2 == 1);
            let first = first.unwrap_or_else(|| -Number::one());
            Kind::Table(Table::dihedral(m, first.clone(), product / first))
        }
        shape => shape.kind(),
    }
}

/// Rescales the roots at `nodes` to the kind's Cartan matrix, and returns the kind's coordinates
/// as the linear forms on which its own roots become these.
fn match_roots(
    kind: &Kind,
    nodes: &[usize],
    simple: &mut [Reflection],
    sum: Option<Vec<Number>>,
) -> Vec<Vec<Number>> {
    let model = kind.simple_reflections();
    let mut is_scaled = vec![false; nodes.len()];
    let mut pending = vec![0];
    while let Some(i) = pending.pop() {
        is_scaled[i] = true;
        for j in (0..nodes.len()).filter(|&j| !is_scaled[j]) {
            let wanted = model[i].cartan(&model[j]);
            if !wanted.is_zero() {
                let factor = simple[nodes[i]].cartan(&simple[nodes[j]]) / wanted;
                simple[nodes[j]] = simple[nodes[j]].rescaled(&factor);
                pending.push(j);
            }
        }
    }
    let ones = sum.is_some().then(|| vec![Number::one(); kind.variable_count()]);
    let known: Vec<_> = model.iter().map(Reflection::root).chain(ones).collect();
    let given: Vec<_> = nodes.iter().map(|&i| simple[i].root()).chain(sum).collect();
    linear::solve(&Numbers, &known, &given).expect("simple roots are independent")
}

fn unit_position(row: &[Number]) -> Option<usize> {
    match Vector::from_dense(row).entries() {
        [(position, value)] if value.is_one() => Some(*position),
        _ => None,
    }
}

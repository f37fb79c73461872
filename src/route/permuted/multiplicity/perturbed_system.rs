//! A square system of vector fields, perturbed so that it keeps its symmetry.

use crate::arith::{IntoNumber, Number, Ring};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::group::{Factor, Group, Kind};
use crate::invariants::{Basis, rewrite_invariant};
use crate::modular::Sampler;
use crate::program::{Builder, Node, Program};
use crate::route::permuted::combinations::{gradients, invariant_combinations};
use crate::symmetry::{Action, Family, Span, Structure};

/// The bound on the random coefficients.
const COEFFICIENTS: i64 = 1 << 20;

/// The invariant part of f + ε·e, in the catalogue invariants. Here f has the system's families,
/// and as many combinations of its invariant equations as make it square. And e adds a constant to
/// each of those, and gradients of basic invariants to each family.
pub(super) struct PerturbedSystem {
    /// The equations at ε = 0, followed by their coefficients of ε.
    outer: Program,
    /// The system's invariant equations, if f has fewer.
    further: Option<Program>,
}

impl PerturbedSystem {
    /// Takes the `count` gradients of the lowest degrees. `None` past a limit, and if that does
    /// not give a square system.
    pub fn new(
        context: &Context,
        group: &Group,
        structure: &Structure,
        count: usize,
    ) -> Result<Option<Self>> {
        let (n, mut random) = (group.variable_count(), context.random("perturbation"));
        let all = &structure.invariants;
        let kept = structure
            .rank
            .checked_sub(n)
            .and_then(|surplus| all.output_count().checked_sub(surplus));
        let Some(kept) = kept else { return Ok(None) };
        let invariants = Program::build(n, |builder, x| {
            let all = builder.call(all, x);
            let mixed =
                |i: usize| builder.add(&all[i], &combination(builder, &all[kept..], &mut random));
            (0..kept).map(mixed).collect()
        });
        let constants = Program::build(n, |builder, _| {
            (0..kept).map(|_| builder.integer(random.within(COEFFICIENTS))).collect()
        });
        let (mut own, mut added) = (Vec::new(), Vec::new());
        for family in &structure.families {
            let members = Program::build(n, |builder, x| {
                random_field(builder, x, group, family, count, &mut random)
            });
            own.push(without_fixed_part(group, family));
            added.push(without_fixed_part(group, &Family { block: family.block.clone(), members }));
        }
        let halves = [(invariants, own), (constants, added)];
        let equations = halves.iter().flat_map(|(invariants, families)| {
            [invariants].into_iter().chain(families.iter().map(|family| &family.members)).cloned()
        });
        let at_one = combined(&Program::joined(n, &Vec::from_iter(equations)), &1.into());
        if Span::new(context, &Sampler::exact(context, &[&at_one], &[]), &at_one)?.basis.len() != n
        {
            return Ok(None);
        }
        let rewrite =
            |f: &Program| match rewrite_invariant(context, f, group, Basis::Catalogue, None) {
                Err(Error::Limit { .. }) => Ok(None),
                rewritten => rewritten.map(|rewritten| Some(rewritten.outer)),
            };
        let halves = halves.map(|(own, families)| invariant_combinations(group, &own, &families));
        let Some(outer) = rewrite(&Program::joined(n, &halves))? else { return Ok(None) };
        if structure.is_square() {
            return Ok(Some(Self { outer, further: None }));
        }
        Ok(rewrite(all)?.map(|further| Self { outer, further: Some(further) }))
    }

    pub fn at(&self, epsilon: u64) -> Program {
        combined(&self.outer, &epsilon.into_number())
    }

    /// The invariant part of the system itself; `None` if that is the one at ε = 0.
    pub fn overdetermined(&self) -> Option<Program> {
        let further = self.further.clone()?;
        Some(Program::joined(further.input_count(), &[self.at(0), further]))
    }
}

/// The first half of the outputs, plus ε times the second.
fn combined(halves: &Program, epsilon: &Number) -> Program {
    Program::build(halves.input_count(), |builder, x| {
        let (all, epsilon) = (builder.call(halves, x), builder.constant(epsilon));
        let (own, added) = all.split_at(all.len() / 2);
        own.iter().zip(added).map(|(own, added)| builder.mul_add(&epsilon, added, own)).collect()
    })
}

fn combination(builder: &Builder, terms: &[Node], random: &mut Random) -> Node {
    let weights = terms.iter().map(|_| builder.integer(random.within(COEFFICIENTS)));
    builder.dot(&Vec::from_iter(weights), terms)
}

/// Members that move as those of the family do, from the `count` gradients of the lowest degrees.
fn random_field(
    builder: &Builder,
    x: &[Node],
    group: &Group,
    family: &Family,
    count: usize,
    random: &mut Random,
) -> Vec<Node> {
    let variables = &family.block.variables;
    let degrees = match (family.block.action, family.block.factor) {
        (Action::Squares, _) => Vec::from_iter(1..=variables.len() as u32),
        (_, Some(index)) => group.factors()[index].kind.degrees(),
        (_, None) => group.degrees().to_vec(),
    };
    let mut all = Vec::from_iter(degrees.into_iter().zip(gradients(builder, x, group, family)));
    all.retain(|(degree, _)| *degree > 1);
    all.sort_by_key(|(degree, _)| *degree);
    all.truncate(count);
    let weights = Vec::from_iter(all.iter().map(|_| builder.integer(random.within(COEFFICIENTS))));
    let entry = |i: usize| builder.dot(&weights, &Vec::from_iter(all.iter().map(|(_, g)| g[i])));
    let gradient = Vec::from_iter((0..variables.len()).map(entry));
    // A gradient moves as a linear form does. The inner product makes it a vector.
    let gram = group.dual_inner_product();
    let row = |i: &usize| Vec::from_iter(variables.iter().map(|j| gram[*i][*j].clone()));
    variables.iter().map(|i| builder.linear_form(&row(i), &gradient)).collect()
}

/// Takes from the members their average over the group. That is among the invariant equations, and
/// must be perturbed only with those.
fn without_fixed_part(group: &Group, Family { block, members }: &Family) -> Family {
    let members = Program::build(group.variable_count(), |builder, x| {
        let mut vector = vec![builder.zero(); x.len()];
        block.variables.iter().zip(builder.call(members, x)).for_each(|(&i, own)| vector[i] = own);
        let mut z = group.to_catalogue(builder, &vector).expect("a builder holds every number");
        let is_permuted = |factor: &&Factor| {
            block.action == Action::Squares
                || matches!(factor.kind, Kind::Fixed | Kind::Symmetric(_))
        };
        for Factor { variables, .. } in group.factors().iter().filter(is_permuted) {
            let share = builder.constant(&(Number::from(1) / Number::from(variables.len() as i64)));
            let mean =
                builder.mul(&share, &builder.sum(&Vec::from_iter(variables.iter().map(|&i| z[i]))));
            variables.iter().for_each(|&i| z[i] = builder.sub(&z[i], &mean));
        }
        let vector = group.to_variables(builder, &z).expect("a builder holds every number");
        block.variables.iter().map(|&i| vector[i]).collect()
    });
    Family { block: block.clone(), members }
}

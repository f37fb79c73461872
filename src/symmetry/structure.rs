//! Splits the span of the equations into invariants and equivariant families.

use super::module::Module;
use super::span::Span;
use crate::arith::linear::Matrix;
use crate::arith::{Number, PrimeField, Ring, linear};
use crate::context::Context;
use crate::error::Result;
use crate::group::{Group, Kind};
use crate::modular::{Image, Sampler, recover_batches};
use crate::program::Program;
use crate::system::System;

/// How the group moves the members of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// As it moves the variables: the family is an equivariant vector field.
    Coordinates,
    /// As it moves their squares, for B_n and D_n.
    Squares,
    /// As it moves the partial derivatives, for a factor that is not real.
    Gradients,
}

/// Some variables that the group mixes only with each other.
#[derive(Clone, Debug)]
pub(crate) struct VariableBlock {
    /// `None` for all the variables of a group with a frame.
    pub factor: Option<usize>,
    pub variables: Vec<usize>,
    pub action: Action,
}

/// Combinations of the equations, one for each variable of a block, that move as those do.
pub(crate) struct Family {
    pub block: VariableBlock,
    pub members: Program,
}

/// Combinations of the equations that span the same space as they do.
pub(crate) struct Structure {
    pub invariants: Program,
    /// Each adds to the span of the invariants and of the families before it.
    pub families: Vec<Family>,
    /// The dimension of the span.
    pub rank: usize,
    /// Whether every generator acts on the span as a reflection.
    pub acts_by_reflections: bool,
}

impl Structure {
    /// The group must preserve the span. `None` if invariants and families do not fill it.
    pub fn new(context: &Context, f: &Program, group: &Group) -> Result<Option<Self>> {
        let blocks = blocks(group);
        let rounds = group.sampler(context, f).rounds;
        let irrational = group.field_with(f.irrational());
        let image = |field: &PrimeField| {
            let sampler = Sampler { field: *field, rounds, is_given: false };
            let runs = f.runs_in(field);
            runs.then(|| split(context, &sampler, f, group, &blocks)).transpose()
        };
        let stage = "splitting the equations";
        let recovered =
            recover_batches(context, stage, irrational, &group.irrationals(), |_, [field]| {
                Ok([image(field)?])
            })?;
        let [rank, acts_by_reflections, rest @ ..] = &recovered.shape[..] else { return Ok(None) };
        let (basis, chosen) = rest.split_at(*rank);
        let equations = f.select(basis.iter().copied());
        let mut combinations =
            recovered.blocks.iter().map(|block| combine(&equations, &block.values()));
        let invariants = combinations.next().expect("the invariants come first");
        let family =
            |(index, members): (&usize, _)| Family { block: blocks[*index].clone(), members };
        let families = chosen.iter().zip(combinations).map(family).collect();
        let acts_by_reflections = *acts_by_reflections == 1;
        Ok(Some(Self { invariants, families, rank: *rank, acts_by_reflections }))
    }

    /// The structure of a system's equations, if they have one that holds in its field.
    pub fn of_system(context: &Context, system: &System, group: &Group) -> Result<Option<Self>> {
        let f = system.equations();
        let Some(field) = system.field() else { return Self::new(context, f, group) };
        let Some(sampler) = Sampler::given(field, f.degree()) else { return Ok(None) };
        if Span::new(context, &group.sampler(context, f), f)?.violation(context, group)?.is_some() {
            return Ok(None);
        }
        let Some(structure) = Self::new(context, f, group)? else { return Ok(None) };
        // The combinations were found over the rationals, and must not lose rank modulo the prime.
        let members = structure.families.iter().map(|family| &family.members);
        let programs = Vec::from_iter([&structure.invariants].into_iter().chain(members).cloned());
        let combined = Program::joined(f.input_count(), &programs);
        let has_rank =
            |f| Span::new(context, &sampler, f).map(|span| span.basis.len() == structure.rank);
        let is_faithful = combined.runs_in(&field) && has_rank(&combined)? && has_rank(f)?;
        Ok(is_faithful.then_some(structure))
    }

    /// Whether there are as many independent equations as variables.
    pub fn is_square(&self) -> bool {
        self.rank == self.invariants.input_count()
    }
}

/// The combinations of the equations whose coefficients are listed row by row.
fn combine(equations: &Program, coefficients: &[Number]) -> Program {
    let count = equations.output_count();
    Program::linear(count, &linear::rows(coefficients, count)).compose(equations)
}

fn blocks(group: &Group) -> Vec<VariableBlock> {
    if group.frame().is_some() && group.is_real() {
        let variables = (0..group.variable_count()).collect();
        return vec![VariableBlock { factor: None, variables, action: Action::Coordinates }];
    }
    let mut blocks = Vec::new();
    for (index, factor) in group.factors().iter().enumerate() {
        let actions: &[Action] = match factor.kind {
            Kind::Fixed => &[],
            Kind::Imprimitive(_) | Kind::Primitive(_) => &[Action::Gradients],
            Kind::Signed(2..) | Kind::EvenSigned(_) if group.frame().is_none() => {
                &[Action::Coordinates, Action::Squares]
            }
            _ => &[Action::Coordinates],
        };
        let block = |&action| VariableBlock {
            factor: Some(index),
            variables: factor.variables.clone(),
            action,
        };
        blocks.extend(actions.iter().map(block));
    }
    blocks
}

/// The structure modulo one prime. The shape is empty if there is none. Else it holds the rank,
/// whether the generators are reflections, the basis equations, and the block of each family.
fn split(
    context: &Context,
    sampler: &Sampler,
    f: &Program,
    group: &Group,
    blocks: &[VariableBlock],
) -> Result<Image> {
    let (field, span) = (&sampler.field, Span::new(context, sampler, f)?);
    let (rank, generators) = (span.basis.len(), group.generating_reflections().len());
    let actions = (0..generators).map(|s| context.check().and_then(|()| span.action(group, s)));
    let actions: Vec<Matrix<u64>> = actions.collect::<Result<_>>()?;
    let equations = Module::new(rank, &actions);
    let mut covered: Matrix<u64> =
        Module::trivial(generators).homomorphisms(field, &equations).concat();
    let reflects = actions.into_iter().all(|action| is_reflection(field, action));
    let shape = [&[rank, reflects.into()], &span.basis[..]].concat();
    let mut image = Image { shape, blocks: vec![covered.concat()] };
    for (index, block) in blocks.iter().enumerate() {
        context.check()?;
        let candidates = module_of(sampler, group, block)?.homomorphisms(field, &equations);
        // The family that adds the most, and among those the one that mixes the fewest equations.
        while let Some((reach, _, family)) = (candidates.iter())
            .map(|family| {
                let zeros = family.iter().flatten().filter(|c| **c == 0).count();
                (linear::rank(field, &[&covered[..], family].concat()), zeros, family)
            })
            .max_by_key(|(reach, zeros, _)| (*reach, *zeros))
            && reach > covered.len()
        {
            covered.extend_from_slice(family);
            linear::echelonize(field, &mut covered);
            image.shape.push(index);
            image.blocks.push(family.concat());
        }
    }
    Ok(if covered.len() == rank { image } else { Image { shape: Vec::new(), blocks: Vec::new() } })
}

fn is_reflection(field: &PrimeField, mut action: Matrix<u64>) -> bool {
    action.iter_mut().enumerate().for_each(|(i, row)| row[i] = field.sub(&row[i], &1));
    linear::rank(field, &action) == 1
}

/// The span of the block's variables, of their squares, or of the derivatives by them.
fn module_of(sampler: &Sampler, group: &Group, block: &VariableBlock) -> Result<Module> {
    let power = if block.action == Action::Squares { 2 } else { 1 };
    let matrix = |generator: usize| {
        let column = |j: &usize| {
            let unit: Vec<u64> = (0..group.variable_count()).map(|i| (i == *j).into()).collect();
            let image = group.reflected(generator, &sampler.field, &unit)?;
            Ok(block.variables.iter().map(|i| sampler.field.pow(&image[*i], power)).collect())
        };
        let columns: Matrix<u64> = block.variables.iter().map(column).collect::<Result<_>>()?;
        Ok(match block.action {
            Action::Gradients => {
                linear::inverse(&sampler.field, &columns).expect("it has a finite order")
            }
            _ => linear::transpose(&columns),
        })
    };
    let matrices = (0..group.generating_reflections().len()).map(matrix);
    Ok(Module::new(block.variables.len(), &matrices.collect::<Result<Vec<_>>>()?))
}

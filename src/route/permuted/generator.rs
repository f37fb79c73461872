//! One polynomial that stands for a whole family of permuted equations.
//!
//! The first member F_1 of a family is invariant under the stabilizer of x_1, so it is a polynomial
//! in x_1 and the group's invariants y. The members are then Φ(x_i; y) for S_n, and x_i·Φ(x_i²; y)
//! or Φ(x_i²; y) for B_n.

use crate::arith::Ring;
use crate::context::Context;
use crate::error::Result;
use crate::group::{Group, Kind};
use crate::invariants::{Basis, rewrite_invariant};
use crate::modular::Sampler;
use crate::program::{Node, Program};
use crate::route::univariate::Univariate;
use crate::symmetry::{Action, Family};

/// The polynomial Φ(T; y) of a family.
pub(super) struct FamilyPolynomial {
    pub factor: usize,
    /// Whether the factor is B_n, so that T stands for the square of a variable.
    pub is_signed: bool,
    /// Whether the members are x_i·Φ. If not, their sum is an invariant equation already, and the
    /// family only says that Φ takes one value.
    pub is_odd: bool,
    /// From y to the coefficients of Φ, constant term first. The last is not zero.
    pub coefficients: Program,
}

impl FamilyPolynomial {
    /// `None` unless the family belongs to a factor S_n or B_n.
    pub fn new(context: &Context, group: &Group, family: &Family) -> Result<Option<Self>> {
        let Some(index) = family.block.factor else { return Ok(None) };
        let factor = &group.factors()[index];
        let (first, rest) = (factor.variables[0], &factor.variables[1..]);
        let (is_signed, pointed) = match factor.kind {
            Kind::Symmetric(n) => (false, [Kind::Fixed, Kind::Symmetric(n - 1)]),
            Kind::Signed(n) => (true, [Kind::Signed(1), Kind::Signed(n - 1)]),
            _ => return Ok(None),
        };
        let is_odd = is_signed && family.block.action == Action::Coordinates;
        let count = group.variable_count();
        let others = group.factors().iter().filter(|other| *other != factor);
        let blocks = others.map(|other| (other.kind.clone(), other.variables.clone()));
        let split = pointed.into_iter().zip([vec![first], rest.to_vec()]);
        let stabilizer = Group::on_blocks(count, blocks.chain(split));
        let member = Program::build(count, |builder, x| {
            let member = builder.call(&family.members.select([0]), x)[0];
            vec![if is_odd { builder.mul(&member, &x[first]) } else { member }]
        });
        let outer = rewrite_invariant(context, &member, &stabilizer, Basis::Catalogue, None)?.outer;

        let coefficients = Program::build(count, |builder, y| {
            let ring = Univariate(builder);
            let own = &y[factor.invariants.clone()];
            let arguments = stabilizer.factors().iter().flat_map(|part| match part.variables[0] {
                variable if variable == first => vec![ring.variable()],
                variable if rest.contains(&variable) => without_one_root(&ring, own),
                _ => {
                    let same = group.factors().iter().filter(|f| f.variables == part.variables);
                    same.flat_map(|f| &y[f.invariants.clone()]).map(|y| vec![*y]).collect()
                }
            });
            let values = outer.run(&ring, &arguments.collect::<Vec<_>>());
            let phi = values.expect("a builder holds every number").remove(0);
            ring.remainder(phi[is_odd.into()..].to_vec(), &builder.with_elementary(own))
        });
        let coefficients = without_leading_zeros(context, &coefficients)?;
        Ok(Some(Self { factor: index, is_signed, is_odd, coefficients }))
    }

    pub fn degree(&self) -> usize {
        self.coefficients.output_count() - 1
    }

    /// The entries of Φ modulo ∏(T − z_j) that vanish when the z_j solve the family.
    pub fn conditions<'a>(&self, remainder: &'a [Node]) -> &'a [Node] {
        remainder.get((!self.is_odd).into()..).unwrap_or_default()
    }
}

/// From the elementary symmetric functions of some values, those of the values other than T.
fn without_one_root(ring: &Univariate, e: &[Node]) -> Vec<Vec<Node>> {
    let step = |previous: &mut Vec<Node>, e: &Node| {
        *previous = ring.sub(&vec![*e], &ring.mul(&ring.variable(), previous));
        Some(previous.clone())
    };
    e[..e.len() - 1].iter().scan(ring.one(), step).collect()
}

fn without_leading_zeros(context: &Context, coefficients: &Program) -> Result<Program> {
    let sampler = Sampler::exact(context, &[coefficients], &[]);
    let evaluator = sampler.evaluator(coefficients)?;
    let points = sampler.points(context, "leading zeros", coefficients.input_count());
    let tops = points.iter().filter_map(|y| evaluator.run(y).iter().rposition(|c| *c != 0));
    Ok(coefficients.select(0..=tops.max().unwrap_or(0)))
}

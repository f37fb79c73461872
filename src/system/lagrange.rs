//! Lagrange's equations of a function under constraints.

use std::fmt;

use super::System;
use crate::arith::{Ring, linear};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::group::Group;
use crate::modular::CONFIDENCE_BITS;
use crate::numeric::ball::{Ball, Balls};
use crate::numeric::negative_eigenvalues;
use crate::program::{Builder, Node, Program};
use crate::syntax::FreshNames;

/// How a function behaves near a real critical point, along the constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Nature {
    /// The Hessian is positive definite: a strict local minimum.
    Minimum,
    /// The Hessian is negative definite: a strict local maximum.
    Maximum,
    /// The Hessian is invertible and has eigenvalues of both signs.
    Saddle,
    /// The Hessian is singular.
    Degenerate,
}

impl fmt::Display for Nature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Minimum => "minimum",
            Self::Maximum => "maximum",
            Self::Saddle => "saddle",
            Self::Degenerate => "degenerate",
        })
    }
}

/// A function and its constraints, with a multiplier for each constraint.
pub(crate) struct Problem<'a> {
    given: &'a System,
    /// The variables, then the multipliers.
    names: Vec<String>,
}

impl<'a> Problem<'a> {
    /// The first equation is the function.
    pub fn new(system: &'a System) -> Result<Self> {
        let (variables, constraints) = (system.variables(), system.equations().output_count() - 1);
        if system.field().is_some() {
            return Err(Error::input(
                "critical points need an order of the values: remove `field:`",
            ));
        }
        if constraints >= variables.len() {
            let message = "the first equation is the function and the others are its constraints, \
                           which must be fewer than the variables";
            return Err(Error::input(message).at(system.equation_place(variables.len())));
        }
        let mut fresh = FreshNames::avoiding(variables);
        let multipliers = match constraints {
            1 => vec![fresh.single("mu")],
            _ => fresh.family("mu", constraints),
        };
        Ok(Self { given: system, names: [variables, &multipliers].concat() })
    }

    /// A group of the variables, as one that also fixes the multipliers.
    pub fn extend(&self, group: &Group) -> Result<Group> {
        let count = self.names.len();
        if count == group.variable_count() {
            return Ok(group.clone());
        }
        if group.frame().is_none() {
            let blocks = group.factors().iter().map(|f| (f.kind.clone(), f.variables.clone()));
            return Ok(Group::on_blocks(count, blocks));
        }
        let own: Vec<usize> = (0..group.variable_count()).collect();
        let reflections = group.simple_reflections().iter().map(|r| r.placed(count, &own));
        Group::generated_by(count, reflections.collect())
    }

    pub fn given(&self) -> &System {
        self.given
    }

    pub fn multipliers(&self) -> &[String] {
        &self.names[self.variable_count()..]
    }

    pub fn ignoring_multipliers(&self, program: &Program) -> Program {
        Program::build(self.names.len(), |builder, all| {
            builder.call(program, &all[..self.variable_count()])
        })
    }

    /// The system whose solutions are the critical points with their multipliers.
    pub fn lagrange(&self) -> System {
        self.system(|builder, all| self.gradient(builder, all, 1))
    }

    /// A system that has solutions if a combination of the constraints' gradients vanishes where
    /// the constraints hold.
    pub fn dependent_gradients(&self, random: &mut Random) -> System {
        self.system(|builder, all| {
            let multipliers = &all[self.variable_count()..];
            let mut chart = vec![builder.one()];
            chart.resize_with(multipliers.len(), || {
                builder.integer(random.within(1 << CONFIDENCE_BITS))
            });
            let normalised = builder.sub(&builder.dot(&chart, multipliers), &builder.one());
            [self.gradient(builder, all, 0), vec![normalised]].concat()
        })
    }

    /// The nature of a regular real solution, given the Jacobian of [`Self::lagrange`]; `None` if
    /// the point is too rough. That matrix has one negative eigenvalue for each constraint, besides
    /// those along the constraints.
    pub fn nature(
        &self,
        context: &Context,
        ring: &Balls,
        hessian: &Program,
        point: &[Ball],
    ) -> Option<Nature> {
        let entries = hessian.run(ring, point)?;
        let rows: Vec<_> = linear::rows(&entries, self.names.len());
        let mut random = context.fork(ring.bits() as usize).random("congruence");
        Some(match negative_eigenvalues(ring, &rows, &mut random)? {
            count if count + self.variable_count() == self.names.len() => Nature::Minimum,
            count if count == self.variable_count() => Nature::Maximum,
            _ => Nature::Saddle,
        })
    }

    fn variable_count(&self) -> usize {
        self.given.variables().len()
    }

    /// The gradient of weight·function − Σ μ_j·constraint_j, in the variables and the multipliers.
    fn gradient(&self, builder: &Builder, all: &[Node], weight: i64) -> Vec<Node> {
        let lagrangian = Program::build(all.len(), |builder, all| {
            let (x, multipliers) = all.split_at(self.variable_count());
            let values = builder.call(self.given.equations(), x);
            let function = builder.mul(&builder.integer(weight), &values[0]);
            vec![builder.sub(&function, &builder.dot(multipliers, &values[1..]))]
        });
        builder.gradients(&lagrangian, all).remove(0)
    }

    fn system(&self, equations: impl FnOnce(&Builder, &[Node]) -> Vec<Node>) -> System {
        let equations = Program::build(self.names.len(), equations);
        System::from_programs(self.names.clone(), equations, None, None)
    }
}

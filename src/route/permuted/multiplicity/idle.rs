//! The factors of the group that move no equation.
//!
//! The Jacobian of a square system vanishes on their mirrors. Off those, a simple solution of its
//! invariant part is regular.

use crate::context::Context;
use crate::error::Result;
use crate::fibre::Fibres;
use crate::group::{Factor, Group};
use crate::modular::ModularPoints;
use crate::symmetry::{Action, Family, Structure};

pub(super) struct IdleFactors {
    /// Of the group that they form.
    fibres: Fibres,
    /// The positions of its invariants among those of the whole group.
    invariants: Vec<usize>,
}

impl IdleFactors {
    /// `None` unless every other factor acts on the equations by reflections.
    pub fn new(context: &Context, group: &Group, structure: &Structure) -> Result<Option<Self>> {
        let moving = structure.families.iter().map(|Family { block, .. }| {
            block.factor.filter(|_| block.action == Action::Coordinates)
        });
        let idle: Vec<&Factor> = match moving.collect::<Option<Vec<_>>>() {
            _ if structure.acts_by_reflections => Vec::new(),
            Some(moving) if moving.is_sorted_by(|a, b| a < b) => {
                let factors = group.factors().iter().enumerate();
                factors.filter(|(i, _)| !moving.contains(i)).map(|(_, factor)| factor).collect()
            }
            _ => return Ok(None),
        };
        let (mut blocks, mut invariants) = (Vec::new(), Vec::new());
        for factor in idle {
            let start = invariants.len();
            invariants.extend(factor.invariants.clone());
            blocks.push((factor.kind.clone(), Vec::from_iter(start..invariants.len())));
        }
        let fibres = Fibres::new(context, &Group::on_blocks(invariants.len(), blocks))?;
        Ok(Some(Self { fibres, invariants }))
    }

    /// Whether every point with these invariants is off their mirrors; `None` for an unlucky prime.
    pub fn are_avoided(&self, values: &ModularPoints) -> Option<bool> {
        let y = self.invariants.iter().map(|&i| values.y[i].clone()).collect();
        let classes = self.fibres.classify(&ModularPoints { ring: values.ring.clone(), y })?;
        Some(classes.iter().all(|(_, label)| self.fibres.stabilizer_order(label) == 1u32.into()))
    }
}

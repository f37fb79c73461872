//! The permutations of the variables that may keep a span, by colour refinement and backtracking,
//! as in McKay and Piperno, *Practical graph isomorphism II* (2014).

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::table::SpanTable;
use crate::context::Context;
use crate::error::Result;
use crate::partition::DisjointSets;

/// A colour for each variable, which every symmetry keeps that fixes those singled out.
type Colours = Vec<u64>;
/// The target of each variable, and what the test gave for it.
type Passed<T> = (Vec<usize>, T);

/// The search for generators. `T` is what the test of a permutation gives.
pub(super) struct PermutationSearch<'a, T> {
    pub context: &'a Context<'a>,
    pub table: &'a SpanTable,
    /// Takes the target of each variable.
    pub test: &'a dyn Fn(&[usize]) -> Option<T>,
    /// The products that are left.
    pub budget: usize,
}

impl<T> PermutationSearch<'_, T> {
    /// Generators of the permutations that pass the test, which must form a group, and for each
    /// step of its chain of stabilizers the index. If the budget is 0 after it, some may be missing.
    pub fn run(&mut self, kinds: Colours) -> Result<(Vec<Passed<T>>, Vec<usize>)> {
        let (mut path, mut colours) = (Vec::new(), self.refined(kinds));
        let n = colours.len();
        while let Some(tied) = (0..n).find(|&i| colours[i + 1..].contains(&colours[i])) {
            if self.budget == 0 {
                return Ok(Default::default());
            }
            let next = self.singled_out(&colours, tied);
            path.push((std::mem::replace(&mut colours, next), tied));
        }
        path.push((colours, n));
        let (mut generators, mut indices, mut orbits) =
            (Vec::new(), Vec::new(), DisjointSets::new(n));
        for (depth, (colours, base)) in path.iter().enumerate().rev().skip(1) {
            let mut tried = vec![*base];
            for image in (0..n).filter(|&i| colours[i] == colours[*base]) {
                if tried.iter().any(|&other| orbits.least(other) == orbits.least(image)) {
                    continue;
                }
                let start = self.singled_out(colours, image);
                let Some((targets, found)) = self.descend(&path[depth + 1..], start)? else {
                    tried.push(image);
                    continue;
                };
                for (i, &target) in targets.iter().enumerate() {
                    orbits.join(i, target);
                }
                generators.push((targets, found));
            }
            indices.push((0..n).filter(|&i| orbits.least(i) == orbits.least(*base)).count());
        }
        Ok((generators, indices))
    }

    /// A permutation that takes the colours at the start of the path to these.
    fn descend(
        &mut self,
        path: &[(Colours, usize)],
        colours: Colours,
    ) -> Result<Option<(Vec<usize>, T)>> {
        self.context.check()?;
        let (own, base) = &path[0];
        let total = |colours: &Colours| colours.iter().fold(0, |sum: u64, c| sum.wrapping_add(*c));
        if self.budget == 0 || total(own) != total(&colours) {
            return Ok(None);
        } else if path.len() == 1 {
            self.budget = self.budget.saturating_sub(self.table.costs()[1]);
            let targets = own.iter().map(|c| colours.iter().position(|other| other == c));
            let targets: Option<Vec<usize>> = targets.collect();
            return Ok(
                targets.and_then(|targets| (self.test)(&targets).map(|found| (targets, found)))
            );
        }
        // A generator reads best if it moves few variables, so the variable itself comes first.
        for image in (*base..own.len()).chain(0..*base).filter(|&i| colours[i] == own[*base]) {
            let next = self.singled_out(&colours, image);
            if let Some(found) = self.descend(&path[1..], next)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn singled_out(&mut self, colours: &Colours, variable: usize) -> Colours {
        let mut colours = colours.clone();
        colours[variable] = mixed(colours[variable], 1);
        self.refined(colours)
    }

    /// Monomials take their colours from their variables and from each other, and variables from
    /// their monomials, until no class splits.
    fn refined(&mut self, mut colours: Colours) -> Colours {
        let (columns, cost) = (&self.table.columns, self.table.costs()[0]);
        let classes = |colours: &Colours| FxHashSet::from_iter(colours).len();
        while self.budget > 0 {
            self.budget = self.budget.saturating_sub(cost);
            let shapes = Vec::from_iter(columns.iter().map(|column| {
                let powers = column.powers.iter().map(|&(i, e)| mixed(colours[i], e.into()));
                mixed(powers.fold(0, u64::wrapping_add), column.block as u64)
            }));
            let mut next = Vec::from_iter(colours.iter().map(|&colour| mixed(colour, 0)));
            for ((column, shape), affinity) in
                columns.iter().zip(&shapes).zip(self.table.affinities(&shapes))
            {
                for &(i, e) in &column.powers {
                    next[i] = next[i].wrapping_add(mixed(mixed(*shape, affinity), e.into()));
                }
            }
            let is_stable = [classes(&colours), next.len()].contains(&classes(&next));
            colours = next;
            if is_stable {
                break;
            }
        }
        colours
    }
}

fn mixed(a: u64, b: u64) -> u64 {
    let word = FxBuildHasher.hash_one((a, b, 1u8));
    (word ^ word >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}

//! Turns what was read into formulas in the final variables, with every derivative taken.

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::program::{Atom, FormulaBuilder, Formulas, Node, Program};

/// The steps that all the derivatives of a text may read. Each may double a formula.
const MAX_DIFFERENTIATED: usize = 1 << 23;

/// What the atoms of a text turn out to be.
pub(crate) struct Resolver<'a> {
    /// The place among the final variables of each that was met. They need not all be met.
    pub places: &'a [usize],
    pub invariants: Option<&'a Program>,
    /// Whether the inner names become further variables. Then there must be no derivative.
    pub keeps_inner: bool,
}

impl Resolver<'_> {
    pub fn resolve(&self, written: Formulas) -> Result<Formulas> {
        let count = self.invariants.map_or(self.places.len(), Program::input_count);
        if self.places.is_sorted() && written.atoms().all(|atom| matches!(atom, Atom::Variable(_)))
        {
            return Ok(written);
        }
        let builder = FormulaBuilder::default();
        let (steps, x) = (&builder.steps, builder.variables(count));
        let invariants = self.invariants.map_or_else(Vec::new, |g| steps.call(g, &x));
        let (mut gradients, mut work) = (FxHashMap::<Node, Vec<Node>>::default(), 0);
        let nodes = written.run(steps, |atom, operand| {
            Ok(match (atom, operand) {
                (Atom::Variable(variable), _) => x[self.places[*variable]],
                (Atom::Invariant(index), _) => invariants[*index],
                (Atom::Inner(index, _), _) if self.keeps_inner => {
                    builder.node(Atom::Variable(count + index))
                }
                (Atom::Inner(..), Some(&definition)) => definition,
                (Atom::Wave(wave, harmonic), _) => builder
                    .wave(*wave, harmonic.iter().map(|&(i, k)| (self.places[i], k)).collect()),
                (Atom::Derivative(_, variable), Some(&node)) => {
                    if !gradients.contains_key(&node) {
                        work += steps.len();
                        if work > MAX_DIFFERENTIATED {
                            return Err(Error::limit(
                                "the derivatives pass the limit on their size",
                            ));
                        }
                    }
                    let gradient =
                        gradients.entry(node).or_insert_with(|| builder.gradient(node, count));
                    gradient[self.places[*variable]]
                }
                _ => builder.copy(atom, operand),
            })
        })?;
        Ok(builder.formulas(&nodes))
    }
}

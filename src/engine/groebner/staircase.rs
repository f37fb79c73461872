//! What the leading monomials of a Gröbner basis tell: the dimension, and a basis of the quotient.

use rustc_hash::{FxHashMap, FxHashSet};

use super::basis::GrowingBasis;
use super::monomials::{Id, MonomialTable};
use crate::context::Context;
use crate::error::{Error, Result};

/// The most solutions of an outer system, counted with multiplicity.
pub(crate) const MAX_SOLUTIONS: usize = 30_000;

/// The dimension of the solution set; −1 if it is empty.
pub(super) fn dimension(context: &Context, basis: &GrowingBasis) -> Result<isize> {
    let supports: Vec<Vec<usize>> =
        basis.minimal.iter().map(|(_, lead)| basis.table.support(*lead)).collect();
    let variables = basis.table.ascending_variables().len();
    let codimension = smallest_cover(context, &supports.iter().collect::<Vec<_>>(), variables + 1)?;
    Ok(variables as isize - codimension as isize)
}

/// The fewest variables that meet every support, or `bound` if that is not more.
fn smallest_cover(context: &Context, supports: &[&Vec<usize>], mut bound: usize) -> Result<usize> {
    context.check()?;
    let Some(shortest) = supports.iter().min_by_key(|support| support.len()) else {
        return Ok(0);
    };
    for variable in *shortest {
        if bound > 1 {
            let missed: Vec<_> =
                supports.iter().copied().filter(|support| !support.contains(variable)).collect();
            bound = 1 + smallest_cover(context, &missed, bound - 1)?;
        }
    }
    Ok(bound)
}

/// The monomials that no leading monomial divides, in ascending order, so that 1 comes first.
pub(super) struct Staircase {
    pub monomials: Vec<Id>,
    pub positions: FxHashMap<Id, usize>,
    /// The monomial of each variable.
    pub variables: Vec<Id>,
}

impl Staircase {
    /// The basis must have dimension 0.
    pub fn new(basis: &mut GrowingBasis) -> Result<Self> {
        let variables: Vec<Id> =
            (0..basis.table.ascending_variables().len()).map(|i| basis.table.variable(i)).collect();
        let (mut monomials, mut pending) = (Vec::new(), vec![MonomialTable::ONE]);
        let mut seen = FxHashSet::default();
        while let Some(monomial) = pending.pop() {
            if seen.insert(monomial) && basis.reducer(monomial).is_none() {
                monomials.push(monomial);
                pending.extend(basis.table.multiples(monomial, &variables));
            }
            if monomials.len() > MAX_SOLUTIONS {
                return Err(Error::limit(format!(
                    "the system has more than {MAX_SOLUTIONS} orbits, counted with multiplicity"
                )));
            }
        }
        monomials.sort_unstable_by(|a, b| basis.table.compare(*a, *b));
        let positions =
            monomials.iter().enumerate().map(|(position, id)| (*id, position)).collect();
        Ok(Self { monomials, positions, variables })
    }
}

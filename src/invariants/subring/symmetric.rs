//! Monomial symmetric functions as short programs in the elementary ones.

use malachite_base::num::arithmetic::traits::BinomialCoefficient;
use malachite_base::num::basic::traits::One;
use malachite_nz::natural::Natural;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::arith::{IntoNumber, Number, Ring};
use crate::error::{Error, Result};
use crate::program::{Builder, Node};

/// Positive parts in descending order.
pub(crate) type Partition = SmallVec<[u32; 10]>;

/// The most parts that the recursion may handle for one block of variables.
const MAX_WORK: usize = 4_000_000;

/// The symmetric functions of one block of variables, recorded in a builder.
pub(super) struct SymmetricFunctions<'a> {
    builder: &'a Builder,
    elementary: Vec<Node>,
    known: FxHashMap<Partition, Node>,
    work: usize,
}

impl<'a> SymmetricFunctions<'a> {
    /// From e_1 … e_n, and as many of p_1, p_2, … as are at hand.
    pub fn new(builder: &'a Builder, elementary: Vec<Node>, power_sums: &[Node]) -> Self {
        let power_sums = power_sums.iter().zip(1..).map(|(node, k)| (smallvec![k], *node));
        let known = power_sums.chain([(Partition::new(), builder.one())]).collect();
        Self { builder, elementary, known, work: 0 }
    }

    /// The sum m_λ of the distinct monomials with exponents λ.
    ///
    /// If λ has ℓ parts and μ is λ with each lowered by one, then e_ℓ·m_μ is m_λ plus an integer
    /// combination of m_ν with ν below λ. For one part this unfolds to Newton's identities.
    /// Nothing is divided, so the result holds in every characteristic.
    pub fn monomial(&mut self, partition: &Partition) -> Result<Node> {
        let mut pending = vec![(partition.clone(), None)];
        while let Some((lambda, others)) = pending.pop() {
            if self.known.contains_key(&lambda) {
                continue;
            }
            let lowered: Partition = lambda.iter().filter(|p| **p > 1).map(|p| p - 1).collect();
            let Some(others) = others else {
                let mut others = self.raisings(&lowered, lambda.len())?;
                others.retain(|(nu, _)| *nu != lambda);
                let needed: Vec<_> = others.iter().map(|(nu, _)| (nu.clone(), None)).collect();
                pending.extend([(lambda, Some(others)), (lowered, None)]);
                pending.extend(needed);
                continue;
            };
            let b = self.builder;
            let mut terms = vec![b.mul(&self.elementary[lambda.len() - 1], &self.known[&lowered])];
            terms.extend(others.iter().map(|(nu, c)| b.mul(&b.constant(c), &self.known[nu])));
            let node = b.signed_sum(terms.iter().enumerate().map(|(i, term)| (term, i > 0)));
            self.known.insert(lambda, node);
        }
        Ok(self.known[partition])
    }

    /// The terms of e_count·m_μ: every way to raise `count` of the exponents by one.
    fn raisings(&mut self, mu: &Partition, count: usize) -> Result<Vec<(Partition, Number)>> {
        let mut runs: Vec<(u32, usize)> =
            mu.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect();
        runs.push((0, self.elementary.len() - mu.len()));
        let mut later = self.elementary.len();
        let mut choices = vec![(Partition::new(), Natural::ONE, count)];
        for (value, length) in runs {
            later -= length;
            let mut extended = Vec::new();
            for (nu, coefficient, left) in &choices {
                let already = nu.iter().rev().take_while(|part| **part == value + 1).count();
                for raised in left.saturating_sub(later)..=length.min(*left) {
                    let mut nu = nu.clone();
                    nu.extend(std::iter::repeat_n(value + 1, raised));
                    if value > 0 {
                        nu.extend(std::iter::repeat_n(value, length - raised));
                    }
                    self.work += 8 + nu.len() / 8;
                    let [all, chosen] = [already + raised, raised].map(Natural::from);
                    let ways = Natural::binomial_coefficient(all, chosen);
                    extended.push((nu, coefficient * ways, left - raised));
                }
                if self.work > MAX_WORK {
                    return Err(Error::limit(
                        "the equations are too large when written in the invariants; \
                         write shared invariants as `let` lines or in g1, g2, …",
                    ));
                }
            }
            choices = extended;
        }
        Ok(choices.into_iter().map(|(nu, count, _)| (nu, count.into_number())).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Numbers;
    use crate::program::Program;

    #[test]
    fn monomial_functions_have_their_values() {
        // At (1, 2, 3): e = (6, 11, 6).
        let partitions: [&[u32]; 5] = [&[5], &[2, 1], &[2, 2], &[3, 1, 1], &[4, 2, 1]];
        let program = Program::build(3, |builder, e| {
            let mut functions = SymmetricFunctions::new(builder, e.to_vec(), &[]);
            partitions.map(|p| functions.monomial(&p.into()).unwrap()).to_vec()
        });
        let values = program.run(&Numbers, &[6, 11, 6].map(Number::from)).unwrap();
        assert_eq!(values, [276, 48, 49, 84, 708].map(Number::from));
    }
}

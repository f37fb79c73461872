//! Polynomials in one variable T whose coefficients are steps of a program.

use crate::arith::{Number, Ring};
use crate::engine::RankTest;
use crate::program::{Builder, Node};

/// The ring of coefficient lists, constant term first. Leading entries may be zero.
pub(super) struct Univariate<'a>(pub &'a Builder);

impl Univariate<'_> {
    pub fn variable(&self) -> Vec<Node> {
        vec![self.0.zero(), self.0.one()]
    }

    /// The elementary symmetric functions of the roots of a monic polynomial.
    pub fn elementary_of(&self, monic: &[Node]) -> Vec<Node> {
        let signed = |(k, c)| self.0.signed_sum([(c, k % 2 == 0)].into_iter());
        monic.iter().rev().skip(1).enumerate().map(signed).collect()
    }

    /// Passes where the polynomials share no root with a monic one. Its rows span the ideal that
    /// they generate modulo that one.
    pub fn coprimality(
        &self,
        inputs: usize,
        polynomials: Vec<Vec<Node>>,
        monic: &[Node],
    ) -> RankTest {
        let (width, mut entries) = (monic.len() - 1, Vec::new());
        for mut row in polynomials {
            for _ in 0..width {
                row = self.remainder(row, monic);
                entries.extend_from_slice(&row);
                row.insert(0, self.0.zero());
            }
        }
        RankTest { entries: self.0.program(inputs, &entries), width }
    }

    /// The remainder modulo a monic polynomial, with exactly as many entries as its degree.
    pub fn remainder(&self, mut a: Vec<Node>, monic: &[Node]) -> Vec<Node> {
        let degree = monic.len() - 1;
        while a.len() > degree
            && let Some(leading) = a.pop()
        {
            let start = a.len() - degree;
            for (entry, c) in a[start..].iter_mut().zip(monic) {
                *entry = self.0.sub(entry, &self.0.mul(&leading, c));
            }
        }
        a.resize(degree, self.0.zero());
        a
    }
}

impl Ring for Univariate<'_> {
    type Element = Vec<Node>;

    fn integer(&self, value: i64) -> Vec<Node> {
        vec![self.0.integer(value)]
    }

    fn number(&self, value: &Number) -> Option<Vec<Node>> {
        Some(vec![self.0.constant(value)])
    }

    fn add(&self, a: &Vec<Node>, b: &Vec<Node>) -> Vec<Node> {
        self.signed_sum([(a, false), (b, false)].into_iter())
    }

    fn sub(&self, a: &Vec<Node>, b: &Vec<Node>) -> Vec<Node> {
        self.signed_sum([(a, false), (b, true)].into_iter())
    }

    fn mul(&self, a: &Vec<Node>, b: &Vec<Node>) -> Vec<Node> {
        let mut terms = vec![Vec::new(); (a.len() + b.len()).saturating_sub(1)];
        let zero = self.0.zero();
        for (i, a) in a.iter().enumerate().filter(|(_, a)| **a != zero) {
            terms[i..].iter_mut().zip(b).for_each(|(terms, b)| terms.push(self.0.mul(a, b)));
        }
        terms.iter().map(|terms| self.0.sum(terms)).collect()
    }

    fn signed_sum<'a>(&self, terms: impl Iterator<Item = (&'a Vec<Node>, bool)>) -> Vec<Node> {
        let terms: Vec<_> = terms.collect();
        let coefficient = |k: usize| {
            self.0.signed_sum(terms.iter().filter_map(|(a, negated)| Some((a.get(k)?, *negated))))
        };
        (0..terms.iter().map(|(a, _)| a.len()).max().unwrap_or(0)).map(coefficient).collect()
    }
}

//! Product trees: many factors, many points.

use super::{Poly, PolyRing};
use crate::arith::{Field, PrimeField, Ring};

impl PolyRing {
    /// The product of the factors, multiplied in pairs of like size.
    pub fn product(&self, factors: impl IntoIterator<Item = Poly>) -> Poly {
        let mut level: Vec<Poly> = factors.into_iter().collect();
        while level.len() > 1 {
            level = self.multiply_pairs(&level);
        }
        level.pop().unwrap_or_else(|| self.one())
    }

    fn multiply_pairs(&self, level: &[Poly]) -> Vec<Poly> {
        let product = |pair: &[Poly]| match pair {
            [a, b] => self.mul(a, b),
            _ => pair[0].clone(),
        };
        level.chunks(2).map(product).collect()
    }
}

/// The products of T − a over the halves, quarters and so on of a list of points a.
pub(crate) struct ProductTree {
    ring: PolyRing,
    /// From the leaves up. The last level has one polynomial.
    levels: Vec<Vec<Poly>>,
}

impl ProductTree {
    /// There must be at least one point.
    pub fn new(field: PrimeField, points: &[u64]) -> Self {
        let ring = PolyRing::new(field);
        let mut levels: Vec<Vec<Poly>> = vec![points.iter().map(|&a| ring.linear(a)).collect()];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            levels.push(ring.multiply_pairs(level));
        }
        Self { ring, levels }
    }

    /// ∏ (T − a).
    pub fn root(&self) -> &Poly {
        &self.levels[self.levels.len() - 1][0]
    }

    /// The values at the points.
    pub fn evaluate(&self, a: &Poly) -> Vec<u64> {
        let remainders = self.levels.iter().rev().fold(vec![a.clone()], |above, level| {
            level.iter().enumerate().map(|(i, node)| self.ring.rem(&above[i / 2], node)).collect()
        });
        remainders.iter().map(Poly::leading).collect()
    }

    /// The numerator of Σ residue / (T − a) over the root.
    pub fn numerator(&self, residues: &[u64]) -> Poly {
        let leaves: Vec<Poly> = residues.iter().map(|&c| Poly::constant(c)).collect();
        let mut top = self.levels.iter().fold(leaves, |numerators, level| {
            let join = |(numerators, nodes): (&[Poly], &[Poly])| match numerators {
                [a, b] => self.ring.dot(&[b.clone(), a.clone()], nodes),
                _ => numerators[0].clone(),
            };
            numerators.chunks(2).zip(level.chunks(2)).map(join).collect()
        });
        top.swap_remove(0)
    }

    /// The polynomial of least degree with these values; `None` if two points are equal.
    pub fn interpolate(&self, values: &[u64]) -> Option<Poly> {
        let field = self.ring.field;
        let slopes = self.evaluate(&self.ring.derivative(self.root()));
        let residues =
            values.iter().zip(&slopes).map(|(v, s)| Some(field.mul(v, &field.inverse(s)?)));
        Some(self.numerator(&residues.collect::<Option<Vec<_>>>()?))
    }
}

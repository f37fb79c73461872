//! Products of polynomials and of their matrices: by schoolbook or by transforms, whichever is faster.

use std::slice::from_ref;

use smallvec::SmallVec;

use super::transform::{Spectrum, Transform};
use super::{Poly, PolyRing};
use crate::arith::ring::Ring;

impl PolyRing {
    /// a·b modulo T^length.
    pub fn mul_low(&self, a: &Poly, b: &Poly, length: usize) -> Poly {
        let (a, b) = (a.low(length), b.low(length));
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let full = (a.len() + b.len()).saturating_sub(1);
        let length = length.min(full);
        Poly::new(match short {
            [] => Vec::new(),
            [factor] => long.iter().map(|c| self.field.mul(c, factor)).collect(),
            _ => match Transform::if_faster(&self.field, full, 1, 3, cost(a, b, length)) {
                Some(transform) => {
                    let first = transform.forward(a);
                    let second = (!std::ptr::eq(a, b)).then(|| transform.forward(b));
                    transform.dot([(&first, second.as_ref().unwrap_or(&first))].into_iter(), length)
                }
                None => self.schoolbook(short, long, length),
            },
        })
    }

    /// Σ a_i·b_i modulo T^length.
    pub fn dot_low(&self, a: &[Poly], b: &[Poly], length: usize) -> Poly {
        self.products_low(from_ref(&a), from_ref(&b), length).swap_remove(0).swap_remove(0)
    }

    /// The dot product of each row with each column modulo T^length, row by row.
    ///
    /// Each entry is transformed once.
    pub fn products_low(
        &self,
        rows: &[impl AsRef<[Poly]>],
        columns: &[impl AsRef<[Poly]>],
        length: usize,
    ) -> Vec<Vec<Poly>> {
        let rows: Vec<&[Poly]> = rows.iter().map(AsRef::as_ref).collect();
        let columns: Vec<&[Poly]> = columns.iter().map(AsRef::as_ref).collect();
        let longest = |vectors: &[&[Poly]]| {
            vectors.iter().copied().flatten().map(|a| a.low(length).len()).max().unwrap_or(0)
        };
        let pairs = rows.iter().flat_map(|row| columns.iter().flat_map(|c| row.iter().zip(*c)));
        let schoolbook = pairs.map(|(a, b)| cost(a.low(length), b.low(length), length)).sum();
        let terms = rows.first().map_or(0, |row| row.len());
        let passes = terms * (rows.len() + columns.len()) + rows.len() * columns.len();
        let full = (longest(&rows) + longest(&columns)).saturating_sub(1);
        let Some(transform) = Transform::if_faster(&self.field, full, terms, passes, schoolbook)
        else {
            let dot = |row: &[Poly], column: &[Poly]| {
                let products = row.iter().zip(column).map(|(a, b)| self.mul_low(a, b, length));
                self.sum(&products.collect::<Vec<_>>())
            };
            return rows.iter().map(|row| columns.iter().map(|c| dot(row, c)).collect()).collect();
        };
        let forward = |vector: &&[Poly]| -> Vec<Spectrum> {
            vector.iter().map(|a| transform.forward(a.low(length))).collect()
        };
        let columns: Vec<_> = columns.iter().map(forward).collect();
        let product = |row: Vec<Spectrum>| {
            columns.iter().map(|c| Poly::new(transform.dot(row.iter().zip(c), length))).collect()
        };
        rows.iter().map(forward).map(product).collect()
    }

    /// The first `length` coefficients of the product of two nonempty slices.
    pub(super) fn schoolbook(&self, short: &[u64], long: &[u64], length: usize) -> Vec<u64> {
        let reversed: SmallVec<[u64; 64]> = short.iter().rev().copied().collect();
        let top = short.len() - 1;
        let coefficient = |k: usize| {
            self.field.dot(&reversed[top.saturating_sub(k)..], &long[k.saturating_sub(top)..])
        };
        (0..length).map(coefficient).collect()
    }
}

/// The time of the schoolbook method, in multiplications. A reduction takes about six.
fn cost(a: &[u64], b: &[u64], length: usize) -> usize {
    let dropped = (a.len() + b.len()).saturating_sub(length).min(a.len()).min(b.len());
    a.len() * b.len() - dropped * dropped / 2 + 6 * length.min(a.len() + b.len())
}

impl PolyRing {
    /// The product of the factors by a product tree, which multiplies pairs of like size.
    pub fn product(&self, factors: impl IntoIterator<Item = Poly>) -> Poly {
        let mut level: Vec<Poly> = factors.into_iter().collect();
        while level.len() > 1 {
            let product = |pair: &[Poly]| match pair {
                [a, b] => self.mul(a, b),
                _ => pair[0].clone(),
            };
            level = level.chunks(2).map(product).collect();
        }
        level.pop().unwrap_or_else(|| self.one())
    }
}

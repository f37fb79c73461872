//! Polynomials of low degree in several variables, with a coefficient for every monomial.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::arith::{PrimeField, Ring};

/// The most monomials up to the degree that is needed. The work grows with their cube.
pub(super) const MAX_MONOMIALS: usize = 2500;

/// The monomials up to some degree, by degree. The code of a product is the sum of the codes.
pub(super) struct DenseMonomials {
    pub variables: Vec<u128>,
    codes: Vec<u128>,
    positions: FxHashMap<u128, usize>,
    /// The positions of those of each degree.
    pub layers: Vec<Range<usize>>,
}

impl DenseMonomials {
    pub fn new(n: usize, top: usize) -> Option<Self> {
        let place = |j: usize| (top as u128 + 1).checked_pow(j as u32);
        place(n)?;
        let variables: Vec<u128> = (0..n).map(place).collect::<Option<_>>()?;
        let (mut codes, mut layers) = (vec![0], Vec::new());
        layers.push(0..1);
        for degree in 0..top {
            for parent in layers[degree].clone() {
                let code = codes[parent];
                let next = variables.iter().filter(|&&x| code / x <= top as u128);
                codes.extend(next.map(|x| code + x));
            }
            layers.push(layers[degree].end..codes.len());
            if codes.len() > MAX_MONOMIALS {
                return None;
            }
        }
        let positions = codes.iter().copied().zip(0..).collect();
        Some(Self { variables, codes, positions, layers })
    }

    /// The product of a dense polynomial and a list of terms, which must have at most this degree.
    pub fn multiply(
        &self,
        field: &PrimeField,
        a: &[u64],
        b: &[CodedTerm],
        degree: usize,
    ) -> Vec<u64> {
        let mut product = vec![0; self.layers[degree].end];
        for (code, c) in self.codes.iter().zip(a).filter(|(_, c)| **c != 0) {
            for (other, factor) in b {
                let slot = &mut product[self.positions[&(code + other)]];
                *slot = field.add(slot, &field.mul(c, factor));
            }
        }
        product
    }

    /// The Jacobian determinant of polynomials of these degrees.
    pub fn jacobian(
        &self,
        field: &PrimeField,
        map: &[Vec<CodedTerm>],
        degrees: &[usize],
    ) -> Vec<u64> {
        let mut minors = vec![vec![1]];
        for columns in 1usize..1 << map.len() {
            let row = columns.count_ones() as usize - 1;
            let degree: usize = degrees[..=row].iter().map(|d| d - 1).sum();
            let mut minor = vec![0; self.layers[degree].end];
            for j in (0..map.len()).filter(|j| columns >> j & 1 == 1) {
                let x = self.variables[j];
                let derive = |&(code, c): &CodedTerm| {
                    let exponent = field.integer((code / x % self.layers.len() as u128) as i64);
                    (exponent != 0).then(|| (code - x, field.mul(&c, &exponent)))
                };
                let entry: Vec<CodedTerm> = map[row].iter().filter_map(derive).collect();
                let product = self.multiply(field, &minors[columns ^ 1 << j], &entry, degree);
                // The signs alternate, and the last column has a plus.
                minor.iter_mut().zip(product).for_each(|(sum, c)| *sum = field.sub(&c, sum));
            }
            minors.push(minor);
        }
        minors.swap_remove(minors.len() - 1)
    }
}

/// The code of a monomial, and its coefficient.
pub(super) type CodedTerm = (u128, u64);

//! Homomorphisms between representations of a group, modulo a prime.

use crate::arith::linear::Matrix;
use crate::arith::{Field, PrimeField, Ring, linear};

/// A representation on rows: generator s takes v to v·A_s.
pub(super) struct Module {
    dimension: usize,
    /// The columns of each A_s.
    columns: Vec<Matrix<u64>>,
}

impl Module {
    pub fn new(dimension: usize, matrices: &[Matrix<u64>]) -> Self {
        Self { dimension, columns: matrices.iter().map(|rows| linear::transpose(rows)).collect() }
    }

    /// The line that each of these many generators fixes.
    pub fn trivial(generators: usize) -> Self {
        Self::new(1, &vec![vec![vec![1]]; generators])
    }

    fn act(&self, field: &PrimeField, generator: usize, vector: &[u64]) -> Vec<u64> {
        field.apply(&self.columns[generator], vector)
    }

    fn unit(&self, position: usize) -> Vec<u64> {
        (0..self.dimension).map(|i| u64::from(i == position)).collect()
    }

    /// The echelon basis of the maps to `target` that commute with the group. Row i of a map is the
    /// image of unit vector i.
    ///
    /// A map is determined by the images of a few seeds. The generators spin the seeds into a basis,
    /// and every vector that is not new gives a linear condition on those images.
    pub fn homomorphisms(&self, field: &PrimeField, target: &Self) -> Vec<Matrix<u64>> {
        let mut spin = Spin { field, basis: Vec::new(), pivots: Vec::new(), maps: Vec::new() };
        let zero = vec![0; target.dimension];
        let mut next = 0;
        for seed in 0..self.dimension {
            let (seed, _) = spin.reduce(self.unit(seed));
            if seed.iter().all(|entry| *entry == 0) {
                continue;
            }
            let mut images = vec![zero.clone(); spin.maps.len()];
            images.extend((0..target.dimension).map(|i| target.unit(i)));
            spin.maps.resize(images.len(), vec![zero.clone(); spin.basis.len()]);
            spin.impose(seed, images);
            while next < spin.basis.len() {
                for s in 0..self.columns.len() {
                    let images = spin.maps.iter().map(|map| target.act(field, s, &map[next]));
                    spin.impose(self.act(field, s, &spin.basis[next]), images.collect());
                }
                next += 1;
            }
        }
        let on_units =
            |map: &Matrix<u64>| linear::solve(field, &spin.basis, map).expect("a basis").concat();
        let mut maps: Matrix<u64> = spin.maps.iter().map(on_units).collect();
        linear::echelonize(field, &mut maps);
        maps.iter().map(|map| linear::rows(map, target.dimension)).collect()
    }
}

/// A growing triangular basis of the source, and the maps on it that are still possible.
struct Spin<'a> {
    field: &'a PrimeField,
    basis: Matrix<u64>,
    /// Where each basis vector is one and all later ones are zero.
    pivots: Vec<usize>,
    /// For each map, the images of the basis.
    maps: Vec<Matrix<u64>>,
}

impl Spin<'_> {
    /// What is left of a vector, and the multiples of the basis that were taken from it.
    fn reduce(&self, mut vector: Vec<u64>) -> (Vec<u64>, Vec<u64>) {
        let mut multiples = Vec::with_capacity(self.basis.len());
        for (row, pivot) in self.basis.iter().zip(&self.pivots) {
            let multiple = vector[*pivot];
            self.subtract(&mut vector, multiple, row);
            multiples.push(multiple);
        }
        (vector, multiples)
    }

    fn subtract(&self, from: &mut [u64], multiple: u64, row: &[u64]) {
        if multiple != 0 {
            for (entry, c) in from.iter_mut().zip(row) {
                *entry = self.field.sub(entry, &self.field.mul(&multiple, c));
            }
        }
    }

    /// Demands that each map take `vector` to its entry of `images`.
    fn impose(&mut self, vector: Vec<u64>, mut images: Matrix<u64>) {
        let field = self.field;
        let (rest, multiples) = self.reduce(vector);
        for (image, map) in images.iter_mut().zip(&self.maps) {
            multiples.iter().zip(map).for_each(|(c, row)| self.subtract(image, *c, row));
        }
        let pivot = rest.iter().enumerate().find_map(|(i, c)| Some((i, field.inverse(c)?)));
        if let Some((pivot, scale)) = pivot {
            let scaled = |row: &[u64]| row.iter().map(|c| field.mul(c, &scale)).collect();
            self.pivots.push(pivot);
            self.basis.push(scaled(&rest));
            self.maps.iter_mut().zip(&images).for_each(|(map, image)| map.push(scaled(image)));
        } else if images.iter().flatten().any(|entry| *entry != 0) {
            let combination = |weights: &Vec<u64>| {
                let mut sum = vec![vec![0; images[0].len()]; self.basis.len()];
                for (weight, map) in weights.iter().zip(&self.maps) {
                    sum.iter_mut().zip(map).for_each(|(sum, row)| self.subtract(sum, *weight, row));
                }
                sum
            };
            let kernel = linear::kernel(field, linear::transpose(&images), images.len());
            self.maps = kernel.iter().map(combination).collect();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::linear::Matrix;

    #[test]
    fn finds_the_maps_between_modules_of_s3() {
        let field = PrimeField::new(101).unwrap();
        let unit = |i: usize| (0..3).map(|j| u64::from(i == j)).collect::<Vec<_>>();
        let permutations =
            Module::new(3, &[[1, 0, 2].map(unit).into(), [0, 2, 1].map(unit).into()]);
        let sign = Module::new(1, &vec![vec![vec![100]]; 2]);
        let others = vec![vec![0, 1, 1], vec![1, 0, 1], vec![1, 1, 0]];
        let identity: Matrix<u64> = [0, 1, 2].map(unit).into();
        assert_eq!(permutations.homomorphisms(&field, &permutations), [identity, others]);
        assert_eq!(Module::trivial(2).homomorphisms(&field, &permutations), [[[1, 1, 1]]]);
        assert!(permutations.homomorphisms(&field, &sign).is_empty());
    }
}

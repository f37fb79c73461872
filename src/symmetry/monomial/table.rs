//! The span of some polynomials as a matrix modulo a prime, with a column for each monomial.

use rustc_hash::FxHashMap;

use crate::arith::linear::Matrix;
use crate::arith::{Field, Number, PrimeField, Ring, Sparse, linear};

/// Polynomials that a symmetry may mix. With `is_fixed`, there is one, which it may not even scale.
pub(super) struct SpanBlock {
    pub polynomials: Vec<Sparse<Number>>,
    pub is_fixed: bool,
}

/// A monomial of one block. The constant that keeps a block from being scaled has a block of its own.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct SpanColumn {
    pub block: usize,
    /// By ascending variable.
    pub powers: Vec<(usize, u32)>,
}

pub(super) struct SpanTable {
    pub field: PrimeField,
    pub columns: Vec<SpanColumn>,
    places: FxHashMap<SpanColumn, usize>,
    /// In reduced echelon form.
    pub rows: Matrix<u64>,
    pub pivots: Vec<usize>,
    /// For each column, the rows in which it is not zero, with the entry and its complex conjugate.
    entries: Vec<Vec<(usize, u64, u64)>>,
    /// The inverse of the Hermitian Gram matrix of the rows.
    dual: Matrix<u64>,
}

impl SpanTable {
    /// `None` for an unlucky prime.
    pub fn new(field: PrimeField, blocks: &[SpanBlock]) -> Option<Self> {
        let (mut columns, mut places, mut sparse) = (Vec::new(), FxHashMap::default(), Vec::new());
        let mut place = |column: SpanColumn| {
            *places.entry(column).or_insert_with_key(|column| {
                columns.push(column.clone());
                columns.len() - 1
            })
        };
        for (block, SpanBlock { polynomials, is_fixed }) in blocks.iter().enumerate() {
            for polynomial in polynomials {
                let mut row = Vec::new();
                for (monomial, c) in polynomial.terms() {
                    let powers =
                        monomial.iter().copied().enumerate().filter(|power| power.1 > 0).collect();
                    row.push((
                        place(SpanColumn { block, powers }),
                        [field.number(c)?, field.number(&c.conjugate())?],
                    ));
                }
                row.extend(
                    is_fixed
                        .then(|| (place(SpanColumn { block: !block, powers: Vec::new() }), [1, 1])),
                );
                sparse.push(row);
            }
        }
        let [(rows, pivots), (conjugates, _)] = [0, 1].map(|side| {
            let mut rows = vec![vec![0; columns.len()]; sparse.len()];
            for (row, terms) in rows.iter_mut().zip(&sparse) {
                terms.iter().for_each(|(column, values)| row[*column] = values[side]);
            }
            let pivots = linear::echelonize(&field, &mut rows);
            (rows, pivots)
        });
        (conjugates.len() == rows.len()).then_some(())?;
        let nonzero = |column: usize| {
            let all = (0..rows.len()).map(|i| (i, rows[i][column], conjugates[i][column]));
            all.filter(|entry| entry.1 != 0).collect()
        };
        let entries = (0..columns.len()).map(nonzero).collect();
        let mut table = Self { field, columns, places, rows, pivots, entries, dual: Vec::new() };
        table.dual = linear::inverse(&field, &table.gram(|_| 1))?;
        Some(table)
    }

    /// About the products of [`Self::affinities`], and of [`Self::ratios`].
    pub fn costs(&self) -> [usize; 2] {
        let (rank, squares) = (self.rows.len(), self.entries.iter().map(|own| own.len().pow(2)));
        let powers: usize = self.columns.iter().map(|column| 8 + 4 * column.powers.len()).sum();
        [
            powers + 2 * squares.sum::<usize>() + rank.pow(3),
            8 * powers + rank * rank * self.columns.len(),
        ]
    }

    /// For each column m, the sum of weight(k)·|P_mk|² over all columns k. P projects orthogonally on
    /// the span, so no basis, permutation or scaling by roots of unity changes these.
    pub fn affinities(&self, weights: &[u64]) -> Vec<u64> {
        let field = &self.field;
        let product = |a: &Matrix<u64>, b: &Matrix<u64>| -> Matrix<u64> {
            let columns = linear::transpose(b);
            a.iter().map(|row| field.apply(&columns, row)).collect()
        };
        let form =
            product(&product(&self.dual, &self.gram(|k| weights[k] % field.modulus())), &self.dual);
        let value = |entries: &Vec<(usize, u64, u64)>| {
            entries.iter().fold(0, |sum, (i, _, conjugate)| {
                let row =
                    entries.iter().fold(0, |row, (j, c, _)| field.mul_add(&form[*i][*j], c, &row));
                field.mul_add(conjugate, &row, &sum)
            })
        };
        self.entries.iter().map(value).collect()
    }

    /// The pivot and the column of each entry that is not zero.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let of_column = |(column, entries): (usize, &Vec<(usize, u64, u64)>)| {
            Vec::from_iter(entries.iter().map(|entry| (self.pivots[entry.0], column)))
        };
        self.entries.iter().enumerate().flat_map(of_column)
    }

    /// For x_i → c_i·x_targets[i] to keep the span, the value that c^column/c^pivot must have on each
    /// [edge](Self::edges), as a fraction. `None` if no scaling will do.
    pub fn ratios(&self, targets: &[usize]) -> Option<Vec<[u64; 2]>> {
        let image = |SpanColumn { block, powers }: &SpanColumn| {
            let mut powers = Vec::from_iter(powers.iter().map(|&(i, e)| (targets[i], e)));
            powers.sort_unstable();
            self.places.get(&SpanColumn { block: *block, powers }).copied()
        };
        let images: Vec<usize> = self.columns.iter().map(image).collect::<Option<_>>()?;
        let mut moved = Vec::from_iter(
            self.rows.iter().map(|row| Vec::from_iter(images.iter().map(|&k| row[k]))),
        );
        let is_alike = |(a, b): (&u64, &u64)| self.field.is_zero(a) == self.field.is_zero(b);
        (linear::echelonize(&self.field, &mut moved) == self.pivots).then_some(())?;
        moved.iter().flatten().zip(self.rows.iter().flatten()).all(is_alike).then_some(())?;
        let entries = self
            .entries
            .iter()
            .enumerate()
            .flat_map(|(k, own)| own.iter().map(move |own| (k, own)));
        Some(entries.map(|(column, (row, c, _))| [moved[*row][column], *c]).collect())
    }

    /// Σ weight(k)·column_k·conj(column_k)ᵀ.
    fn gram(&self, weight: impl Fn(usize) -> u64) -> Matrix<u64> {
        let mut gram = vec![vec![0; self.rows.len()]; self.rows.len()];
        for (k, entries) in self.entries.iter().enumerate() {
            for (i, c, _) in entries {
                let scaled = self.field.mul(c, &weight(k));
                for (j, _, conjugate) in entries {
                    gram[*i][*j] = self.field.mul_add(&scaled, conjugate, &gram[*i][*j]);
                }
            }
        }
        gram
    }
}

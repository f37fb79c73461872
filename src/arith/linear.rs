//! Gaussian elimination over any exact field, on matrices stored as rows.

use super::ring::{Field, Ring};

pub(crate) type Matrix<E> = Vec<Vec<E>>;

/// Brings the rows to reduced echelon form, drops the zero rows and returns the pivot columns.
pub(crate) fn echelonize<F: Field>(field: &F, rows: &mut Matrix<F::Element>) -> Vec<usize> {
    eliminate(field, rows).0
}

/// The determinant of a square matrix.
pub(crate) fn determinant<F: Field>(field: &F, mut rows: Matrix<F::Element>) -> F::Element {
    let size = rows.len();
    let (pivots, factors) = eliminate(field, &mut rows);
    factors.iter().fold(field.integer((pivots.len() == size).into()), |a, b| field.mul(&a, b))
}

/// Does what [`echelonize`] does. Also gives each pivot, negated if its row was moved.
fn eliminate<F: Field>(field: &F, rows: &mut Matrix<F::Element>) -> (Vec<usize>, Vec<F::Element>) {
    let (mut pivots, mut factors) = (Vec::new(), Vec::new());
    for column in 0..rows.first().map_or(0, Vec::len) {
        let rank = pivots.len();
        let Some((found, scale)) =
            (rank..rows.len()).find_map(|i| Some((i, field.inverse(&rows[i][column])?)))
        else {
            continue;
        };
        rows.swap(rank, found);
        let mut pivot = std::mem::take(&mut rows[rank]);
        factors.push(if found == rank { pivot[column].clone() } else { field.neg(&pivot[column]) });
        pivot[column..].iter_mut().for_each(|entry| *entry = field.mul(entry, &scale));
        for row in
            rows.iter_mut().filter(|row| row.get(column).is_some_and(|entry| !field.is_zero(entry)))
        {
            let factor = row[column].clone();
            for (entry, above) in row[column..].iter_mut().zip(&pivot[column..]) {
                *entry = field.sub(entry, &field.mul(&factor, above));
            }
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    rows.truncate(pivots.len());
    (pivots, factors)
}

pub(crate) fn rank<F: Field>(field: &F, rows: &[Vec<F::Element>]) -> usize {
    independent_columns(field, rows, usize::MAX).map_or(0, |columns| columns.len())
}

/// The columns that do not depend on earlier ones; `None` as soon as they are more than `most`.
///
/// Each column costs one dot product for each row, of the length of the rank so far.
pub(crate) fn independent_columns<F: Field>(
    field: &F,
    rows: &[Vec<F::Element>],
    most: usize,
) -> Option<Vec<usize>> {
    // Row `order[k]` holds the pivot of column k of the lower factor.
    let (mut order, mut lower) = (Vec::from_iter(0..rows.len()), vec![Vec::new(); rows.len()]);
    let mut columns = Vec::new();
    for column in 0..rows.first().map_or(0, Vec::len) {
        let (rank, mut reduced) = (columns.len(), Vec::with_capacity(rows.len()));
        for &i in &order {
            let known = reduced.len().min(rank);
            let explained = field.dot(&lower[i][..known], &reduced[..known]);
            reduced.push(field.sub(&rows[i][column], &explained));
        }
        let pivot = (rank..rows.len()).find_map(|k| Some((k, field.inverse(&reduced[k])?)));
        let Some((pivot, scale)) = pivot else { continue };
        if rank == most {
            return None;
        }
        for k in rank..rows.len() {
            lower[order[k]].push(field.mul(&reduced[k], &scale));
        }
        order.swap(rank, pivot);
        columns.push(column);
    }
    Some(columns)
}

/// A basis of the vectors of length `width` that every row annihilates.
pub(crate) fn kernel<F: Field>(
    field: &F,
    mut rows: Matrix<F::Element>,
    width: usize,
) -> Matrix<F::Element> {
    let pivots = echelonize(field, &mut rows);
    let vector = |free: usize| {
        let mut vector = vec![field.zero(); width];
        vector[free] = field.one();
        for (row, &pivot) in rows.iter().zip(&pivots) {
            vector[pivot] = field.neg(&row[free]);
        }
        vector
    };
    (0..width).filter(|column| !pivots.contains(column)).map(vector).collect()
}

/// The one matrix X with `matrix`·X = `right`, or `None` if there is none or more than one.
pub(crate) fn solve<F: Field>(
    field: &F,
    matrix: &[Vec<F::Element>],
    right: &[Vec<F::Element>],
) -> Option<Matrix<F::Element>> {
    let width = matrix.first().map_or(0, Vec::len);
    let mut rows = matrix.iter().zip(right).map(|(a, b)| [a.as_slice(), b].concat()).collect();
    let is_unique = echelonize(field, &mut rows).into_iter().eq(0..width);
    is_unique.then(|| rows.into_iter().map(|mut row| row.split_off(width)).collect())
}

/// `None` if the square matrix is singular.
pub(crate) fn inverse<F: Field>(
    field: &F,
    matrix: &[Vec<F::Element>],
) -> Option<Matrix<F::Element>> {
    solve(field, matrix, &identity(field, matrix.len()))
}

pub(crate) fn identity<R: Ring>(ring: &R, size: usize) -> Matrix<R::Element> {
    (0..size).map(|i| (0..size).map(|j| ring.integer((i == j).into())).collect()).collect()
}

/// The matrix of this width whose entries are listed row by row.
pub(crate) fn rows<E: Clone>(entries: &[E], width: usize) -> Matrix<E> {
    entries.chunks(width.max(1)).map(<[E]>::to_vec).collect()
}

pub(crate) fn transpose<T: Clone>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    (0..rows.first().map_or(0, Vec::len))
        .map(|j| rows.iter().map(|row| row[j].clone()).collect())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::super::prime::PrimeField;
    use super::super::ring::Ring;
    use super::*;

    #[test]
    fn solves_and_finds_kernels() {
        let field = PrimeField::new(101).unwrap();
        let singular = vec![vec![1, 2, 3], vec![4, 5, 6], vec![7, 8, 9]];
        assert_eq!(kernel(&field, singular.clone(), 3), [[1, field.integer(-2), 1]]);
        assert_eq!(inverse(&field, &singular), None);
        assert_eq!(determinant(&field, singular.clone()), 0);
        assert_eq!(determinant(&field, rows(&[0, 2, 3, 1], 2)), field.integer(-6));
        let wide = [vec![0, 0, 0, 5, 1], vec![0, 2, 4, 1, 1], vec![0, 3, 6, 1, 7]];
        assert_eq!(independent_columns(&field, &wide, 3), Some(vec![1, 3, 4]));
        assert_eq!(independent_columns(&field, &wide, 2), None);
        assert_eq!(independent_columns(&field, &singular, 2), Some(vec![0, 1]));
        assert_eq!(inverse(&field, &[vec![0, 1], vec![1, 3]]).unwrap(), [[98, 1], [1, 0]]);
        assert_eq!(solve(&field, &[vec![1], vec![2]], &[vec![3], vec![7]]), None);
    }
}

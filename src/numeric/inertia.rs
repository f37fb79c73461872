//! Proven ranks and signatures of matrices of balls.

use super::ball::{Ball, Balls};
use crate::arith::Ring;
use crate::context::Random;

/// `true` proves that the columns are independent.
pub(crate) fn has_full_column_rank(ring: &Balls, mut rows: Vec<Vec<Ball>>) -> bool {
    for column in 0..rows.first().map_or(0, Vec::len) {
        let certainty = |i: &usize| rows[*i][column].lower().exponent();
        let Some(best) = (0..rows.len()).max_by_key(certainty) else { return false };
        let pivot = rows.swap_remove(best);
        if eliminate(ring, &pivot, column, &mut rows).is_none() {
            return false;
        }
    }
    true
}

/// The number of negative eigenvalues of a real symmetric matrix. `None` if the balls are too wide
/// to prove it invertible.
///
/// After a random congruence no leading minor vanishes, and the signs of the pivots are those of
/// the eigenvalues (Sylvester's law of inertia).
pub(crate) fn negative_eigenvalues(
    ring: &Balls,
    matrix: &[Vec<Ball>],
    random: &mut Random,
) -> Option<usize> {
    let random_row = |_| matrix.iter().map(|_| ring.integer(random.within(1 << 20))).collect();
    let change: Vec<Vec<Ball>> = matrix.iter().map(random_row).collect();
    let transposed_product = |rows: &[Vec<Ball>]| -> Vec<Vec<Ball>> {
        change.iter().map(|c| rows.iter().map(|row| ring.dot(row, c)).collect()).collect()
    };
    let mut rows = transposed_product(&transposed_product(matrix));
    let mut negative = 0;
    for column in 0..matrix.len() {
        let pivot = rows.remove(0);
        eliminate(ring, &pivot, column, &mut rows)?;
        match (pivot[column].is_positive(), pivot[column].negated().is_positive()) {
            (false, false) => return None,
            (_, is_negative) => negative += usize::from(is_negative),
        }
    }
    Some(negative)
}

/// Updates the entries of `rows` after `column` as if that were cleared. `None` if the pivot may be
/// zero.
fn eliminate(ring: &Balls, pivot: &[Ball], column: usize, rows: &mut [Vec<Ball>]) -> Option<()> {
    let inverse = ring.inverse(&pivot[column])?;
    for row in rows {
        let factor = ring.mul(&row[column], &inverse).negated();
        for (entry, above) in row.iter_mut().zip(pivot).skip(column + 1) {
            *entry = ring.mul_add(&factor, above, entry);
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Context;

    #[test]
    fn decides_only_what_the_balls_prove() {
        let (ring, mut random) = (Balls::new(200), Context::seeded(1).random("test"));
        let balls =
            |rows: [[i64; 3]; 3]| rows.map(|row| row.map(|c| ring.integer(c)).to_vec()).to_vec();
        let bordered = balls([[0, 0, 1], [0, -2, 0], [1, 0, 0]]);
        assert_eq!(negative_eigenvalues(&ring, &bordered, &mut random), Some(2));
        assert!(has_full_column_rank(&ring, bordered));
        let singular = balls([[1, 2, 3], [2, 4, 6], [3, 6, 1]]);
        assert_eq!(negative_eigenvalues(&ring, &singular, &mut random), None);
        assert!(!has_full_column_rank(&ring, singular));
    }
}

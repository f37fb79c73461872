//! Proven signatures of matrices of balls.

use super::ball::{Ball, Balls};
use crate::arith::Ring;
use crate::context::Random;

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
    while !rows.is_empty() {
        let pivot = ring.eliminate(rows.remove(0), 0, &mut rows)?;
        match (pivot.is_positive(), pivot.negated().is_positive()) {
            (false, false) => return None,
            (_, is_negative) => negative += usize::from(is_negative),
        }
    }
    Some(negative)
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
        let singular = balls([[1, 2, 3], [2, 4, 6], [3, 6, 1]]);
        assert_eq!(negative_eigenvalues(&ring, &singular, &mut random), None);
    }
}

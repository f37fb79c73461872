//! Newton's method and Krawczyk's test, in balls.

use super::ball::{Ball, Balls, Elimination, Magnitude, largest, point_scale};
use crate::arith::Ring;
use crate::arith::linear::transpose;

/// The values of a map on a vector of balls, and its Jacobian matrix there.
pub(crate) struct Linearization {
    pub values: Vec<Ball>,
    pub jacobian: Vec<Vec<Ball>>,
}

impl Linearization {
    /// From the outputs of a program made by `with_jacobian`.
    pub fn from_outputs(mut values: Vec<Ball>, inputs: usize) -> Self {
        let entries = values.split_off(values.len() / (inputs + 1));
        Self { values, jacobian: entries.chunks(inputs.max(1)).map(<[_]>::to_vec).collect() }
    }
}

/// A zero of some of a map's components, as many as it has variables.
pub(crate) struct Certificate {
    /// The components that vanish; all of them for a square map.
    pub equations: Vec<usize>,
    /// Balls around a common zero of those components, which is simple.
    pub point: Vec<Ball>,
}

/// Proves that `map` has a zero near the centre of `guess`.
///
/// The region is a polydisc around that centre. So if the map is real and the centre is, the zero
/// is real too. `None` if the guess or the precision is not good enough.
pub(crate) fn krawczyk(
    ring: &Balls,
    map: impl Fn(&[Ball]) -> Linearization,
    guess: &[Ball],
) -> Option<Certificate> {
    let centre: Vec<Ball> = guess.iter().map(Ball::centre).collect();
    let at_centre = map(&centre);
    let elimination = Elimination::new(ring, &at_centre.jacobian)?;
    let equations = elimination.pivots().to_vec();
    let inverse_column = |&i: &usize| -> Vec<Ball> {
        let unit: Vec<Ball> =
            (0..at_centre.values.len()).map(|j| ring.integer((i == j).into())).collect();
        elimination.solve(&unit).iter().map(Ball::centre).collect()
    };
    let inverse = transpose(&equations.iter().map(inverse_column).collect::<Vec<_>>());
    let residual: Vec<Ball> = equations.iter().map(|&i| at_centre.values[i].clone()).collect();
    let step = ring.apply(&inverse, &residual);
    let radius = largest(&step).shifted(2).max(point_scale(&centre).shifted(-(ring.bits() as i64)));
    let region: Vec<Ball> = centre.iter().map(|x| x.clone().with_radius(radius)).collect();

    // x ↦ x − inverse·map(x) sends the region into itself, and contracts it.
    let jacobian = map(&region).jacobian;
    let mut point = Vec::new();
    for (i, row) in inverse.iter().enumerate() {
        let defect = |j: usize| {
            let column = equations.iter().map(|&k| &jacobian[k][j]);
            ring.sub_products(&ring.integer((i == j).into()), row.iter().zip(column)).upper()
        };
        let contraction: Magnitude = (0..centre.len()).map(defect).sum();
        if contraction >= Magnitude::power_of_two(-1) {
            return None;
        }
        point.push(ring.sub(&centre[i], &step[i]).widened(contraction * radius));
    }
    Some(Certificate { equations, point })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Program;

    #[test]
    fn certifies_simple_zeros_and_nothing_else() {
        // The circle x² + y² = 2 meets the line x + y = c twice, once or not at all.
        let ring = Balls::new(128);
        let attempt = |c: i64, guess: [f64; 2]| {
            let program = Program::build(2, |b, x| {
                vec![b.sub(&b.dot(x, x), &b.integer(2)), b.sub(&b.sum(x), &b.integer(c))]
            });
            let program = program.with_jacobian();
            let map = |x: &[Ball]| Linearization::from_outputs(program.run(&ring, x).unwrap(), 2);
            krawczyk(&ring, map, &guess.map(Ball::from))
        };
        let found = attempt(0, [1.000001, -0.999999]).unwrap();
        assert!(found.point[1].overlaps(&ring.integer(-1)) && found.point[1].accuracy() > 30);
        assert!(attempt(2, [1.000001, 0.999999]).is_none());
        assert!(attempt(3, [1.4, 1.6]).is_none());
    }
}

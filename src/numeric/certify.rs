//! Newton's method and Krawczyk's test, in balls.

use super::ball::{Ball, Balls, Elimination, Magnitude, is_accurate, largest, point_scale};
use crate::arith::linear::transpose;
use crate::arith::{Ring, linear};
use crate::program::Program;

/// The values of a map on a vector of balls, and its Jacobian matrix there.
pub(crate) struct Linearization {
    pub values: Vec<Ball>,
    pub jacobian: Vec<Vec<Ball>>,
}

impl Linearization {
    /// Evaluates a program made by `with_jacobian`.
    pub fn new(ring: &Balls, linearized: &Program, point: &[Ball]) -> Self {
        let mut values = ring.evaluate(linearized, point);
        let entries = values.split_off(values.len() / (point.len() + 1));
        Self { values, jacobian: linear::rows(&entries, point.len()) }
    }

    /// The same for the map less a constant.
    pub fn minus(self, ring: &Balls, constant: &[Ball]) -> Self {
        Self { values: ring.sub_vectors(&self.values, constant), ..self }
    }
}

/// A simple zero of some of a map's components, as many as it has variables.
pub(crate) struct Certificate {
    /// The components that vanish; all of them for a square map.
    pub equations: Vec<usize>,
    pub point: Vec<Ball>,
    /// Proven either way for a real map, and `false` for any other.
    pub is_real: bool,
}

/// Refines a guess by one Newton step at each precision, until a zero of `map` is proven to `bits`.
/// If the precisions run out first, the result is the last zero that was proven.
pub(crate) fn certify(
    map: impl Fn(&Balls, &[Ball]) -> Linearization,
    is_map_real: bool,
    guess: &[Ball],
    precisions: impl IntoIterator<Item = u64>,
    bits: u64,
) -> Option<Certificate> {
    let (mut guess, mut best) = (guess.to_vec(), None);
    for ring in precisions.into_iter().map(Balls::new) {
        let test = |guess: &[Ball]| krawczyk(&ring, |x| map(&ring, x), guess);
        let Some((mut point, mut equations)) = test(&guess) else { break };
        let is_real = is_map_real && point.iter().all(|x| x.im().contains_zero());
        // The only zero in a region around a real centre is its own conjugate.
        if is_real && equations.is_some() && !guess.iter().all(Ball::is_real) {
            let around_real = test(&Vec::from_iter(guess.iter().map(Ball::re)));
            (point, equations) = around_real.filter(|(_, e)| e.is_some()).unwrap_or((point, None));
        }
        guess.clone_from(&point);
        if let Some(equations) = equations {
            best = Some(Certificate { equations, point, is_real });
            if is_accurate(&guess, bits) {
                break;
            }
        }
    }
    best
}

/// The Newton step from the centre of `guess`, and the components of `map` that Krawczyk's test
/// proves to have a common zero in it, if it does. `None` if the Jacobian may be singular.
fn krawczyk(
    ring: &Balls,
    map: impl Fn(&[Ball]) -> Linearization,
    guess: &[Ball],
) -> Option<(Vec<Ball>, Option<Vec<usize>>)> {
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
            return Some((ring.sub_vectors(&centre, &step), None));
        }
        point.push(ring.sub(&centre[i], &step[i]).widened(contraction * radius));
    }
    Some((point, Some(equations)))
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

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
            let map = |ring: &Balls, x: &[Ball]| Linearization::new(ring, &program, x);
            certify(map, true, &guess.map(|x| Complex64::new(x, 1e-3).into()), [128; 12], 100)
        };
        let found = attempt(0, [1.5, -0.7]).unwrap();
        assert!(found.point[1].overlaps(&ring.integer(-1)) && found.point[1].accuracy() > 90);
        assert!(found.is_real && found.point[1].is_real());
        assert!(attempt(2, [1.000001, 0.999999]).is_none());
        assert!(attempt(3, [1.4, 1.6]).is_none_or(|found| !found.is_real));
    }
}

//! Follows the points of a fibre to another fibre, in doubles. Nothing here is proven.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use crate::arith::{Number, Ring};
use crate::program::{Evaluator, Program};

const MAX_STEPS: usize = 3000;
/// A Newton step this small, relative to the point, is taken for rounding error.
const NOISE: f64 = 1e-9;

pub(crate) type Guess = DVector<Complex64>;

struct ComplexDoubles;

impl Ring for ComplexDoubles {
    type Element = Complex64;

    fn integer(&self, value: i64) -> Complex64 {
        (value as f64).into()
    }

    fn number(&self, value: &Number) -> Option<Complex64> {
        Some(value.to_f64().into())
    }

    fn add(&self, a: &Complex64, b: &Complex64) -> Complex64 {
        a + b
    }

    fn sub(&self, a: &Complex64, b: &Complex64) -> Complex64 {
        a - b
    }

    fn mul(&self, a: &Complex64, b: &Complex64) -> Complex64 {
        a * b
    }
}

/// An arc from one value of a map to another. Almost every arc misses the critical values.
pub(crate) struct Arc<'a> {
    pub from: &'a Guess,
    pub to: &'a Guess,
    /// The direction in which it leaves the straight line, as a number of modulus one.
    pub twist: Complex64,
    /// The largest ratio of a Newton step to the one before that is accepted.
    pub tolerance: f64,
}

pub(crate) struct Tracker<'a>(Evaluator<'a, ComplexDoubles>);

impl<'a> Tracker<'a> {
    /// The program gives the map and then its Jacobian.
    pub fn new(linearized: &'a Program) -> Self {
        Self(
            Evaluator::new(linearized, &ComplexDoubles).expect("every number has a nearest double"),
        )
    }

    /// The end of the branch above the arc that starts at `start`; `None` if it is lost.
    pub fn follow(&self, arc: &Arc, start: &Guess) -> Option<Guess> {
        let (mut point, mut done, mut length) = (start.clone(), 0.0, 0.05f64);
        for _ in 0..MAX_STEPS {
            let next = f64::min(done + length, 1.0);
            let share = arc.twist * next / (arc.twist * next + (1.0 - next));
            let value = arc.from * (1.0 - share) + arc.to * share;
            let mut moved = point.clone();
            let sizes = [(); 3].map(|()| self.improve(&mut moved, &value).unwrap_or(f64::NAN));
            let floor = NOISE * (point.norm() + start.norm());
            let ratio =
                |k: usize| if sizes[k + 1] <= floor { 0.0 } else { sizes[k + 1] / sizes[k] };
            let is_accepted = ratio(0) <= arc.tolerance && ratio(1) <= arc.tolerance;
            if is_accepted && next == 1.0 {
                (0..3).try_for_each(|_| self.improve(&mut moved, arc.to).map(drop))?;
                return moved.norm().is_finite().then_some(moved);
            }
            length = next - done;
            if is_accepted {
                (point, done) = (moved, next);
                length *= (0.7 * arc.tolerance / ratio(0)).min(3.0);
            } else {
                length /= 3.0;
            }
        }
        None
    }

    /// Takes one Newton step, and returns its size.
    fn improve(&self, point: &mut Guess, value: &Guess) -> Option<f64> {
        let (n, outputs) = (point.len(), self.0.run(point.as_slice()));
        let mut step = value - Guess::from_column_slice(&outputs[..n]);
        DMatrix::from_row_slice(n, n, &outputs[n..]).lu().solve_mut(&mut step).then(|| {
            *point += &step;
            step.norm()
        })
    }
}

//! All the complex roots of a square-free polynomial, each proven to lie alone in its disc.

mod cluster;
mod geometry;
mod isolate;
mod polynomial;
mod scalar;
mod secular;
mod terms;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use super::ball::{Ball, Balls, Magnitude};
use crate::arith::Ring;
use crate::context::Context;
use crate::error::Result;
use crate::parallel::par_map;
pub(crate) use polynomial::{BallPolynomial, Powers};

/// From this degree on, the quadratic loops are worth sharing among threads.
const PARALLEL_DEGREE: usize = 96;

/// Gives a number near each root, if it can. No proof rests on them.
pub(crate) type Guesses<'a> = dyn Fn() -> Result<Option<Vec<Ball>>> + 'a;

/// One simple root.
#[derive(Clone)]
pub(crate) struct Root {
    value: Ball,
    conjugate: Option<usize>,
    /// A lower bound on the distance from the ball to the other roots.
    gap: Magnitude,
    /// About the absolute value of the derivative.
    slope: Magnitude,
}

impl Root {
    pub fn value(&self) -> &Ball {
        &self.value
    }

    /// The index of the conjugate root, if the polynomial is real. A real root is its own.
    pub fn conjugate(&self) -> Option<usize> {
        self.conjugate
    }

    pub fn slope(&self) -> Magnitude {
        self.slope
    }
}

/// The roots of a polynomial, in order of real and then imaginary part.
pub(crate) struct Roots {
    polynomial: BallPolynomial,
    derivative: OnceLock<BallPolynomial>,
    roots: Vec<Root>,
}

impl Roots {
    /// Isolates the roots of every polynomial in the enclosure; with `is_real`, of every real one.
    ///
    /// `None` if that takes narrower coefficients, or the polynomial is not square-free.
    pub fn isolate(
        context: &Context,
        polynomial: BallPolynomial,
        is_real: bool,
    ) -> Result<Option<Self>> {
        Self::isolate_near(context, polynomial, is_real, &|| Ok(None))
    }

    /// Like [`Self::isolate`]. It asks for the guesses only if it makes slow progress without them.
    pub fn isolate_near(
        context: &Context,
        polynomial: BallPolynomial,
        is_real: bool,
        guesses: &Guesses,
    ) -> Result<Option<Self>> {
        let roots = match polynomial.coefficients(0) {
            [] => None,
            [.., leading] if leading.accuracy() < 24 || leading.is_zero() => None,
            [_] => Some(Vec::new()),
            [constant, leading] => linear_root(constant, leading, is_real).map(|root| vec![root]),
            [constant, linear, ..] if constant.is_zero() && linear.is_zero() => None,
            _ => isolate::isolate(context, &polynomial, is_real, guesses)?.map(put_in_order),
        };
        Ok(roots.map(|roots| Self { polynomial, derivative: OnceLock::new(), roots }))
    }

    pub fn all(&self) -> &[Root] {
        &self.roots
    }

    pub fn derivative(&self) -> &BallPolynomial {
        self.derivative.get_or_init(|| self.polynomial.derivative())
    }

    /// Shrinks the root's ball to the radius `error`, or as far as enclosed coefficients allow.
    ///
    /// At the centre z, p'/p = 1/(z − root) + Σ 1/(z − other root), and the gap bounds that sum.
    /// This makes Newton's step an enclosure.
    pub fn refine(&self, root: &mut Root, error: Magnitude) {
        let degree = self.roots.len();
        let pull = Magnitude::from(degree - 1) / root.gap;
        let mut guard = 4;
        while root.value.radius() > error {
            let (z, radius) = (root.value.centre(), root.value.radius());
            let goal = (radius * radius * pull).max(error).shifted(-guard);
            let ring = Balls::new(self.polynomial.precision(&root.value, goal * root.slope));
            let powers = Powers::new(&ring, &z, 2 * degree);
            let value = powers.evaluate(&ring, &self.polynomial);
            let coarse =
                Balls::new(self.derivative().precision(&root.value, goal * root.slope / radius));
            let slope = powers.evaluate(&coarse, self.derivative()).widened(value.upper() * pull);
            let bits_of =
                |size: Magnitude| Balls::new((size.exponent() - goal.exponent()).max(32) as u64);
            let next =
                bits_of(radius).div(&value, &slope).map(|step| bits_of(z.size()).sub(&z, &step));
            match next.filter(|next| next.radius() < radius.shifted(-1).max(error)) {
                Some(next) => root.value = next,
                None if self.polynomial.is_exact() => guard *= 4,
                None => return,
            }
        }
    }
}

fn linear_root(constant: &Ball, leading: &Ball, is_real: bool) -> Option<Root> {
    let value = Balls::new(128).div(&constant.negated(), leading)?;
    let conjugate = is_real.then_some(0);
    Some(Root { value, conjugate, gap: Magnitude::ONE, slope: leading.size() })
}

/// Sorts the roots, after making the balls of real roots real and those of pairs conjugate.
fn put_in_order(mut roots: Vec<Root>) -> Vec<Root> {
    for i in 0..roots.len() {
        match roots[i].conjugate {
            Some(j) if j == i => roots[i].value = roots[i].value.re(),
            Some(j) if j < i => roots[i].value = roots[j].value.conj(),
            _ => {}
        }
    }
    let mut sorted: Vec<(usize, Root)> = roots.into_iter().enumerate().collect();
    sorted.sort_by(|(_, a), (_, b)| a.value.compare_centres(&b.value));
    let mut position = vec![0; sorted.len()];
    sorted.iter().enumerate().for_each(|(new, (old, _))| position[*old] = new);
    let renumber =
        |(_, root): (_, Root)| Root { conjugate: root.conjugate.map(|j| position[j]), ..root };
    sorted.into_iter().map(renumber).collect()
}

fn map_indices<T: Send>(
    count: usize,
    parallel: bool,
    work: impl Fn(usize) -> T + Sync + Send,
) -> Vec<T> {
    if parallel { par_map(0..count, work) } else { (0..count).map(work).collect() }
}

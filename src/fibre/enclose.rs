//! The points of an exact resolution, in balls of any accuracy.

use num_traits::{One, Zero};

use super::enclosed::Enclosed;
use crate::arith::{Number, Numbers, Ring};
use crate::context::Context;
use crate::engine::Resolution;
use crate::error::{Error, Result};
use crate::numeric::ball::{Ball, Balls};
use crate::numeric::roots::{BallPolynomial, Guesses, Powers, Root, Roots};
use crate::parallel::try_par_map;

/// Roots crowd around their mean if their spread is this many bits smaller.
const CROWDED_BITS: i64 = 8;

/// The points of a resolution, in the order of the roots t of q.
pub(crate) struct Enclosures {
    roots: Roots,
    /// The origin from which the roots are measured.
    centre: Number,
    /// The v_i, or `None` for a coordinate that is t itself.
    numerators: Vec<Option<BallPolynomial>>,
}

impl Enclosures {
    /// Isolates the roots of q, which must be square-free.
    pub fn new(context: &Context, resolution: &Resolution) -> Result<Self> {
        Self::near(context, resolution, &|| Ok(None))
    }

    /// Like [`Self::new`], with guesses of the roots.
    pub fn near(context: &Context, resolution: &Resolution, guesses: &Guesses) -> Result<Self> {
        let centre = far_centre(resolution.q()).unwrap_or_else(Number::zero);
        let around = |a: &[Number]| shifted(context, a, &centre).map(BallPolynomial::exact);
        let is_real = resolution.numbers().all(Number::is_real);
        let centred = |t: &Ball| {
            let ring = Balls::new(t.accuracy().clamp(64, 1 << 10) as u64);
            ring.sub(t, &ring.embed(&centre))
        };
        let guesses = || Ok(guesses()?.map(|all| all.iter().map(centred).collect()));
        let roots = Roots::isolate_near(context, around(resolution.q())?, is_real, &guesses)?
            .ok_or_else(|| Error::gave_up("the roots of q could not be separated"))?;
        let lambda = resolution.lambda();
        let is_single = lambda.iter().filter(|c| !c.is_zero()).count() == 1;
        let numerators = (lambda.iter().zip(resolution.v()))
            .map(|(c, v)| (!(is_single && c.is_one())).then(|| around(v)).transpose())
            .collect::<Result<_>>()?;
        Ok(Self { roots, centre, numerators })
    }

    /// Whether an exact root of q is root k.
    pub fn is_root(&self, k: usize, t: &Number) -> bool {
        let accuracy = self.roots.all()[k].value().accuracy().clamp(0, 1 << 20);
        let ball = Balls::new(accuracy as u64 + 64).embed(&(t - &self.centre));
        let discs = self.roots.all().iter().map(Root::value);
        discs.enumerate().all(|(other, disc)| ball.overlaps(disc) == (other == k))
    }

    /// The places of the roots of a factor of q, in ascending order.
    pub fn roots_of(&self, context: &Context, factor: &[Number]) -> Result<Vec<usize>> {
        let polynomial = BallPolynomial::exact(shifted(context, factor, &self.centre)?);
        let mismatch = || Error::gave_up("a factor of q has a root that q lacks");
        let own = Roots::isolate(context, polynomial, false)?.ok_or_else(mismatch)?;
        let mut places = try_par_map(own.all().to_vec(), |mut root| {
            loop {
                context.check()?;
                let meets = |&k: &usize| self.roots.all()[k].value().overlaps(root.value());
                match Vec::from_iter((0..self.len()).filter(meets))[..] {
                    [] => return Err(mismatch()),
                    [place] => return Ok(place),
                    _ => {
                        let error = root.value().radius().shifted(-root.value().accuracy().max(64));
                        own.refine(&mut root, error);
                    }
                }
            }
        })?;
        places.sort_unstable();
        Ok(places)
    }

    /// The coordinates from a value of q′ that has about `goal` correct bits.
    fn attempt(&self, root: &mut Root, goal: i64) -> Option<Vec<Ball>> {
        let derivative = self.roots.derivative();
        let bits = derivative.precision(root.value(), root.slope().shifted(-goal));
        self.roots.refine(root, root.value().upper().shifted(-(bits as i64)));
        let (ring, short) = (Balls::new(bits), Balls::new(goal as u64));
        let terms = self.len() * (1 + self.numerators.iter().flatten().count());
        let powers = Powers::new(&ring, root.value(), terms);
        let scale = short.inverse(&powers.evaluate(&ring, derivative))?;
        let value = |v: &Option<BallPolynomial>| match v {
            Some(v) => short.mul(&powers.evaluate(&ring, v), &scale),
            None if self.centre.is_zero() => short.round(root.value()),
            None => short.add(root.value(), &short.embed(&self.centre)),
        };
        Some(self.numerators.iter().map(value).collect())
    }
}

impl Enclosed for Enclosures {
    fn len(&self) -> usize {
        self.roots.all().len()
    }

    fn conjugate(&self, k: usize) -> usize {
        self.roots.all()[k].conjugate().unwrap_or(k)
    }

    fn is_real(&self, k: usize) -> bool {
        self.roots.all()[k].conjugate() == Some(k)
    }

    /// Each coordinate has `bits` correct bits, or contains zero and has a radius below 2^-bits.
    fn values(&self, k: usize, bits: u64) -> Vec<Ball> {
        let mut root = self.roots.all()[k].clone();
        let mut goal = bits as i64 + 24;
        loop {
            let values = self.attempt(&mut root, goal);
            let accuracy = |y: &Ball| match y.contains_zero() {
                true => -y.radius().exponent() - 1,
                false => y.accuracy(),
            };
            match values.map(|values| (values.iter().map(accuracy).min(), values)) {
                Some((Some(worst), _)) if worst < bits as i64 => goal += bits as i64 - worst + 16,
                Some((_, values)) => return values,
                None => goal *= 2,
            }
        }
    }
}

/// The mean of the roots, if they crowd around it and it is short. Around the origin, q would
/// then lose the bits of the mean once for each root.
fn far_centre(q: &[Number]) -> Option<Number> {
    let [.., second, first, leading] = q else { return None };
    let (degree, ring) = (Number::from(q.len() as i64 - 1), Balls::new(64));
    let sum = -(first / leading);
    let mean = &sum / &degree;
    let height = q.iter().map(Number::bits).max()?;
    if mean.bits().saturating_mul(q.len() as u64) > 4 * height {
        return None;
    }
    let variance = (&sum * &sum - Number::from(2) * second / leading) / degree - &mean * &mean;
    let (spread, distance) = (ring.embed(&variance).size(), ring.embed(&mean).size());
    (spread.shifted(2 * CROWDED_BITS) < distance * distance).then_some(mean)
}

/// The coefficients of a(centre + t).
fn shifted(context: &Context, a: &[Number], centre: &Number) -> Result<Vec<Number>> {
    let mut a = a.to_vec();
    for done in (0..a.len()).take_while(|_| !centre.is_zero()) {
        context.report("centring the roots", done, Some(a.len()))?;
        Numbers.divide_at(&mut a[done..], centre);
    }
    Ok(a)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_roots_of_a_factor_are_told_from_close_ones() {
        // (t² − 2)·(10^40·t² − 2·10^40 − 1)·t, whose roots are in order.
        let (large, number) = (Numbers.pow(&10.into(), 40), Number::from);
        let (inner, outer) = (number(-2), -(&large * &number(2)) - number(1));
        let middle = &outer + &(&inner * &large);
        let q = vec![number(0), &inner * &outer, number(0), middle, number(0), large.clone()];
        let resolution = Resolution::from_parts(vec![number(1)], q, vec![Vec::new()], None);
        let context = Context::seeded(1);
        let points = Enclosures::new(&context, &resolution).unwrap();
        let roots_of = |factor: &[Number]| points.roots_of(&context, factor);
        assert_eq!(roots_of(&[inner, number(0), number(1)]), Ok(vec![1, 3]));
        assert_eq!(roots_of(&[number(0), outer, number(0), large]), Ok(vec![0, 2, 4]));
        assert!(roots_of(&[number(-1), number(1)]).is_err());
    }

    #[test]
    fn coordinates_have_the_accuracy_asked_for() {
        // The points (t, t², 0) at the roots of t³ − 2, with q′ = 3t².
        let numbers = |values: &[i64]| values.iter().map(|&c| Number::from(c)).collect::<Vec<_>>();
        let v = vec![numbers(&[6]), numbers(&[0, 6]), vec![]];
        let resolution =
            Resolution::from_parts(numbers(&[1, 0, 0]), numbers(&[-2, 0, 0, 1]), v, None);
        let points = Enclosures::new(&Context::seeded(1), &resolution).unwrap();
        assert_eq!([0, 1, 2].map(|k| points.conjugate(k)), [1, 0, 2]);
        for (k, bits) in [(0, 60), (1, 700), (2, 34_000)] {
            let (y, ring) = (points.values(k, bits), Balls::new(bits));
            assert!(y[0].accuracy().min(y[1].accuracy()) >= bits as i64 && y[2].is_zero());
            assert!(ring.mul(&y[0], &y[1]).overlaps(&ring.integer(2)));
            assert!(ring.mul(&y[0], &y[0]).overlaps(&y[1]));
            assert_eq!(y[1].is_real(), points.is_real(k));
        }
    }
}

//! Proves simple zeros of a square system, mostly in doubles, and adds digits to them.
//!
//! This is Krawczyk's test. With Y near the inverse of the Jacobian, x ↦ x − Y·F(x) must contract a
//! small region into itself. Only F at the centre needs more than doubles. Where they cannot bound
//! the contraction, the whole test runs in balls.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::ball::{
    Ball, Balls, Disc, Discs, Elimination, Magnitude, PairDisc, PairDiscs, is_accurate,
    missing_bits,
};
use super::certify::{Certificate, Linearization, certify};
use super::form::FloatForm;
use crate::arith::Ring;
use crate::program::Evaluator;

/// The radius of the region, relative to each coordinate. It holds a guess that was rounded to
/// doubles.
const REGION: f64 = 1.0 / (1u64 << 47) as f64;
/// Covers the rounding errors of a short computation on bounds.
const SLACK: f64 = 1.0 + 1e-9;
/// F is evaluated with this many bits more than the point should get.
const GUARD_BITS: u64 = 40;
/// Past this many steps with a fixed Y, Newton's method is faster.
const MAX_LINEAR_STEPS: f64 = 6.0;
/// The Newton steps that a test in balls may take.
const MAX_TESTS: usize = 5;

/// Balls that hold exactly one zero, at which the Jacobian has full rank.
#[derive(Clone)]
pub(crate) struct SimpleZero {
    pub point: Vec<Ball>,
    /// Proven either way for a real system, and else `false`. A real zero has real centres.
    pub is_real: bool,
    proof: Proof,
}

#[derive(Clone)]
enum Proof {
    InDoubles(Contraction),
    InBalls { bits: u64 },
}

/// The map x ↦ x − Y·F(x) on a region.
#[derive(Clone)]
struct Contraction {
    /// Y, row by row.
    inverse: Vec<Complex64>,
    /// Distances are the largest ratio of a coordinate to its scale.
    scales: Vec<f64>,
    /// A bound on the factor by which the map shrinks distances. It is at most 1/2.
    factor: f64,
}

pub(crate) struct Certifier<'a> {
    form: &'a FloatForm,
    linearized: Evaluator<'a, Discs>,
    values: Evaluator<'a, PairDiscs>,
}

impl<'a> Certifier<'a> {
    pub fn new(form: &'a FloatForm) -> Self {
        let evaluators =
            Evaluator::new(&form.linearized, &Discs).zip(Evaluator::new(&form.values, &PairDiscs));
        let (linearized, values) = evaluators.expect("discs hold every number");
        Self { form, linearized, values }
    }

    /// The zero near a guess that was found with this many bits.
    pub fn prove(&self, guess: &[Ball], bits: u64) -> Option<SimpleZero> {
        let is_nearly_real = |x: &Ball| x.im().size() <= x.size().max(Magnitude::ONE).shifted(-60);
        let centre = match self.form.is_real && guess.iter().all(is_nearly_real) {
            true => Vec::from_iter(guess.iter().map(|x| x.re().centre())),
            false => guess.iter().map(Ball::centre).collect(),
        };
        let in_balls = |bits: u64| {
            let Certificate { point, is_real, .. } =
                self.form.certify(guess, [bits; MAX_TESTS], 64)?;
            Some(SimpleZero { point, is_real, proof: Proof::InBalls { bits } })
        };
        // In a long recurrence, balls lose far more bits than floats.
        self.prove_in_doubles(&centre)
            .or_else(|| [2, 8].into_iter().find_map(|k| in_balls(k * bits.max(64))))
    }

    fn prove_in_doubles(&self, centre: &[Ball]) -> Option<SimpleZero> {
        let contraction = self.contraction(centre)?;
        let values = self.values.run(&Vec::from_iter(centre.iter().map(PairDisc::from)));
        let values = Vec::from_iter(values.into_iter().map(PairDisc::to_disc));
        let (point, distance) = contraction.step(&Balls::new(128), centre, &values)?;
        // A region around a real centre is its own conjugate, and so is its only zero.
        let is_real = self.form.is_real && centre.iter().all(Ball::is_real);
        let point = if is_real { point.iter().map(Ball::re).collect() } else { point };
        let is_decided =
            is_real || !self.form.is_real || point.iter().any(|x| !x.im().contains_zero());
        (is_decided && distance <= REGION / 4.0).then_some(SimpleZero {
            point,
            is_real,
            proof: Proof::InDoubles(contraction),
        })
    }

    fn contraction(&self, centre: &[Ball]) -> Option<Contraction> {
        let n = centre.len();
        let scales = Vec::from_iter(centre.iter().map(|x| x.size().to_f64().max(1.0 / 16.0)));
        let disc = |(x, scale): (&Ball, &f64)| Disc::from(x).widened(REGION * scale);
        let outputs = self.linearized.run(&Vec::from_iter(centre.iter().zip(&scales).map(disc)));
        let jacobian = &outputs[n..];
        // Rows of one size, so that the pivots are well chosen.
        let entry = |i: usize, j: usize| jacobian[i * n + j].centre() * scales[j];
        let sizes =
            Vec::from_iter((0..n).map(|i| (0..n).map(|j| entry(i, j).l1_norm()).sum::<f64>()));
        let balanced = DMatrix::from_fn(n, n, |i, j| entry(i, j) / sizes[i]).lu().try_inverse()?;
        let unbalanced = |k: usize| balanced[(k / n, k % n)] * scales[k / n] / sizes[k % n];
        let inverse = Vec::from_iter((0..n * n).map(unbalanced));
        let mut factor = 0.0f64;
        for (i, row) in inverse.chunks(n).enumerate() {
            let defect = |j: usize| {
                let product = combination(row, |k| jacobian[k * n + j]);
                Discs.sub(&product, &Discs.integer((i == j).into())).upper() * scales[j]
            };
            let bound = (0..n).map(defect).sum::<f64>() / scales[i] * SLACK;
            factor = factor.max((bound <= 0.5).then_some(bound)?);
        }
        Some(Contraction { inverse, scales, factor })
    }
}

impl Contraction {
    /// Balls around the fixed point from the values of F at a point of the region, and the distance
    /// that the map moves that point. `None` after an overflow.
    fn step(&self, ring: &Balls, centre: &[Ball], values: &[Disc]) -> Option<(Vec<Ball>, f64)> {
        let steps = self.inverse.chunks(centre.len()).map(|row| combination(row, |k| values[k]));
        let steps: Vec<Disc> = steps.collect();
        let distance =
            steps.iter().zip(&self.scales).map(|(step, scale)| step.upper() / scale).sum::<f64>()
                * SLACK;
        // The fixed point is within twice that distance of the centre.
        let moved = |((x, step), scale): ((&Ball, &Disc), &f64)| {
            Some(
                ring.sub(x, &step.widened(2.0 * self.factor * distance * scale * SLACK).to_ball()?),
            )
        };
        let point = centre.iter().zip(&steps).zip(&self.scales).map(moved);
        Some((point.collect::<Option<_>>()?, distance))
    }
}

fn combination(coefficients: &[Complex64], term: impl Fn(usize) -> Disc) -> Disc {
    (0..coefficients.len())
        .fold(Discs.zero(), |sum, k| Discs.mul_add(&coefficients[k].into(), &term(k), &sum))
}

impl SimpleZero {
    /// The zero to `bits` relative to its largest coordinate, or as near to that as it got.
    pub fn refined(&self, form: &FloatForm, bits: u64) -> Vec<Ball> {
        let (mut point, missing) = (self.point.clone(), missing_bits(&self.point, bits));
        let first = match &self.proof {
            Proof::InDoubles(contraction) => {
                let count = (missing as f64 / -(4.0 * contraction.factor).log2()).ceil();
                for _ in
                    0..if (0.0..=MAX_LINEAR_STEPS).contains(&count) { count as usize } else { 0 }
                {
                    let centre = Vec::from_iter(point.iter().map(Ball::centre));
                    let ring = Balls::new(bits + GUARD_BITS);
                    let values =
                        Vec::from_iter(ring.evaluate(&form.values, &centre).iter().map(Disc::from));
                    let next = contraction.step(&ring, &centre, &values);
                    point = next.and_then(|(next, _)| self.narrowed(next)).unwrap_or(point);
                }
                256
            }
            Proof::InBalls { bits } => 2 * bits,
        };
        if is_accurate(&point, bits) {
            return point;
        }
        // The zero was proven with half the first precision, so that covers its condition.
        let most = bits + first / 2 + GUARD_BITS;
        let doubled = (0..).map(|round| first << round).take_while(|&precision| precision < most);
        let found =
            form.certify(&point, doubled.chain([most, most, most, 2 * most, 4 * most]), bits);
        found.and_then(|found| self.narrowed(found.point)).unwrap_or(point)
    }

    /// Balls around a zero, if they lie within these and so hold the same one.
    fn narrowed(&self, inner: Vec<Ball>) -> Option<Vec<Ball>> {
        let is_inside = |(a, b): (&Ball, &Ball)| a.difference(&b.centre()).upper() <= b.radius();
        let is_same = inner.iter().zip(&self.point).all(is_inside);
        is_same.then(|| if self.is_real { inner.iter().map(Ball::re).collect() } else { inner })
    }
}

impl FloatForm {
    /// Narrows balls that hold a zero, as far as it can. `None` unless they are proven to hold no
    /// other.
    pub fn narrow(&self, point: &[Ball], is_real: bool, bits: u64) -> Option<Vec<Ball>> {
        let ring = Balls::new(bits);
        Elimination::new(&ring, &Linearization::new(&ring, &self.linearized, point).jacobian)?;
        Some(
            SimpleZero { point: point.to_vec(), is_real, proof: Proof::InBalls { bits } }
                .refined(self, bits),
        )
    }

    fn certify(
        &self,
        guess: &[Ball],
        precisions: impl IntoIterator<Item = u64>,
        bits: u64,
    ) -> Option<Certificate> {
        certify(
            |ring, x| Linearization::new(ring, &self.linearized, x),
            self.is_real,
            guess,
            precisions,
            bits,
        )
    }
}

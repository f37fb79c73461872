//! Isolation of all the roots, by rounds that regenerate a secular equation as MPSolve does.
//!
//! A round evaluates the polynomial at the nodes in multiprecision, which gives the Weierstrass
//! corrections W_i = p(b_i) / (leading·∏(b_i − b_j)). If they are small they prove the answer.
//! If not they define a secular equation, whose roots in double precision are the next nodes.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::cluster::Cluster;
use super::geometry::{DIFFERENCE_ERROR, Differences, is_moderate};
use super::polynomial::{BallPolynomial, Powers};
use super::scalar::{Complexes, Scalar, Wide};
use super::secular::Secular;
use super::{Guesses, PARALLEL_DEGREE, Root, geometry, map_indices};
use crate::arith::Ring;
use crate::context::Context;
use crate::error::Result;
use crate::numeric::ball::{Ball, Balls, Magnitude};

/// The nodes are accepted once Σ |W_i|/gap_i is below 2^ACCEPTED.
const ACCEPTED: i64 = -16;
/// A node rests while |W_i|/gap_i is below 2^RESTING.
const RESTING: i64 = -40;
/// W_i is computed to within 2^RESOLVED·gap_i, or else to `USEFUL_BITS`.
const RESOLVED: i64 = -76;
const USEFUL_BITS: i64 = 52;
/// Most polynomials are done by this round. From then on, every few rounds look for clusters.
const FIRST_JUMP: u64 = 12;
const ROUNDS_PER_JUMP: u64 = 2;
/// If most nodes still move in this round, the polynomial is badly conditioned, and many more rounds
/// will follow. From this degree on, guesses are then worth asking for.
const GUESSING_ROUND: u64 = 4;
const GUESSED_DEGREE: usize = 192;
/// Few baby steps keep the powers of a short node short, which counts the more the longer the sums are.
const BABY_TERMS: [usize; 2] = [256, 36];
const LONG_SUM_BITS: u64 = 768;

struct Approximation {
    point: Ball,
    /// The polynomial's value, if it is known since the node last moved.
    value: Option<Ball>,
    /// The precision to try first for the next value.
    bits: u64,
    /// The node that is exactly this one's conjugate.
    conjugate: Option<usize>,
}

/// What a round knows about a node.
#[derive(Clone, Copy)]
struct Weight {
    /// A lower bound on the distance to the other nodes.
    gap: Magnitude,
    /// The denominator of the correction.
    slope: Wide,
}

/// Evaluates `$work::<S>(..)` in plain doubles if their range is enough.
macro_rules! in_range {
    ($moderate:expr, $work:ident($($argument:expr),*)) => {
        if $moderate { $work::<Complex64>($($argument),*) } else { $work::<Wide>($($argument),*) }
    };
}

/// `None` if the coefficients are too wide, or the polynomial seems not to be square-free.
pub(super) fn isolate(
    context: &Context,
    polynomial: &BallPolynomial,
    is_real: bool,
    guesses: &Guesses,
) -> Result<Option<Vec<Root>>> {
    let coefficients = polynomial.coefficients(0);
    let (degree, leading) = (coefficients.len() - 1, &coefficients[coefficients.len() - 1]);
    let node = |point| Approximation { point, value: None, bits: 96, conjugate: None };
    let mut nodes: Vec<Approximation> =
        starting_points(coefficients).into_iter().map(node).collect();
    for round in 0..100 + degree as u64 * (8 + polynomial.height()) / 8 {
        match round < FIRST_JUMP {
            true => context.check()?,
            false => context.report("separating close roots", round as usize, None)?,
        }
        let mut moderate = nodes.iter().all(|node| is_moderate(node.point.size()));
        if is_real && round > 0 {
            in_range!(moderate, pair_conjugates(&mut nodes));
        }
        let rounded: Vec<Wide> = nodes.iter().map(|node| Wide::from(&node.point)).collect();
        let rows = in_range!(moderate, rows_from(&nodes, Ball::clone));
        moderate &= rows.iter().all(Differences::is_moderate);
        let weights = in_range!(moderate, weigh(&rows, &rounded, leading.into()));
        if let Some(i) = weights.iter().position(|weight| weight.gap.is_zero()) {
            let size = nodes[i].point.size().max(Magnitude::power_of_two(-(nodes[i].bits as i64)));
            nodes[i].advance(Wide::new(Complex64::cis(round as f64), size.exponent() - 30));
            continue;
        }
        // Starting points are far from the roots, so their values need few digits and no proof.
        let values = match round {
            0 => estimate(coefficients, &rounded),
            _ => evaluate(context, polynomial, &mut nodes, &weights)?,
        };
        let corrections: Vec<Ball> =
            (0..degree).map(|i| correction(&values[i], &weights[i], leading, degree)).collect();
        let shares = || corrections.iter().zip(&weights).map(|(w, at)| w.upper() / at.gap);
        let crowding: Magnitude = shares().sum();
        let is_paired = !is_real || nodes.iter().all(|node| node.conjugate.is_some());
        if round > 0 && crowding.exponent() < ACCEPTED && is_paired {
            let root = |i: usize| nodes[i].root(&weights[i], &corrections[i], crowding);
            return Ok(Some((0..degree).map(root).collect()));
        }
        let is_noise = |(w, share): (&Ball, Magnitude)| {
            w.accuracy() < 8 && (share * degree.into()).exponent() >= ACCEPTED - 1
        };
        if corrections.iter().zip(shares()).any(is_noise) {
            return Ok(None);
        }
        let reach = |(w, at): (&Ball, &Weight)| {
            (w.size() > at.gap.shifted(RESTING)).then(|| w.size().min(at.gap))
        };
        let reach: Vec<_> = corrections.iter().zip(&weights).map(reach).collect();
        if round == GUESSING_ROUND
            && degree >= GUESSED_DEGREE
            && reach.iter().flatten().count() > degree / 2
            && let Some(guesses) = guesses()?.filter(|all| all.len() == degree)
        {
            nodes.iter_mut().zip(guesses).for_each(|(node, guess)| node.place(guess));
            continue;
        }
        if round >= FIRST_JUMP
            && round.is_multiple_of(ROUNDS_PER_JUMP)
            && jump(context, polynomial, &mut nodes, &rounded, &rows, &reach)?
        {
            continue;
        }
        let largest = corrections.iter().map(|w| w.size().exponent()).max().unwrap_or(0);
        let corrections: Vec<Wide> = corrections.iter().map(Wide::from).collect();
        let moves = match moderate {
            true => {
                Secular::<Complex64>::new(&rows, &rounded, &corrections, (100 - largest).min(0))
                    .solve(context, &reach)?
            }
            false => {
                Secular::<Wide>::new(&rows, &rounded, &corrections, 0).solve(context, &reach)?
            }
        };
        nodes.iter_mut().zip(moves).for_each(|(node, step)| node.advance(step));
    }
    Ok(None)
}

/// Moves the restless nodes of tight clusters, and tells whether there were any.
fn jump(
    context: &Context,
    polynomial: &BallPolynomial,
    nodes: &mut [Approximation],
    rounded: &[Wide],
    rows: &[Differences],
    reach: &[Option<Magnitude>],
) -> Result<bool> {
    let (mut is_done, mut has_moved) = (Vec::from_iter(reach.iter().map(Option::is_none)), false);
    for i in 0..nodes.len() {
        if is_done[i] || !rows[i].has_neighbours() {
            continue;
        }
        context.check()?;
        let distances = rows[i].differences(rounded).into_iter().map(Wide::abs);
        let Some(cluster) = Cluster::around(nodes[i].point.size(), distances) else { continue };
        cluster.members.iter().for_each(|&member| is_done[member] = true);
        let points = cluster.tightened(polynomial, &nodes[i].point).unwrap_or_default();
        for (&member, point) in cluster.members.iter().zip(points) {
            nodes[member].place(point);
            has_moved = true;
        }
    }
    Ok(has_moved)
}

impl Approximation {
    fn advance(&mut self, step: Wide) {
        if !step.abs().is_zero() {
            self.place(moved(&self.point, &step.to_ball(), step.abs()));
        }
    }

    fn place(&mut self, point: Ball) {
        let point = point.with_radius(Magnitude::ZERO);
        if point != self.point {
            (self.point, self.value) = (point, None);
        }
    }

    /// By Rouché's theorem the disc of radius 2|W| around the node holds exactly one root x, and
    /// x = b − W/(1 + σ), where σ = Σ W_j/(x − b_j) over the other nodes is hardly above `crowding`.
    fn root(&self, weight: &Weight, correction: &Ball, crowding: Magnitude) -> Root {
        let below = (self.point.size().exponent() - weight.gap.exponent()).max(0);
        let ring = Balls::new((below - RESOLVED + 8) as u64);
        Root {
            value: ring
                .sub(&self.point, correction)
                .widened(correction.upper() * crowding.shifted(1)),
            conjugate: self.conjugate,
            gap: weight.gap.shifted(-1),
            slope: weight.slope.abs(),
        }
    }
}

/// A point after a step of this length, with enough bits to hold a double's worth of the step.
pub(super) fn moved(point: &Ball, step: &Ball, length: Magnitude) -> Ball {
    let below = (point.size().exponent() - length.exponent()).max(0);
    Balls::new(52 + below as u64).add(point, step)
}

/// Points on the circles that the Newton polygon of the coefficients gives.
pub(super) fn starting_points(coefficients: &[Ball]) -> Vec<Ball> {
    let mut hull: Vec<(usize, f64)> = Vec::new();
    let slope = |a: (usize, f64), b: (usize, f64)| (b.1 - a.1) / (b.0 - a.0) as f64;
    for (k, c) in coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        let corner = (k, c.upper().log2());
        while matches!(hull[..], [.., a, b] if slope(a, b) <= slope(b, corner)) {
            hull.pop();
        }
        hull.push(corner);
    }
    let mut points = vec![Ball::zero(); hull[0].0];
    for edge in hull.windows(2) {
        let (count, log_radius) = (edge[1].0 - edge[0].0, -slope(edge[0], edge[1]));
        points.extend((0..count).map(|k| {
            let angle = TAU * k as f64 / count as f64 + 2.4 * edge[0].0 as f64 + 0.7;
            let point = Complex64::from_polar(log_radius.fract().exp2(), angle);
            Ball::from_scaled(point, log_radius as i64)
        }));
    }
    points
}

/// The differences from the image of each node to all the nodes.
fn rows_from<S: Scalar>(nodes: &[Approximation], image: fn(&Ball) -> Ball) -> Vec<Differences> {
    let points: Vec<&Ball> = nodes.iter().map(|node| &node.point).collect();
    let rounded: Vec<S> = points.iter().map(|&point| S::from_wide(point.into())).collect();
    for_nodes(nodes.len(), |i| Differences::new(&image(points[i]), &points, &rounded))
}

fn weigh<S: Scalar>(rows: &[Differences], rounded: &[Wide], leading: Wide) -> Vec<Weight> {
    let rounded: Vec<S> = rounded.iter().map(|&node| S::from_wide(node)).collect();
    for_nodes(rows.len(), |i| {
        let differences = rows[i].differences(&rounded);
        let slope = leading * geometry::product(&differences, i);
        Weight { gap: geometry::gap(&differences, i), slope }
    })
}

/// Makes nodes that are nearly conjugate, or nearly real, exactly so.
fn pair_conjugates<S: Scalar>(nodes: &mut [Approximation]) {
    let rows = rows_from::<S>(nodes, Ball::conj);
    let partners = match rows.iter().all(Differences::is_moderate) {
        true => clear_nearest::<S>(&rows, nodes),
        false => clear_nearest::<Wide>(&rows, nodes),
    };
    for (i, partner) in partners.iter().enumerate() {
        nodes[i].conjugate = partner.filter(|&j| partners[j] == Some(i));
        match nodes[i].conjugate {
            Some(j) if j == i => nodes[i].place(nodes[i].point.re()),
            Some(j) if j < i => nodes[i].place(nodes[j].point.conj()),
            _ => {}
        }
    }
}

/// For each row, the node that is far nearer than any other.
fn clear_nearest<S: Scalar>(rows: &[Differences], nodes: &[Approximation]) -> Vec<Option<usize>> {
    let rounded: Vec<S> = nodes.iter().map(|node| S::from_wide((&node.point).into())).collect();
    for_nodes(rows.len(), |i| {
        let differences = rows[i].differences(&rounded);
        let j = geometry::nearest(&differences, None);
        (differences[j].to_wide().abs() < geometry::gap(&differences, j).shifted(-6)).then_some(j)
    })
}

/// The values at the points, in double precision.
fn estimate(coefficients: &[Ball], points: &[Wide]) -> Vec<Ball> {
    let mut values = vec![Wide::constant(0.0); points.len()];
    for c in coefficients.iter().rev().map(Wide::from) {
        values.iter_mut().zip(points).for_each(|(value, &point)| *value = *value * point + c);
    }
    values.into_iter().map(Wide::to_ball).collect()
}

/// A value at every node that is accurate enough, as far as the coefficients allow.
fn evaluate(
    context: &Context,
    polynomial: &BallPolynomial,
    nodes: &mut [Approximation],
    weights: &[Weight],
) -> Result<Vec<Ball>> {
    let degree = nodes.len();
    let mirrored = |node: &Approximation, i: usize| node.conjugate.filter(|&j| j < i);
    let updates = map_indices(degree, degree >= PARALLEL_DEGREE / 4, |i| -> Result<_> {
        let node = &nodes[i];
        let error = (weights[i].gap * weights[i].slope.abs()).shifted(RESOLVED);
        let is_enough =
            |value: &Ball| value.accuracy() >= USEFUL_BITS || value.radius() < error.shifted(8);
        if mirrored(node, i).is_some() || node.value.as_ref().is_some_and(is_enough) {
            return Ok(None);
        }
        let most = polynomial.precision(&node.point, error);
        let mut bits = if node.bits + 64 < most { node.bits } else { most };
        loop {
            context.check()?;
            let ring = Balls::new(bits);
            let terms = degree.min(BABY_TERMS[usize::from(bits > LONG_SUM_BITS)]);
            let value = Powers::new(&ring, &node.point, terms).evaluate(&ring, polynomial);
            if bits == most || is_enough(&value) {
                let spare = value.accuracy().clamp(0, bits as i64) as u64;
                return Ok(Some((value, bits - spare + 2 * USEFUL_BITS as u64 + 16)));
            }
            bits = most.min(2 * bits);
        }
    });
    for (i, update) in updates.into_iter().enumerate() {
        if let Some((value, bits)) = update? {
            (nodes[i].value, nodes[i].bits) = (Some(value), bits);
        } else if let Some(j) = mirrored(&nodes[i], i) {
            (nodes[i].value, nodes[i].bits) =
                (nodes[j].value.as_ref().map(Ball::conj), nodes[j].bits);
        }
    }
    Ok(nodes.iter().filter_map(|node| node.value.clone()).collect())
}

/// A ball around the Weierstrass correction.
fn correction(value: &Ball, weight: &Weight, leading: &Ball, degree: usize) -> Ball {
    let slope_error = DIFFERENCE_ERROR * degree.into() + leading.radius() / leading.lower();
    let radius = (value.radius() + value.upper() * slope_error.shifted(1)) / weight.slope.norm();
    (Wide::from(value) * weight.slope.inverse()).to_ball().with_radius(radius)
}

fn for_nodes<T: Send>(degree: usize, work: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    map_indices(degree, degree >= PARALLEL_DEGREE, work)
}

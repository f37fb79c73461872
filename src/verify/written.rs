//! A listed point as it was written: discs around decimals, and perhaps exact coordinates.

use num_traits::Zero;

use super::case::Case;
use super::findings::{Outcome, refute};
use super::part::ClaimedPart;
use crate::answer::Options;
use crate::arith::{Number, Numbers, Ring};
use crate::numeric::ball::{Ball, Balls, Magnitude, bits_for_digits, largest, point_scale};
use crate::numeric::sign;
use crate::program::Program;
use crate::report::{SavedCoordinate, SavedOrbit, SavedResult};

/// True points are enclosed this many bits more tightly than the radii claim.
const GUARD_BITS: u64 = 64;
/// The most bits in a value at an exact point.
const MAX_EXACT_BITS: u64 = 1 << 22;

pub(super) struct Written<'a> {
    /// The orbit's number, from 1.
    pub number: usize,
    pub saved: &'a SavedOrbit,
    /// Balls that contain the discs claimed.
    pub discs: Vec<Ball>,
    centres: Vec<Ball>,
    radius: Ball,
    /// The coordinates that claim to be known exactly.
    exact: Vec<Option<Ball>>,
}

/// Where an enclosed point lies, with respect to the discs of a written one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Inside,
    Undecided,
    Outside,
}

/// The accuracy that decides whether points lie within the radii of a result.
pub(super) fn precision(saved: &SavedResult) -> u64 {
    let ring = Balls::new(64);
    let needed = |orbit: &SavedOrbit| {
        let decimals = orbit.decimals();
        let longest = decimals.coordinates.iter().map(|(re, im)| re.len().max(im.len())).max()?;
        let digits = bits_for_digits(saved.digits.unwrap_or(longest).min(Options::MAX_DIGITS));
        let radius = ring.parse(&decimals.radius)?.upper();
        let claimed = point_scale(&decimals.to_balls(&ring)?).exponent() - radius.exponent();
        Some(if radius.is_zero() { 0 } else { (claimed.max(0) as u64).min(2 * digits + 512) })
    };
    saved.orbits.iter().filter_map(needed).max().unwrap_or(0).max(64) + GUARD_BITS
}

/// Reads the listed points, and checks what they claim about their own form.
pub(super) fn read_all<'a>(case: &Case<'a>) -> Outcome<Vec<Written<'a>>> {
    if case.is_modular() && !case.saved.orbits.is_empty() {
        refute!("The result lists points, but the system is over a prime field.");
    }
    let orbits = case.saved.orbits.iter().zip(1..);
    orbits.map(|(saved, number)| Written::read(case, saved, number)).collect()
}

impl<'a> Written<'a> {
    fn read(case: &Case, saved: &'a SavedOrbit, number: usize) -> Outcome<Self> {
        let (ring, mut decimals) = (Balls::new(case.bits), saved.decimals());
        let (discs, radius) = (decimals.to_balls(&ring), ring.parse(&decimals.radius));
        decimals.radius = "0".into();
        let (Some(discs), Some(radius), Some(centres)) = (discs, radius, decimals.to_balls(&ring))
        else {
            refute!("Orbit {number} has a negative radius.");
        };
        if discs.len() != case.saved.variables.len() {
            refute!("Orbit {number} does not have one coordinate for each variable.");
        }
        match saved.part {
            Some(part) if part >= case.saved.exact.len() => {
                refute!("Orbit {number} names part {part}, which does not exist.")
            }
            None if !case.saved.exact.is_empty() => refute!("Orbit {number} names no part."),
            _ => {}
        }
        if saved.real && !centres.iter().all(Ball::is_real) {
            refute!("Orbit {number} is called real, but has an imaginary part.");
        }
        let digits = case.saved.digits.unwrap_or(0).min(Options::MAX_DIGITS);
        let scaled = ring.mul(&radius, &ring.pow(&ring.integer(10), digits as u64));
        if scaled.lower() > largest(&discs).max(Magnitude::ONE) {
            refute!("Orbit {number} has a radius that is too wide for {digits} digits.");
        }
        let exact =
            saved.point.iter().map(|x| x.exact.as_ref().map(|c| ring.embed(&c.0))).collect();
        Ok(Self { number, saved, discs, centres, radius, exact })
    }

    /// Whether the point lies in the discs. It is outside if it contradicts an exact coordinate.
    pub fn fit(&self, point: &[Ball]) -> Fit {
        let fit = |((x, centre), exact): ((&Ball, &Ball), &Option<Ball>)| {
            let distance = x.difference(centre);
            if distance.lower() > self.radius.upper()
                || exact.as_ref().is_some_and(|c| !c.overlaps(x))
            {
                Fit::Outside
            } else if distance.upper() <= self.radius.lower() {
                Fit::Inside
            } else {
                Fit::Undecided
            }
        };
        point.iter().zip(&self.centres).zip(&self.exact).map(fit).max().unwrap_or(Fit::Inside)
    }

    /// If the point claims to be exact: whether it solves the system and lies over the part, if any.
    pub fn solves_exactly(&self, case: &Case, part: Option<&ClaimedPart>) -> Option<bool> {
        let decimals = self.saved.decimals();
        let coordinate = |(x, (re, im)): (&SavedCoordinate, &(String, String))| match &x.exact {
            Some(exact) => Some([exact.0.clone(), Number::zero()]),
            None if self.radius.is_zero() => Some([re.parse().ok()?, im.parse().ok()?]),
            None => None,
        };
        let pairs = || self.saved.point.iter().zip(&decimals.coordinates);
        let x: Vec<[Number; 2]> = pairs().map(coordinate).collect::<Option<_>>()?;
        let (f, ones) = (case.system.equations(), vec![1; x.len()]);
        let top = |program: &Program| program.step_degrees(&ones).into_iter().max().unwrap_or(0);
        let degree =
            top(f).max(part.map_or(0, |part| {
                top(&part.inner).saturating_mul(part.resolution.degree() as u64)
            }));
        if x.iter().flatten().map(Number::bits).sum::<u64>().saturating_mul(degree) > MAX_EXACT_BITS
        {
            return None;
        }
        let is_near = |(x, (re, im)): (&[Number; 2], &(String, String))| {
            let [re, im, radius] =
                [re, im, &decimals.radius].map(|text| text.parse::<Number>().ok());
            let (re, im, radius) = (&x[0] - &re?, &x[1] - &im?, radius?);
            Some(sign(&(&radius * &radius - &re * &re - &im * &im)).is_ge())
        };
        let are_near: Vec<bool> =
            x.iter().zip(&decimals.coordinates).map(is_near).collect::<Option<_>>()?;
        let solves = !are_near.contains(&false)
            && f.run(&Gaussian, &x)?.iter().all(|c| *c == Gaussian.zero());
        let Some(part) = part.filter(|_| solves) else { return Some(solves) };

        let resolution = &part.resolution;
        let complex =
            |a: &[Number]| a.iter().map(|c| [c.clone(), Number::zero()]).collect::<Vec<_>>();
        let (ring, y) = (Gaussian, part.inner.run(&Gaussian, &x)?);
        let t = ring.dot(&complex(resolution.lambda()), &y);
        let at = |a: &[Number]| ring.horner(&complex(a), &t);
        let slope = at(&Numbers.differentiate(resolution.q()));
        Some(
            at(resolution.q()) == ring.zero()
                && resolution.v().iter().zip(&y).all(|(v, y)| at(v) == ring.mul(y, &slope)),
        )
    }
}

/// The values of a program at a point.
pub(super) fn evaluate(program: &Program, bits: u64, point: &[Ball]) -> Vec<Ball> {
    Balls::new(bits).evaluate(program, point)
}

/// Exact complex numbers, as their real and imaginary parts.
struct Gaussian;

impl Ring for Gaussian {
    type Element = [Number; 2];

    fn integer(&self, value: i64) -> [Number; 2] {
        [value.into(), Number::zero()]
    }

    fn number(&self, value: &Number) -> Option<[Number; 2]> {
        Some([value.clone(), Number::zero()])
    }

    fn add(&self, [a, b]: &[Number; 2], [c, d]: &[Number; 2]) -> [Number; 2] {
        [a + c, b + d]
    }

    fn sub(&self, [a, b]: &[Number; 2], [c, d]: &[Number; 2]) -> [Number; 2] {
        [a - c, b - d]
    }

    fn mul(&self, [a, b]: &[Number; 2], [c, d]: &[Number; 2]) -> [Number; 2] {
        [a * c - b * d, a * d + b * c]
    }
}

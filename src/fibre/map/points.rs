//! Certified points of full fibres, without their resolution in the variables.
//!
//! The size of a full fibre is known exactly. So once Krawczyk's test has proven that many distinct
//! points in it, none is missing, however they were guessed.

use num_complex::Complex64;
use rayon::prelude::*;

use super::setting::Setting;
use crate::answer::Options;
use crate::arith::{Irrational, Number};
use crate::context::Context;
use crate::engine::Method;
use crate::engine::symbolic::InnerMap;
use crate::error::Result;
use crate::fibre::enclose::Enclosures;
use crate::numeric::ball::{Ball, Balls, is_accurate};
use crate::numeric::{Arc, Guess, Linearization, Tracker, krawczyk};
use crate::program::Program;

/// The tolerance of each attempt at a fibre. Later attempts add the points that were lost.
const TOLERANCES: [f64; 5] = [0.2, 0.1, 0.05, 0.03, 0.02];
/// The random values that are tried for the first fibre.
const STARTS: u32 = 4;
/// Doubles that agree to this relative distance are taken for the same point.
const SAME: f64 = 1e-10;
/// The working precision passes the accuracy that is asked for by this many bits.
const GUARD_BITS: u64 = 64;

/// A solution: its root in the exact part, its coordinates unless it is not listed, and whether it
/// is real.
#[derive(Clone)]
pub(crate) struct FibrePoint {
    pub root: usize,
    pub point: Vec<Ball>,
    pub is_real: bool,
}

/// The points that a resolution in the variables encloses.
pub(crate) fn enclosed(
    context: &Context,
    enclosures: &Enclosures,
    options: &Options,
) -> Result<Vec<FibrePoint>> {
    by_conjugates(context, enclosures, options, 1, |root| {
        let point = enclosures.values(root, options.bits());
        Ok(Some(vec![FibrePoint { root, point, is_real: enclosures.is_real(root) }]))
    })
    .map(Option::unwrap_or_default)
}

/// The number of real points of a square map above the enclosed values; `None` unless all the
/// fibres above real values are full, and their points could be certified.
pub(crate) fn count_real_points(
    context: &Context,
    map: &Program,
    irrational: Option<Irrational>,
    enclosures: &Enclosures,
) -> Result<Option<usize>> {
    let setting = Setting { field: None, irrational, further: Vec::new(), method: Method::Auto };
    let map = InnerMap::new(map);
    let size = setting.cover(context, &setting.prime(context), &map)?.degree();
    let Some(locator) = Locator::new(context, &setting, &map, size)? else { return Ok(None) };
    let found = locator.points(context, enclosures, &Options::new().real_only(true))?;
    Ok(found.map(|found| found.iter().filter(|point| point.is_real).count()))
}

/// The `size` points above each root. `locate` is spared the roots that are not listed, and the
/// second of two conjugate ones.
fn by_conjugates(
    context: &Context,
    enclosures: &Enclosures,
    options: &Options,
    size: usize,
    locate: impl Fn(usize) -> Result<Option<Vec<FibrePoint>>> + Sync,
) -> Result<Option<Vec<FibrePoint>>> {
    let pair = |root: usize| {
        context.report("certifying points", root, Some(enclosures.len()))?;
        let other = enclosures.conjugate(root);
        let found = match options.real_only && other != root {
            true => Some(vec![FibrePoint { root, point: Vec::new(), is_real: false }; size]),
            false => locate(root)?,
        };
        Ok(found.map(|found| {
            let conjugates = found.iter().filter(|_| other != root).map(|found| FibrePoint {
                root: other,
                point: found.point.iter().map(Ball::conj).collect(),
                is_real: false,
            });
            found.iter().cloned().chain(conjugates).collect::<Vec<_>>()
        }))
    };
    let roots = (0..enclosures.len()).into_par_iter().filter(|&k| k <= enclosures.conjugate(k));
    let found: Vec<Option<Vec<FibrePoint>>> = roots.map(pair).collect::<Result<_>>()?;
    Ok(found.into_iter().collect::<Option<Vec<_>>>().map(|found| found.concat()))
}

/// A map with one full fibre, from which the others are reached.
pub(crate) struct Locator {
    linearized: Program,
    value: Guess,
    fibre: Vec<Guess>,
}

impl Locator {
    /// `None` if no random value has a fibre of `degree` regular points.
    pub fn new(
        context: &Context,
        setting: &Setting,
        map: &InnerMap,
        degree: usize,
    ) -> Result<Option<Self>> {
        let (n, mut random) = (map.program().input_count(), context.random("first fibre"));
        for attempt in 0..STARTS {
            let value: Vec<Number> =
                (0..n).map(|_| random.within(30 << (3 * attempt)).into()).collect();
            let parts = setting.solve_plain(context, &map.fibre_equations(&value))?.parts;
            if let Some(part) = parts.first().filter(|part| part.resolution.degree() == degree) {
                let enclosures = Enclosures::new(context, &part.resolution)?;
                return Ok(Some(Self {
                    linearized: map.program().with_jacobian(),
                    value: Guess::from_iterator(n, value.iter().map(|y| y.to_f64().into())),
                    fibre: (0..degree).map(|k| rounded(&enclosures.values(k, 53))).collect(),
                }));
            }
        }
        Ok(None)
    }

    /// Every point of the full fibres above the enclosed values; `None` if doubles lose one.
    pub fn points(
        &self,
        context: &Context,
        enclosures: &Enclosures,
        options: &Options,
    ) -> Result<Option<Vec<FibrePoint>>> {
        by_conjugates(context, enclosures, options, self.fibre.len(), |root| {
            let value = enclosures.values(root, options.bits() + 2 * GUARD_BITS);
            let is_real = enclosures.is_real(root);
            let certify = |guess: &Guess| {
                context.check()?;
                let found = self.certify(&value, is_real, guess, options.bits());
                Ok(found.map(|(point, is_real)| FibrePoint { root, point, is_real }))
            };
            let guesses = self.guesses(context, &rounded(&value))?;
            let found: Vec<_> = guesses.par_iter().map(certify).collect::<Result<_>>()?;
            let mut distinct: Vec<FibrePoint> = Vec::new();
            for found in found.into_iter().flatten() {
                let may_equal = |other: &FibrePoint| {
                    other.point.iter().zip(&found.point).all(|(a, b)| a.overlaps(b))
                };
                if !distinct.iter().any(may_equal) {
                    distinct.push(found);
                }
            }
            Ok((distinct.len() == self.fibre.len()).then_some(distinct))
        })
    }

    /// The ends of the paths to a value, along as many arcs as it takes to find a whole fibre.
    fn guesses(&self, context: &Context, to: &Guess) -> Result<Vec<Guess>> {
        let (tracker, mut random) = (Tracker::new(&self.linearized), context.random("arcs"));
        let mut ends: Vec<Guess> = Vec::new();
        for tolerance in TOLERANCES {
            let twist = Complex64::cis(1.5 * random.real());
            let arc = Arc { from: &self.value, to, twist, tolerance };
            for start in &self.fibre {
                context.check()?;
                let is_new = |end: &Guess| {
                    ends.iter().all(|other| end.metric_distance(other) > SAME * end.norm())
                };
                let end = tracker.follow(&arc, start).filter(is_new);
                ends.extend(end);
                if ends.len() == self.fibre.len() {
                    return Ok(ends);
                }
            }
        }
        Ok(ends)
    }

    /// The point of the fibre near a guess, and whether it is real. Both are proven.
    fn certify(
        &self,
        value: &[Ball],
        value_is_real: bool,
        guess: &Guess,
        bits: u64,
    ) -> Option<(Vec<Ball>, bool)> {
        let seems_real = value_is_real && guess.iter().all(|x| x.im.abs() <= SAME * guess.norm());
        let mut point: Vec<Ball> =
            guess.iter().map(|x| if seems_real { x.re.into() } else { (*x).into() }).collect();
        let most = bits + 2 * GUARD_BITS;
        // Each test about doubles the accuracy. The last rounds are for ill-conditioned points.
        for round in 0..most.ilog2() {
            let ring = Balls::new(most.min((2 * GUARD_BITS) << round));
            let map = |x: &[Ball]| {
                let outputs = self.linearized.run(&ring, x).expect("balls hold every number");
                let at = Linearization::from_outputs(outputs, x.len());
                Linearization { values: ring.sub_vectors(&at.values, value), ..at }
            };
            point = krawczyk(&ring, map, &point)?.point;
            let is_decided =
                seems_real || !value_is_real || point.iter().any(|x| !x.im().contains_zero());
            if is_decided && is_accurate(&point, bits) {
                return Some((point, seems_real));
            }
        }
        None
    }
}

fn rounded(balls: &[Ball]) -> Guess {
    Guess::from_iterator(balls.len(), balls.iter().map(Ball::to_complex64))
}

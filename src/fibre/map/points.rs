//! Certified points of full fibres, without their resolution in the variables.
//!
//! The size of a full fibre is known exactly. So once Krawczyk's test has proven that many distinct
//! points in it, none is missing, however they were guessed.

use num_complex::Complex64;

use super::cover::Cover;
use crate::arith::{Irrational, Number};
use crate::context::Context;
use crate::engine::symbolic::InnerMap;
use crate::engine::{Attempt, Engine, Method};
use crate::error::Result;
use crate::fibre::enclose::Enclosures;
use crate::fibre::located::Located;
use crate::group::Stabilizer;
use crate::numeric::ball::{Ball, Balls, is_accurate, overlap};
use crate::numeric::{Arc, Certificate, Guess, Linearization, Tracker, certify};
use crate::parallel::try_par_map;
use crate::program::Program;

/// The tolerance of each attempt at a fibre. Later attempts add the points that were lost.
const TOLERANCES: [f64; 5] = [0.2, 0.1, 0.05, 0.03, 0.02];
/// The random values that are tried for the first fibre.
const STARTS: u32 = 4;
/// Doubles that agree to this relative distance are taken for the same point.
const SAME: f64 = 1e-10;
/// The working precision passes the accuracy that is asked for by this many bits.
const GUARD_BITS: u64 = 64;

/// The number of real points of a square map above the enclosed values; `None` unless all the
/// fibres above real values are full, and their points could be certified.
pub(crate) fn count_real_points(
    context: &Context,
    map: &Program,
    irrational: Option<Irrational>,
    enclosures: &Enclosures,
) -> Result<Option<usize>> {
    let (engine, map) =
        (Engine { field: None, method: Method::Auto, irrational }, InnerMap::new(map));
    let size = Cover::new(context, &engine, &engine.prime(context, "sample"), &map)?.degree();
    let Some(locator) = Locator::new(context, &engine, &map, size)? else { return Ok(None) };
    let found = locator.points(context, enclosures, f64::MANTISSA_DIGITS.into(), true)?;
    Ok(found.map(|found| found.iter().flatten().filter(|point| point.real).count()))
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
        engine: &Engine,
        map: &InnerMap,
        degree: usize,
    ) -> Attempt<Option<Self>> {
        let (n, mut random) = (map.program().input_count(), context.random("first fibre"));
        for attempt in 0..STARTS {
            let value: Vec<Number> =
                (0..n).map(|_| random.within(30 << (3 * attempt)).into()).collect();
            let parts = engine.solve_plain(context, &map.fibre_equations(&value))?.parts;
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

    /// The full fibre above each enclosed value; `None` if doubles lose a point. With `real_only`,
    /// those above values that are not real are left empty.
    pub fn points(
        &self,
        context: &Context,
        enclosures: &Enclosures,
        bits: u64,
        real_only: bool,
    ) -> Result<Option<Vec<Vec<Located>>>> {
        let fibre = |root| {
            let value = enclosures.values(root, bits + 2 * GUARD_BITS);
            let certify = |guess: &Guess| {
                context
                    .check()
                    .map(|()| self.certify(&value, enclosures.is_real(root), guess, bits))
            };
            let guesses = self.guesses(context, &rounded(&value))?;

            let mut distinct: Vec<Located> = Vec::new();
            for found in try_par_map(&guesses, certify)?.into_iter().flatten() {
                if !distinct.iter().any(|other| overlap(&other.point, &found.point)) {
                    distinct.push(found);
                }
            }
            Ok(distinct)
        };
        let conjugate = |fibre: &Vec<Located>| fibre.iter().map(Located::conjugate).collect();
        let fibres = enclosures.by_conjugates(context, real_only, fibre, conjugate)?;
        let is_whole =
            |k: usize| fibres[k].len() == self.fibre.len() || real_only && !enclosures.is_real(k);
        Ok((0..fibres.len()).all(is_whole).then_some(fibres))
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
    ) -> Option<Located> {
        let map = |ring: &Balls, x: &[Ball]| {
            Linearization::new(ring, &self.linearized, x).minus(ring, value)
        };
        let (guess, most) =
            (Vec::from_iter(guess.iter().map(|&x| x.into())), bits + 2 * GUARD_BITS);
        // Each step about doubles the accuracy. The last ones are for ill-conditioned points.
        let precisions = (0..most.ilog2()).map(|round| most.min((2 * GUARD_BITS) << round));
        let Certificate { point, is_real, .. } =
            certify(map, value_is_real, &guess, precisions, bits)?;
        let stabilizer = Stabilizer::trivial(point.len());
        is_accurate(&point, bits).then_some(Located { point, real: is_real, stabilizer })
    }
}

fn rounded(balls: &[Ball]) -> Guess {
    Guess::from_iterator(balls.len(), balls.iter().map(Ball::to_complex64))
}

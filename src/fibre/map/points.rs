//! Certified points of full fibres, without their resolution in the variables.
//!
//! The size of a full fibre is known exactly. So once Krawczyk's test has proven that many distinct
//! points in it, none is missing, however they were guessed.

use num_complex::Complex64;

use super::cover::Cover;
use crate::arith::{Irrational, Number};
use crate::context::Context;
use crate::engine::numerical::ZeroSearch;
use crate::engine::symbolic::InnerMap;
use crate::engine::{Engine, IdealSize, Method};
use crate::error::Result;
use crate::fibre::enclose::Enclosures;
use crate::fibre::enclosed::Enclosed;
use crate::fibre::located::Located;
use crate::group::Stabilizer;
use crate::numeric::ball::{Ball, Balls, is_accurate};
use crate::numeric::{
    Arc, Certificate, FloatForm, Linearization, PointIndex, Rung, Tracker, Waypoint, certify,
};
use crate::parallel::try_par_map;
use crate::program::Program;

/// The tolerance of each attempt at a fibre. Later attempts add the points that were lost.
const TOLERANCES: [f64; 5] = [1.0, 0.3, 0.1, 0.1, 0.1];
/// The random values that are tried for the first fibre.
const STARTS: usize = 4;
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
    let (engine, map) = (Engine::new(None, Method::Auto, irrational), InnerMap::new(map));
    let size = Cover::new(context, &engine, &engine.prime(context, "sample"), &map)?.degree();
    let Some(locator) = Locator::new(context, &map, size)? else { return Ok(None) };
    let found = locator.points(context, enclosures, f64::MANTISSA_DIGITS.into(), true)?;
    Ok(found.map(|found| found.iter().flatten().filter(|point| point.real).count()))
}

/// A map with one full fibre, from which the others are reached.
pub(crate) struct Locator {
    linearized: Program,
    tracker: Tracker,
    value: Vec<Complex64>,
    fibre: Vec<Waypoint>,
}

impl Locator {
    /// `None` if no random value has a fibre of `degree` regular points.
    pub fn new(context: &Context, map: &InnerMap, degree: usize) -> Result<Option<Self>> {
        let (n, mut random) = (map.program().input_count(), context.random("first fibre"));
        for attempt in 0..STARTS {
            let value: Vec<Number> =
                (0..n).map(|_| random.within(30 << (3 * attempt)).into()).collect();
            let (context, equations) = (&context.fork(attempt), map.fibre_equations(&value));
            let mut search = ZeroSearch::new(context, &equations, &vec![1; n], None);
            search.total(context, || Ok(Some(IdealSize::Finite(degree))))?;
            search.pursue(context, degree)?;
            if search.zeros().len() == degree {
                let FloatForm { linearized, .. } = FloatForm::new(map.program());
                return Ok(Some(Self {
                    tracker: Tracker::new(linearized.clone()),
                    linearized,
                    value: value.iter().map(|y| y.to_f64().into()).collect(),
                    fibre: (0..degree)
                        .map(|k| Waypoint::start(search.zeros().point(k, 53)))
                        .collect(),
                }));
            }
        }
        Ok(None)
    }

    /// The full fibre above each enclosed value; `None` if the paths lose a point. With `real_only`,
    /// those above values that are not real are left empty.
    pub fn points(
        &self,
        context: &Context,
        enclosures: &impl Enclosed,
        bits: u64,
        real_only: bool,
    ) -> Result<Option<Vec<Vec<Located>>>> {
        let fibre = |root| {
            let value = enclosures.values(root, bits + 2 * GUARD_BITS);
            self.fibre_above(context, &value, enclosures.is_real(root), bits)
        };
        let conjugate = |fibre: &Vec<Located>| fibre.iter().map(Located::conjugate).collect();
        let fibres = enclosures.by_conjugates(context, real_only, fibre, conjugate)?;
        let is_whole =
            |k: usize| fibres[k].len() == self.fibre.len() || real_only && !enclosures.is_real(k);
        Ok((0..fibres.len()).all(is_whole).then_some(fibres))
    }

    /// The distinct points at the ends of as many arcs as it takes to find a whole fibre.
    fn fibre_above(
        &self,
        context: &Context,
        value: &[Ball],
        is_real: bool,
        bits: u64,
    ) -> Result<Vec<Located>> {
        let (mut known, mut fibre) =
            (PointIndex::new(Balls::new(bits + GUARD_BITS), Vec::new()), Vec::new());
        let (to, mut random) =
            (Vec::from_iter(value.iter().map(Ball::to_complex64)), context.random("arcs"));
        for tolerance in TOLERANCES {
            let twist = Complex64::cis(1.5 * random.real());
            let arc = Arc { from: self.value.clone(), to: to.clone(), twist };
            let rungs = [Rung::DOUBLES, Rung::PAIRS].map(|rung| Rung { tolerance, ..rung });
            let paths = Vec::from_iter(self.fibre.iter().map(|start| (&arc, start)));
            let mut ends = self.tracker.climb(context, &rungs, &paths)?;
            ends.retain(|end| end.has_arrived);
            let certify = |end: &Waypoint| {
                context.check().map(|()| self.certify(value, is_real, &end.point, bits))
            };
            for found in try_par_map(&ends, certify)?.into_iter().flatten() {
                if known.meeting(&found.point).is_empty() {
                    known.push(found.point.clone());
                    fibre.push(found);
                }
            }
            if fibre.len() == self.fibre.len() {
                break;
            }
        }
        fibre.sort_by(Located::compare);
        Ok(fibre)
    }

    /// The point of the fibre near a guess, and whether it is real. Both are proven.
    fn certify(
        &self,
        value: &[Ball],
        value_is_real: bool,
        guess: &[Ball],
        bits: u64,
    ) -> Option<Located> {
        let map = |ring: &Balls, x: &[Ball]| {
            Linearization::new(ring, &self.linearized, x).minus(ring, value)
        };
        let most = bits + 2 * GUARD_BITS;
        // Each step about doubles the accuracy. The last ones are for ill-conditioned points.
        let precisions = (0..most.ilog2()).map(|round| most.min((2 * GUARD_BITS) << round));
        let Certificate { point, is_real, .. } =
            certify(map, value_is_real, guess, precisions, bits)?;
        let stabilizer = Stabilizer::trivial(point.len());
        is_accurate(&point, bits).then_some(Located { point, real: is_real, stabilizer })
    }
}

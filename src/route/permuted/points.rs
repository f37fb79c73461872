//! Solves the system itself, and sorts its points into orbits.

use num_bigint::BigUint;
use num_complex::Complex64;
use num_traits::One;
use rayon::prelude::*;

use super::route::Permuted;
use crate::answer::{ExactPart, Orbit, Solution, Value};
use crate::arith::poly::{Poly, Quotient};
use crate::arith::{PrimeField, Ring};
use crate::context::Context;
use crate::engine::{Classify, Outer, Part, Resolution, Solved, solve_outer};
use crate::error::{Error, Result};
use crate::fibre::{Enclosures, Fibres};
use crate::group::{Reflection, Stabilizer};
use crate::numeric::ball::{Ball, Balls};
use crate::program::Program;

/// Distinct points are told apart long before this precision.
const MAX_BITS: u64 = 1 << 22;

/// Some orbits of one size and one multiplicity.
pub(super) struct Tally {
    pub orbits: usize,
    pub size: BigUint,
    pub multiplicity: BigUint,
}

/// The dimension, and each part with its orbits.
type Tallied = (Option<isize>, Vec<(Resolution, Tally)>);

pub(super) fn solve(context: &Context, job: &Permuted) -> Result<Solution> {
    let exact = |resolution| {
        let identity = Program::identity(job.group.variable_count());
        ExactPart::new(context, identity, resolution, Some(job.group.invariants().clone()))
    };
    let start = |dimension| {
        let note =
            "The system was solved as it stands, and its points were then sorted into orbits.";
        let empty = Solution::empty(job.system, job.group, job.options, dimension);
        Solution { notes: vec![note.to_owned()], ..empty }
    };
    if let Some(field) = job.system.field() {
        let (dimension, parts) = tally(context, job, field)?;
        let mut solution = start(dimension);
        for (resolution, Tally { orbits, size, multiplicity }) in parts {
            if multiplicity.is_one() || !solution.is_regular_only() {
                solution.counts.add(orbits, &size, Some(&multiplicity), false);
                solution.push(exact(resolution)?, Vec::new());
            }
        }
        return Ok(solution);
    }
    let Solved { dimension, parts } = solve_points(context, job, None, None)?;
    let mut solution = start(dimension);
    for Part { resolution, multiplicity, .. } in parts {
        if multiplicity == 1 || !solution.is_regular_only() {
            let exact = exact(resolution)?;
            let enclosures = exact.enclosures.as_ref().expect("the characteristic is zero");
            let orbits = sort(context, job, &exact.resolution, enclosures, &multiplicity.into())?;
            solution.push(exact, orbits);
        }
    }
    Ok(solution)
}

/// A prime field has no points to sort. There the mirrors give the sizes of the orbits.
pub(super) fn tally(context: &Context, job: &Permuted, field: PrimeField) -> Result<Tallied> {
    let (fibres, invariants) = (Fibres::new(context, job.group)?, job.group.invariants());
    let classify = |field: &PrimeField, q: &Poly, x: &[Poly]| {
        fibres.classify(field, q, &invariants.run(&Quotient::new(*field, q), x)?)
    };
    let Solved { dimension, parts } = solve_points(context, job, Some(field), Some(&classify))?;
    let count = |Part { resolution, multiplicity, label }: Part| {
        let size = job.group.order() / fibres.stabilizer_order(&label);
        let orbits = usize::try_from(&size).map_or(0, |size| resolution.degree() / size);
        (resolution, Tally { orbits, size, multiplicity: multiplicity.into() })
    };
    Ok((dimension, parts.into_iter().map(count).collect()))
}

fn solve_points(
    context: &Context,
    job: &Permuted,
    field: Option<PrimeField>,
    classify: Option<&Classify>,
) -> Result<Solved> {
    let (equations, method) = (job.system.equations(), job.options.method);
    let weights = &equations.unit_weights();
    solve_outer(context, &Outer { equations, weights, field, method, irrational: None }, classify)
}

/// The orbits of a set of points that the group preserves.
fn sort(
    context: &Context,
    job: &Permuted,
    resolution: &Resolution,
    enclosures: &Enclosures,
    multiplicity: &BigUint,
) -> Result<Vec<Orbit>> {
    let mirrors = job.group.reflections();
    let mut bits = job.options.bits() + 32;
    while bits <= MAX_BITS.max(2 * job.options.bits()) {
        let points = PointIndex::new(context, resolution, enclosures, bits)?;
        if let Some(classes) = points.classes(job.group.simple_reflections(), &mirrors) {
            let orbit = |FoundOrbit { root, size, mirrors }| {
                let value = |ball: &Ball| Value::approximate(ball.clone(), job.options.digits);
                Ok(Orbit {
                    size: size.into(),
                    stabilizer: Stabilizer::generated_by(job.group, mirrors)?,
                    multiplicity: Some(multiplicity.clone()),
                    is_real: enclosures.is_real(root),
                    part: 0,
                    root,
                    point: points.coordinates[root].iter().map(value).collect(),
                    values: Vec::new(),
                    nature: None,
                })
            };
            return classes.into_iter().map(orbit).collect();
        }
        bits *= 2;
    }
    Err(Error::gave_up("the group does not map the solutions to each other"))
}

/// One point of an orbit, the size of the orbit, and the reflections that fix the point.
struct FoundOrbit {
    root: usize,
    size: usize,
    mirrors: Vec<Reflection>,
}

/// Points in balls, indexed by the linear form that separates them.
struct PointIndex {
    ring: Balls,
    lambda: Vec<Ball>,
    coordinates: Vec<Vec<Ball>>,
    keys: Vec<Key>,
}

/// A ball, and a wider disc in doubles that rules out most overlaps at once.
struct Key {
    ball: Ball,
    centre: Complex64,
    reach: f64,
}

impl Key {
    fn new(ball: Ball) -> Self {
        let centre = ball.to_complex64();
        let reach = 2.0 * ball.radius().to_f64() + 1e-12 * centre.l1_norm() + 1e-300;
        Self { ball, centre, reach }
    }

    fn overlaps(&self, other: &Self) -> bool {
        let is_far = (self.centre - other.centre).l1_norm() > self.reach + other.reach;
        !is_far && self.ball.overlaps(&other.ball)
    }
}

impl PointIndex {
    fn new(
        context: &Context,
        resolution: &Resolution,
        enclosures: &Enclosures,
        bits: u64,
    ) -> Result<Self> {
        let ring = Balls::new(bits);
        let lambda: Vec<Ball> = resolution.lambda().iter().map(|c| ring.embed(c)).collect();
        let point = |root| {
            context.report("certifying points", root, Some(enclosures.len()))?;
            Ok(enclosures.values(root, bits))
        };
        let coordinates: Vec<_> =
            (0..enclosures.len()).into_par_iter().map(point).collect::<Result<_>>()?;
        let keys = coordinates.iter().map(|x| Key::new(ring.dot(&lambda, x))).collect();
        Ok(Self { ring, lambda, coordinates, keys })
    }

    /// The index of the reflection of a point. It is one of the points, so it is known once only
    /// one of them is possible.
    fn image(&self, reflection: &Reflection, index: usize) -> Option<usize> {
        let mut point = self.coordinates[index].clone();
        reflection.apply(&self.ring, &mut point)?;
        let key = Key::new(self.ring.dot(&self.lambda, &point));
        let mut possible = (0..self.keys.len()).filter(|i| self.keys[*i].overlaps(&key));
        possible.next().filter(|_| possible.next().is_none())
    }

    /// `None` if the balls are too wide.
    fn classes(
        &self,
        generators: &[Reflection],
        reflections: &[Reflection],
    ) -> Option<Vec<FoundOrbit>> {
        let (mut is_seen, mut classes) = (vec![false; self.keys.len()], Vec::new());
        for root in 0..is_seen.len() {
            let (mut pending, mut size) = (vec![root], 0);
            while let Some(index) = pending.pop() {
                if !std::mem::replace(&mut is_seen[index], true) {
                    size += 1;
                    for generator in generators {
                        pending.push(self.image(generator, index)?);
                    }
                }
            }
            if size > 0 {
                let mut mirrors = Vec::new();
                for reflection in reflections {
                    mirrors.extend(
                        (self.image(reflection, root)? == root).then(|| reflection.clone()),
                    );
                }
                classes.push(FoundOrbit { root, size, mirrors });
            }
        }
        Some(classes)
    }
}

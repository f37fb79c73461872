//! Solves the system itself, and sorts its points into orbits.

use num_bigint::BigUint;
use num_complex::Complex64;
use rayon::prelude::*;

use crate::answer::{ExactPart, Orbit, Solution};
use crate::arith::{PrimeField, Ring};
use crate::context::Context;
use crate::engine::{Classify, Engine, Part, Query, Resolution, Solved};
use crate::error::{Error, Result};
use crate::fibre::{Enclosures, Fibres, Located};
use crate::group::{Reflection, Stabilizer};
use crate::numeric::ball::{Ball, Balls};
use crate::program::Program;
use crate::route::job::Job;

/// Distinct points are told apart long before this precision.
const MAX_BITS: u64 = 1 << 22;

/// Takes any job. Over a prime field there are no points to sort, and the mirrors give the sizes.
pub(crate) fn solve_by_points(context: &Context, job: Job) -> Result<Solution> {
    let (f, fibres) = (job.system.equations(), Fibres::new(context, job.group)?);
    let Solved { dimension, parts } = match job.system.field() {
        Some(field) => all_points(context, job, &fibres, field)?,
        None => Engine { irrational: None, ..job.engine() }.solve_plain(context, f)?,
    };
    let note = "The system was solved as it stands, and its points were then sorted into orbits.";
    let mut solution = Solution { notes: vec![note.to_owned()], ..job.start(dimension) };
    for Part { resolution, multiplicity, label } in parts {
        let multiplicity = multiplicity.into();
        if !solution.counts_in(Some(&multiplicity)) {
            continue;
        }
        let (identity, invariants) = (Program::identity(f.input_count()), job.group.invariants());
        let exact = ExactPart::new(context, identity, resolution, Some(invariants.clone()))?;
        let orbits = match &exact.enclosures {
            Some(enclosures) => sort(context, job, &exact.resolution, enclosures, &multiplicity)?,
            None => {
                let size = job.group.order() / fibres.stabilizer_order(&label);
                let count =
                    usize::try_from(&size).map_or(0, |size| exact.resolution.degree() / size);
                vec![Orbit::new(0, None, &size, Some(&multiplicity), 0); count]
            }
        };
        solution.push(exact, orbits);
    }
    Ok(solution)
}

/// The solutions modulo a prime, labelled by the mirrors that they lie on.
pub(super) fn all_points(
    context: &Context,
    job: Job,
    fibres: &Fibres,
    field: PrimeField,
) -> Result<Solved> {
    let (f, invariants) = (job.system.equations(), job.group.invariants());
    let classify: &Classify = &|field, q, x| fibres.classify_through(invariants, field, q, x);
    Ok(job
        .engine()
        .modulo(field)
        .solve(context, Query::new(f, &f.unit_weights()).classified(classify))?)
}

/// The orbits of a set of points that the group preserves.
fn sort(
    context: &Context,
    job: Job,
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
                let (point, real) = (points.coordinates[root].clone(), enclosures.is_real(root));
                let stabilizer = Stabilizer::generated_by(job.group, mirrors)?;
                let (located, digits) = (Located { point, real, stabilizer }, job.options.digits);
                Ok(Orbit::new(root, Some(located), &size.into(), Some(multiplicity), digits))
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

//! The witness points in floating point, and the paths that they take as their slice moves.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::witness::WitnessSet;
use crate::arith::{IntoNumber, Number, Ring};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::fibre::{Enclosed, Enclosures};
use crate::numeric::ball::{Ball, Balls, Elimination, Magnitude, largest, point_scale};
use crate::numeric::{Arc, Linearization, PointIndex, Rung, Tracker, Waypoint, certify};
use crate::parallel::{par_map, try_par_map};
use crate::program::Program;

/// Each attempt starts one rung higher. The steps are short, since a jump would join two components.
const LADDER: [Rung; 4] = [
    Rung { tolerance: 0.3, ..Rung::DOUBLES },
    Rung { tolerance: 0.3, ..Rung::PAIRS },
    Rung::LONG[0],
    Rung::LONG[1],
];
/// The accuracy of the witness points at the first attempt.
const FIRST_BITS: u64 = 320;
/// So many arcs are tried to bring a point to the slice.
const ARCS: usize = 3;

/// A witness set as a fibre of its equations and its slice. The other fibres lie on parallel slices.
pub(super) struct WitnessPaths {
    pub ring: Balls,
    /// Those of the witness set, with gradients of about length 1.
    pub equations: Program,
    pub slice: Program,
    pub index: PointIndex,
    linearized: Program,
    tracker: Tracker,
    rungs: &'static [Rung],
}

impl WitnessPaths {
    pub fn new(context: &Context, witness: &WitnessSet, attempt: usize) -> Result<Self> {
        let (enclosures, ring) = (
            Enclosures::new(context, &witness.exact.resolution)?,
            Balls::new(FIRST_BITS << attempt),
        );
        let points = par_map(0..enclosures.len(), |root| enclosures.values(root, ring.bits()));
        let n = witness.equations.input_count();
        let gradients = ring.evaluate(&witness.equations.jacobian(), &points[0]);
        let scales = gradients
            .chunks(n)
            .map(|row| Ball::from(Magnitude::power_of_two(-largest(row).exponent())));
        let scales: Vec<Number> =
            scales.map(|scale| scale.to_rationals().0.into_number()).collect();
        let equations = Program::build(n, |builder, x| {
            let scaled = |(f, scale)| builder.mul(f, &builder.constant(scale));
            builder.call(&witness.equations, x).iter().zip(&scales).map(scaled).collect()
        });
        let linearized =
            Program::joined(n, &[equations.clone(), witness.slice.clone()]).with_jacobian();
        let (tracker, rungs) =
            (Tracker::new(linearized.clone()), &LADDER[attempt.min(LADDER.len() - 1)..]);
        Ok(Self {
            ring,
            equations,
            slice: witness.slice.clone(),
            index: PointIndex::new(ring, points),
            linearized,
            tracker,
            rungs,
        })
    }

    pub fn points(&self) -> &[Vec<Ball>] {
        &self.index.points
    }

    /// The values of the equations and the slice, on the parallel slice with these values.
    fn fibre(&self, values: impl Iterator<Item = Complex64>) -> Vec<Complex64> {
        std::iter::repeat_n(Complex64::ZERO, self.equations.output_count()).chain(values).collect()
    }

    fn home(&self) -> Vec<Complex64> {
        vec![Complex64::ZERO; self.equations.input_count()]
    }

    /// An arc from the slice to a random parallel one, at about this distance.
    fn random_arc(&self, distance: f64, random: &mut Random) -> Arc {
        let value = |_| Complex64::from_polar(distance * random.real().exp2(), TAU * random.real());
        let to = self.fibre((0..self.slice.output_count()).map(value));
        Arc { from: self.home(), to, twist: Complex64::cis(1.3 + 0.9 * random.real()) }
    }

    /// The ends of the paths that arrive on the first two rungs.
    fn follow(
        &self,
        context: &Context,
        paths: &[(&Arc, Option<Vec<Ball>>)],
    ) -> Result<Vec<Option<Vec<Ball>>>> {
        let starts = Vec::from_iter(
            paths.iter().filter_map(|(arc, x)| Some((*arc, Waypoint::start(x.clone()?)))),
        );
        let starts = Vec::from_iter(starts.iter().map(|(arc, start)| (*arc, start)));
        let mut ends = self
            .tracker
            .climb(context, &self.rungs[..self.rungs.len().min(2)], &starts)?
            .into_iter();
        let end = |(_, start): &(_, Option<_>)| {
            start.as_ref().and_then(|_| ends.next()).filter(|end| end.has_arrived)
        };
        Ok(paths.iter().map(end).map(|end| Some(end?.point)).collect())
    }

    /// The one witness point that the end of a path can be.
    fn witness_at(&self, end: Option<Vec<Ball>>) -> Option<usize> {
        let end = end?;
        let blur = point_scale(&end).shifted(-(self.rungs[0].bits as i64) / 2);
        self.index.only_meeting(&Vec::from_iter(end.into_iter().map(|x| x.widened(blur))))
    }

    /// Where some witness points end after a random loop of about this width.
    pub fn around(
        &self,
        context: &Context,
        starts: &[usize],
        width: f64,
        random: &mut Random,
    ) -> Result<Vec<Option<usize>>> {
        let out = self.random_arc(width, random);
        let back = Arc { twist: Complex64::cis(1.3 + 0.9 * random.real()), ..out.reversed() };
        let far = self.follow(
            context,
            &Vec::from_iter(starts.iter().map(|&k| (&out, Some(self.points()[k].clone())))),
        )?;
        let ends = self.follow(context, &Vec::from_iter(far.into_iter().map(|x| (&back, x))))?;
        Ok(ends.into_iter().map(|end| self.witness_at(end)).collect())
    }

    /// For each point, a witness point of its component. `None` unless it is a regular point of the
    /// equations on one of these components, and may be so even then.
    pub fn locate(&self, context: &Context, points: &[Vec<Ball>]) -> Result<Vec<Option<usize>>> {
        let (mut found, mut random) = (vec![None; points.len()], context.random("arcs"));
        for _ in 0..ARCS {
            if !found.contains(&None) {
                break;
            }
            let twist = Complex64::cis(1.5 * random.real());
            let arc = |x: &Vec<Ball>| Arc {
                from: self.fibre(self.ring.evaluate(&self.slice, x).iter().map(Ball::to_complex64)),
                to: self.home(),
                twist,
            };
            let arcs = Vec::from_iter(points.iter().map(arc));
            let start = |k: usize| (&arcs[k], found[k].is_none().then(|| points[k].clone()));
            let ends = self.follow(context, &Vec::from_iter((0..points.len()).map(start)))?;
            found
                .iter_mut()
                .zip(ends)
                .for_each(|(found, end)| *found = found.or(self.witness_at(end)));
        }
        Ok(found)
    }

    /// Whether the equations may vanish at a point, and are proven regular there with the slice.
    pub fn is_regular_zero(&self, point: &[Ball]) -> bool {
        let Linearization { values, jacobian } =
            Linearization::new(&self.ring, &self.linearized, point);
        values[..self.equations.output_count()].iter().all(Ball::contains_zero)
            && Elimination::new(&self.ring, &jacobian).is_some()
    }

    /// Up to this many random points on the component of a witness point, as accurate as that is.
    pub fn sample(
        &self,
        context: &Context,
        witness: usize,
        count: usize,
    ) -> Result<Vec<Vec<Ball>>> {
        let (start, mut random, bits) =
            (&self.points()[witness], context.random("samples"), self.ring.bits());
        let arcs = Vec::from_iter(
            (0..count + count / 2)
                .map(|_| self.random_arc(point_scale(start).to_f64(), &mut random)),
        );
        let ends = self
            .follow(context, &Vec::from_iter(arcs.iter().map(|arc| (arc, Some(start.clone())))))?;
        let refine = |(end, arc): (&Option<Vec<Ball>>, &Arc)| {
            let value = Vec::from_iter(arc.to.iter().copied().map(Ball::from));
            let map = |ring: &Balls, x: &[Ball]| {
                Linearization::new(ring, &self.linearized, x).minus(ring, &value)
            };
            let precisions = [bits / 2, bits, bits + 64, bits + 128, bits + 128, 2 * bits];
            Some(certify(map, false, end.as_ref()?, precisions, bits)?.point)
        };
        Ok(par_map(ends.iter().zip(&arcs), refine).into_iter().flatten().take(count).collect())
    }

    /// This many random points of the tangent space at a witness point.
    pub fn sample_tangents(
        &self,
        context: &Context,
        witness: usize,
        count: usize,
    ) -> Result<Vec<Vec<Ball>>> {
        let (x, mut random) = (&self.points()[witness], context.random("samples"));
        let inverse = self.inverse_at(x)?;
        let motion =
            |_| Vec::from_iter(self.random_arc(1.0, &mut random).to.into_iter().map(Ball::from));
        Ok((0..count)
            .map(motion)
            .map(|motion| self.ring.sub_vectors(x, &inverse.solve(&motion)))
            .collect())
    }

    fn inverse_at(&self, x: &[Ball]) -> Result<Elimination> {
        let jacobian = Linearization::new(&self.ring, &self.linearized, x).jacobian;
        Elimination::new(&self.ring, &jacobian)
            .ok_or_else(|| Error::gave_up("a witness point is too rough"))
    }

    /// The second derivative of each point, as the slice moves evenly in a random direction.
    pub fn accelerations(&self, context: &Context) -> Result<Vec<Vec<Ball>>> {
        let (n, ring, mut random) =
            (self.equations.input_count(), &self.ring, context.random("direction"));
        let motion =
            Vec::from_iter(self.random_arc(1.0, &mut random).to.into_iter().map(Ball::from));
        let on_pairs =
            Program::build(2 * n, |builder, both| builder.call(&self.equations, &both[..n]));
        let straight =
            Program::build(2 * n, |builder, both| [&both[n..], &vec![builder.zero(); n]].concat());
        let bending = on_pairs.derivative_along(&straight).derivative_along(&straight);
        try_par_map(self.points(), |x| {
            let inverse = self.inverse_at(x)?;
            let mut bend = ring.evaluate(&bending, &[&x[..], &inverse.solve(&motion)].concat());
            bend.resize(n, Ball::zero());
            Ok(inverse.solve(&bend))
        })
    }
}

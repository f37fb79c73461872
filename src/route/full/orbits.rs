//! All the points of a part's orbits, modulo a prime.
//!
//! Off the mirrors one branch of the parametric lift is followed, and the group gives the others.
//! On mirrors the lift runs inside the space that the stabilizer fixes, so its cost follows the
//! size of the orbits and not the order of the group.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rustc_hash::FxHashSet;

use crate::answer::ExactPart;
use crate::arith::poly::{Poly, PolyRing, Series};
use crate::arith::{PrimeField, Ring, integers, linear};
use crate::context::Context;
use crate::engine::symbolic::{
    InnerMap, ModularCurve, Path, affordable, by_homotopy, sum_fractions,
};
use crate::engine::{Attempt, ModularResolution};
use crate::group::{Group, Reflection, Stabilizer};
use crate::modular::ModularPoints;
use crate::program::Program;

/// A list of vectors.
type Vectors = Vec<Vec<u64>>;

/// The orbits of a part.
pub(crate) struct ModularOrbits<'a> {
    group: &'a Group,
    part: &'a ExactPart,
    invariants: InnerMap,
    /// Simple reflections that generate the stabilizers, one set for each conjugacy class. There
    /// are no sets off the mirrors.
    classes: Vec<Vec<usize>>,
}

impl<'a> ModularOrbits<'a> {
    /// Finds the classes of the stabilizers, which have this order, modulo one prime. `None` if the
    /// field lacks the group's matrices, or by bad luck.
    pub fn new(
        context: &Context,
        field: &PrimeField,
        group: &'a Group,
        part: &'a ExactPart,
        order: &BigUint,
    ) -> Attempt<Option<Self>> {
        let Some(action) = ModularGroup::new(field, group) else { return Ok(None) };
        let invariants = InnerMap::new(group.invariants());
        let mut orbits = Self { group, part, invariants, classes: Vec::new() };
        if order.is_one() {
            return Ok(Some(orbits));
        }
        let mut seen = FxHashSet::default();
        for walls in parabolic_subgroups(context, group, order)? {
            let basis = action.fixed_space(&walls);
            if seen.contains(&action.span(&basis)) {
                continue;
            }
            seen.extend(action.conjugates(&basis).iter().map(|basis| action.span(basis)));
            let Some(points) = orbits.inside(context, field, &basis)? else { return Ok(None) };
            orbits.classes.extend((points.q.degree() > 0).then_some(walls));
        }
        Ok((!orbits.classes.is_empty()).then_some(orbits))
    }

    /// Every point; `None` for an unlucky prime or a bad form.
    pub fn points(
        &self,
        context: &Context,
        field: &PrimeField,
        lambda: &[u64],
    ) -> Attempt<Option<ModularResolution>> {
        let Some(action) = ModularGroup::new(field, self.group) else { return Ok(None) };
        if self.classes.is_empty() {
            return self.off_mirrors(context, &action, lambda);
        }
        let mut pieces = Vec::new();
        for walls in &self.classes {
            let basis = action.fixed_space(walls);
            let Some(inside) = self.inside(context, field, &basis)? else { return Ok(None) };
            for image in action.conjugates(&basis) {
                let v = action.combine(&image, &inside.v);
                let moved = ModularResolution { lambda: Vec::new(), q: inside.q.clone(), v };
                pieces.push(moved.with_form(field, lambda));
            }
        }
        let pieces: Option<Vec<_>> = pieces.into_iter().collect();
        Ok(pieces.and_then(|pieces| ModularResolution::join(field, pieces)))
    }

    fn off_mirrors(
        &self,
        context: &Context,
        action: &ModularGroup,
        lambda: &[u64],
    ) -> Attempt<Option<ModularResolution>> {
        let (field, n) = (&action.field, lambda.len());
        let start = field.random_point(n, &mut context.random("start"));
        let path = self.part.catalogue_values(field).and_then(|values| {
            Path::through(field, &self.group.invariants().run(field, &start)?, &values)
        });
        let Some(Path { values, base, .. }) = path else { return Ok(None) };
        let elements = action.orbit(&action.fixed_space(&[]), Vectors::clone);
        // Each coefficient of the curve is an invariant of degree at most the group's order.
        let order = elements.len();
        let growth = values.iter().zip(self.group.degrees());
        let terms = growth.map(|(y, &d)| order * y.degree() / d as usize).max().unwrap_or(0) + 1;
        let precision =
            affordable("a resolution of all points", (order * (n + 1)) as u128, terms as u128)?;
        let Some(branch) = self.invariants.branch(field, &start, &values, precision) else {
            return Ok(None);
        };
        let (series, image) =
            (Series::new(*field, precision), |k: usize| action.combine(&elements[k], &branch));
        let sums = sum_fractions(context, &series, lambda, 0..order, order, &image)?;
        let limits =
            ModularCurve::from_reversed(lambda, sums, order).above(context, field, &base)?;
        Ok(limits.map(|limits| limits.points))
    }

    /// The points that lie in the span of `basis`, in its coordinates and one more.
    ///
    /// Independent invariants make a square map of that space. The further coordinate carries a
    /// random combination of the other invariants, and the points are those that agree with it.
    fn inside(
        &self,
        context: &Context,
        field: &PrimeField,
        basis: &Vectors,
    ) -> Attempt<Option<ModularResolution>> {
        let (rank, n) = (basis.len(), self.group.variable_count());
        // The further coordinate moves nothing.
        let padded = Vec::from_iter(basis.iter().chain([&vec![0; n]]).map(|b| integers(b)));
        let restricted = self.group.invariants().compose(&Program::spanning(&padded, n));
        let mut random = context.random("stratum");
        let gradients =
            restricted.jacobian().run(field, &field.random_point(rank + 1, &mut random));
        let Some((gradients, ModularPoints { ring, y })) =
            gradients.zip(self.part.catalogue_values(field))
        else {
            return Ok(None);
        };
        let mut by_degree: Vec<usize> = (0..n).collect();
        by_degree.sort_by_key(|&i| self.group.degrees()[i]);
        let row = |j: usize| by_degree.iter().map(|i| gradients[i * (rank + 1) + j]).collect();
        let pivots = linear::echelonize(field, &mut (0..rank).map(row).collect());
        if pivots.len() < rank {
            return Ok(None);
        }
        let chosen: Vec<usize> = pivots.iter().map(|&k| by_degree[k]).collect();
        let mixture = field.random_point(n, &mut random);

        let map = InnerMap::new(&Program::build(rank + 1, |builder, z| {
            [builder.call(&restricted.select(chosen.iter().copied()), z), vec![z[rank]]].concat()
        }));
        let agreement = Program::build(rank + 1, |builder, z| {
            let mixed = builder.linear_form(&integers(&mixture), &builder.call(&restricted, z));
            vec![builder.sub(&mixed, &z[rank])]
        });
        let mixed = PolyRing::new(*field).combination(&mixture, &y);
        let values: Vec<Poly> = chosen.iter().map(|&i| y[i].clone()).chain([mixed]).collect();
        let outer = ModularPoints { ring, y: values };
        let start = map.generic_fibre(context, field, &by_homotopy)?;
        let form = field.random_point(rank + 1, &mut random);
        let limits = map.preimage(context, field, &start, &outer, &form)?;
        Ok(limits.and_then(|limits| limits.points.solutions_of(field, &agreement)))
    }
}

/// The sets of simple reflections that generate a group of this order.
fn parabolic_subgroups(
    context: &Context,
    group: &Group,
    order: &BigUint,
) -> Attempt<Vec<Vec<usize>>> {
    let simple = group.simple_reflections();
    let (mut pending, mut found) = (vec![(Vec::from_iter(0..simple.len()), 0)], Vec::new());
    while let Some((walls, kept)) = pending.pop() {
        context.check()?;
        let reflections = walls.iter().map(|&i| simple[i].clone()).collect();
        let own = Stabilizer::generated_by(group, reflections)?.order();
        if own == *order {
            found.push(walls);
        } else if (own % order).is_zero() {
            let without = |k: usize| ([&walls[..k], &walls[k + 1..]].concat(), k);
            pending.extend((kept..walls.len()).map(without));
        }
    }
    Ok(found)
}

/// A group modulo a prime that holds its matrices.
struct ModularGroup<'a> {
    field: PrimeField,
    group: &'a Group,
    roots: Vectors,
    coroots: Vectors,
}

impl<'a> ModularGroup<'a> {
    fn new(field: &PrimeField, group: &'a Group) -> Option<Self> {
        let pair = |s: &Reflection| field.numbers(&s.root()).zip(field.numbers(&s.coroot()));
        let (roots, coroots) =
            group.simple_reflections().iter().map(pair).collect::<Option<_>>()?;
        Some(Self { field: *field, group, roots, coroots })
    }

    fn fixed_space(&self, walls: &[usize]) -> Vectors {
        let roots = walls.iter().map(|&i| self.roots[i].clone()).collect();
        linear::kernel(&self.field, roots, self.group.variable_count())
    }

    /// The same basis for all the frames with one span.
    fn span(&self, frame: &Vectors) -> Vectors {
        let mut rows = frame.clone();
        linear::echelonize(&self.field, &mut rows);
        rows
    }

    /// One image of the basis in each conjugate of its span.
    fn conjugates(&self, basis: &Vectors) -> Vec<Vectors> {
        self.orbit(basis, |frame| self.span(frame))
    }

    /// One image of the frame for each value of `key`.
    fn orbit(&self, frame: &Vectors, key: impl Fn(&Vectors) -> Vectors) -> Vec<Vectors> {
        let field = &self.field;
        let (mut seen, mut frames) = (FxHashSet::from_iter([key(frame)]), vec![frame.clone()]);
        let mut done = 0;
        while done < frames.len() {
            for (root, coroot) in self.roots.iter().zip(&self.coroots) {
                let reflect = |x: &Vec<u64>| {
                    let depth = field.neg(&field.dot(root, x));
                    x.iter().zip(coroot).map(|(x, c)| field.mul_add(&depth, c, x)).collect()
                };
                let image: Vectors = frames[done].iter().map(reflect).collect();
                if seen.insert(key(&image)) {
                    frames.push(image);
                }
            }
            done += 1;
        }
        frames
    }

    /// The point with these coordinates in the frame.
    fn combine(&self, frame: &Vectors, coordinates: &[Poly]) -> Vec<Poly> {
        let entry = |i: usize| {
            let column: Vec<u64> = frame.iter().map(|vector| vector[i]).collect();
            PolyRing::new(self.field).combination(&column, coordinates)
        };
        (0..self.group.variable_count()).map(entry).collect()
    }
}

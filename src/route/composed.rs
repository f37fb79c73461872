//! Solves f = h∘g for a system's own inner map: first h, then the fibres of g.

use num_bigint::BigUint;
use num_traits::One;

use super::full::{Assembly, PointSet};
use crate::answer::{ExactPart, Options, Orbit, Solution, Value};
use crate::context::Context;
use crate::engine::symbolic::InnerMap;
use crate::engine::{Part, Resolution, Solved};
use crate::error::Result;
use crate::fibre::{FibrePoint, Locator, Setting, enclosed, fibre_equations, unless_refused};
use crate::group::{Group, Stabilizer};
use crate::invariants::rewrite_in_placed;
use crate::program::Program;
use crate::system::{Inner, System};
use crate::task::solve_plain;

/// Up to this many solutions, their resolution in the variables costs next to nothing. It lets
/// single rational coordinates be recognised.
const FEW_SOLUTIONS: usize = 64;

/// Every solution of a system that has the `inner` lines given. Each is an orbit of the trivial group.
pub(crate) fn solve_composed(
    context: &Context,
    system: &System,
    inner: &Inner,
    options: &Options,
) -> Result<Solution> {
    let (f, field) = (system.equations(), system.field());
    let h = rewrite_in_placed(context, f, &inner.map, field, &|i| system.equation_place(i))?;
    let (irrational, method) = (system.irrational(), options.method);
    let job = Composition {
        system,
        names: &inner.names,
        map: InnerMap::new(&inner.map),
        setting: Setting { field, irrational, further: Vec::new(), method },
        options,
    };
    if h.input_count() == f.input_count()
        && let Some(solution) = unless_refused(job.solve(context, &h))?
    {
        return Ok(solution);
    }
    let mut solution = solve_plain(context, system, options)?;
    let note =
        "The fibres of the inner map could not settle this system, so it was solved as it stands.";
    solution.notes.push(note.to_owned());
    Ok(solution)
}

struct Composition<'a> {
    system: &'a System,
    names: &'a [String],
    map: InnerMap,
    setting: Setting,
    options: &'a Options,
}

impl Composition<'_> {
    /// `None` if the system is better solved as it stands.
    fn solve(&self, context: &Context, h: &Program) -> Result<Option<Solution>> {
        let (setting, g) = (&self.setting, self.map.program());
        let outer = setting.solve(context, h, &self.weights(h))?;
        // The image of g may miss a curve of outer solutions, so it does not give the dimension.
        if outer.dimension > Some(0) {
            return Ok(None);
        }
        let field = setting.prime(context);
        let cover = setting.cover(context, &field, &self.map)?;
        if cover.degree() == 0 {
            return Ok(None);
        }
        let (mut full, mut special) = (Vec::new(), Vec::new());
        let mut dimension = outer.dimension.map(|_| -1);
        for Part { resolution, multiplicity, .. } in outer.parts {
            let [regular, others] =
                setting.split(context, &self.map, (&field, &cover), resolution)?;
            if let Some(regular) = regular {
                dimension = dimension.map(|most| most.max(0));
                full.push((regular, multiplicity));
            }
            let Some(others) = others else { continue };
            let equations = fibre_equations(g, &others);
            if equations.degree() > self.system.equations().degree() {
                return Ok(None);
            }
            let Solved { dimension: own, parts } = setting.solve_plain(context, &equations)?;
            dimension = dimension.zip(own).map(|(most, own)| most.max(own));
            // At an isolated point of a fibre g is flat, so multiplicities multiply.
            special
                .extend(parts.into_iter().map(|p| (p.resolution, p.multiplicity * multiplicity)));
        }

        let group = Group::trivial(g.input_count());
        let mut solution = Solution::empty(self.system, &group, self.options, dimension);
        for parts in [&mut full, &mut special] {
            parts.retain(|(_, multiplicity)| *multiplicity == 1 || !solution.is_regular_only());
        }
        for (outer, multiplicity) in full {
            if self.add_fibres(context, &mut solution, &outer, multiplicity, cover.degree())? {
                continue;
            }
            let assembly = Assembly {
                setting,
                equations: self.system.equations(),
                sources: vec![PointSet::Fibres(InnerMap::new(g), &outer)],
                degree: outer.degree() * cover.degree(),
            };
            let Some(points) = assembly.resolve(context)? else { return Ok(None) };
            self.add_points(context, &mut solution, points, multiplicity)?;
        }
        for (points, multiplicity) in special {
            self.add_points(context, &mut solution, points, multiplicity)?;
        }
        Ok(Some(solution))
    }

    /// The degrees of g, or no weights, whichever gives h the smaller Bézout number.
    fn weights(&self, h: &Program) -> Vec<u32> {
        let ones = h.unit_weights();
        let degrees = self.map.program().degree_bounds(&ones);
        let degrees: Vec<u32> =
            degrees.iter().map(|&d| d.clamp(1, u16::MAX.into()) as u32).collect();
        let log_bezout = |weights: &[u32]| {
            let mut degrees = h.degree_bounds(weights);
            degrees.sort_unstable();
            let pairs = degrees.iter().rev().zip(weights);
            pairs.map(|(&d, &w)| (d.max(1) as f64 / f64::from(w)).ln()).sum::<f64>()
        };
        if log_bezout(&degrees) < log_bezout(&ones) - 1e-9 { degrees } else { ones }
    }

    /// Adds full fibres of this size, with the outer solutions as their exact part. Returns `false`
    /// if they need a resolution in the variables instead.
    fn add_fibres(
        &self,
        context: &Context,
        solution: &mut Solution,
        outer: &Resolution,
        multiplicity: usize,
        size: usize,
    ) -> Result<bool> {
        let count = outer.degree() * size;
        if count <= FEW_SOLUTIONS || !self.options.expressions.is_empty() {
            return Ok(false);
        }
        let mut part = ExactPart::new(context, self.map.program().clone(), outer.clone(), None)?;
        part.names = Some(self.names.to_vec());
        let mut found = Vec::new();
        if let Some(enclosures) = &part.enclosures {
            let Some(locator) = Locator::new(context, &self.setting, &self.map, size)? else {
                return Ok(false);
            };
            let Some(points) = locator.points(context, enclosures, self.options)? else {
                return Ok(false);
            };
            found = points;
        }
        self.record(solution, part, found, count, multiplicity);
        Ok(true)
    }

    /// Adds solutions that have a resolution in the variables.
    fn add_points(
        &self,
        context: &Context,
        solution: &mut Solution,
        points: Resolution,
        multiplicity: usize,
    ) -> Result<()> {
        let (count, identity) = (points.degree(), Program::identity(points.v().len()));
        let part = ExactPart::new(context, identity.clone(), points, Some(identity))?;
        let found = part.enclosures.as_ref().map(|roots| enclosed(context, roots, self.options));
        self.record(solution, part, found.transpose()?.unwrap_or_default(), count, multiplicity);
        Ok(())
    }

    /// Over a prime field nothing is `found`, and the solutions are only counted.
    fn record(
        &self,
        solution: &mut Solution,
        part: ExactPart,
        found: Vec<FibrePoint>,
        count: usize,
        multiplicity: usize,
    ) {
        let (size, multiplicity) = (BigUint::one(), BigUint::from(multiplicity));
        if self.setting.field.is_some() {
            solution.counts.add(count, &size, Some(&multiplicity), false);
        }
        let orbit = |FibrePoint { root, point, is_real }| Orbit {
            size: size.clone(),
            stabilizer: Stabilizer::trivial(self.names.len()),
            multiplicity: Some(multiplicity.clone()),
            is_real,
            part: 0,
            root,
            point: point.into_iter().map(|x| Value::approximate(x, self.options.digits)).collect(),
            values: Vec::new(),
            nature: None,
        };
        solution.push(part, found.into_iter().map(orbit).collect());
    }
}

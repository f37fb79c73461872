//! Reads an exact part, and finds how its inner map relates to the equations and to the group.

use num_traits::Zero;

use super::case::Case;
use super::exact;
use super::findings::{Outcome, Status, attempt, refute};
use super::symmetry::Natural;
use crate::arith::{Number, Numbers, linear};
use crate::engine::Resolution;
use crate::invariants::{find_violation, try_rewrite_in};
use crate::modular::ModularPoints;
use crate::parallel::try_par_map;
use crate::program::Program;

/// The points x whose values y = g(x) a resolution holds.
pub(super) struct ClaimedPart {
    pub index: usize,
    pub resolution: Resolution,
    pub image: ModularPoints,
    pub inner: Program,
    pub kind: MapKind,
    /// The program h with f = h∘g, and how sure that is.
    pub outer: Option<(Program, Status)>,
    /// The group's catalogue invariants in y, if y determines an orbit.
    pub to_catalogue: Option<Program>,
    /// A basis of a space that holds the points.
    pub space: Vec<Vec<Number>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MapKind {
    /// y is the point itself.
    Identity,
    /// Basic invariants: the points over y are one orbit.
    Invariants,
    /// The points over y lie in one orbit, on a space that linear components cut out.
    Stratum,
    Other,
}

/// The points modulo the prime of the case. Fails unless the resolution is one of distinct
/// points with `width` coordinates.
pub(super) fn reduce(
    case: &Case,
    resolution: &Resolution,
    width: usize,
    name: &str,
) -> Outcome<ModularPoints> {
    let (degree, field) = (resolution.degree(), &case.field);
    if [resolution.lambda().len(), resolution.v().len()] != [width; 2] {
        refute!("{name} needs {width} entries in each of lambda and v.");
    }
    if resolution.q().is_empty() || resolution.v().iter().any(|v| v.len() > degree) {
        refute!("{name} has a polynomial v whose degree is not below that of q.");
    }
    let Some(reduced) = resolution.reduce(field) else {
        refute!("{name} has no image modulo the prime {}.", field.modulus());
    };
    let y = if degree == 0 { Some(reduced.v.clone()) } else { reduced.coordinates(field) };
    let Some(y) = y else { refute!("{name} has a polynomial q with a repeated root.") };
    if !reduced.is_valid(field) || !case.is_modular() && !exact::has_its_form(resolution) {
        refute!("{name} has a polynomial q whose roots are not the values of lambda.");
    }
    Ok(ModularPoints::new(field, &reduced.q, y))
}

impl ClaimedPart {
    pub fn read_all(case: &Case, natural: Option<&Natural>) -> Outcome<Vec<Self>> {
        try_par_map(0..case.saved.exact.len(), |index| Self::read(case, natural, index))
    }

    fn read(case: &Case, natural: Option<&Natural>, index: usize) -> Outcome<Self> {
        case.context.check()?;
        let (saved, name) = (&case.saved.exact[index], format!("Part {index}"));
        let inner = match case.system.inner_map(&saved.inner) {
            Ok(inner) => inner,
            Err(error) => refute!("{name} has inner lines that cannot be read: {error}."),
        };
        if let Some(root) = inner.irrational().filter(|root| !case.holds(*root)) {
            refute!("{name} uses {root}, which the system does not.");
        }
        let resolution = saved.resolution(case.system.characteristic());
        let image = reduce(case, &resolution, inner.output_count(), &name)?;
        let (kind, space) = (MapKind::Other, linear::identity(&Numbers, inner.input_count()));
        let mut part =
            Self { index, resolution, image, inner, kind, outer: None, to_catalogue: None, space };
        part.relate(case, natural)?;
        Ok(part)
    }

    fn relate(&mut self, case: &Case, natural: Option<&Natural>) -> Outcome {
        let (f, g, catalogue) = (case.system.equations(), &self.inner, case.group.invariants());
        let unit = Program::identity(g.input_count());
        if let Some(status) = case.compare(g, &unit) {
            self.kind = MapKind::Identity;
            self.outer = Some((f.clone(), status));
            self.to_catalogue = Some(catalogue.clone());
        } else if let Some((rewritten, status)) = natural
            && let Some(equality) = case.compare(g, &rewritten.inner)
        {
            self.kind = MapKind::Invariants;
            self.outer = Some((rewritten.outer.clone(), equality.max(*status)));
            self.to_catalogue = Some(rewritten.to_catalogue.clone());
        } else if case.group.is_trivial() {
            self.outer = express(case, f, g)?;
        } else if attempt(find_violation(case.context, g, &case.group, case.system.field()))?
            == Some(None)
        {
            self.to_catalogue = match case.seem_equal(g, catalogue) {
                true => Some(unit),
                false => express(case, catalogue, g)?.map(|(program, _)| program),
            };
            if self.to_catalogue.is_some() && g.output_count() == g.input_count() {
                self.kind = MapKind::Invariants;
            }
            if natural.is_some() {
                self.outer = express(case, f, g)?;
            }
        } else {
            self.relate_on_stratum(case)?;
        }
        if self.kind == MapKind::Other {
            self.to_catalogue = None;
        }
        Ok(())
    }

    /// Restricts the map to the space on which its linear components with the value zero vanish.
    fn relate_on_stratum(&mut self, case: &Case) -> Outcome {
        let (n, count) = (self.inner.input_count(), self.inner.output_count());
        let degrees = self.inner.degree_bounds(&vec![1; n]);
        let wall = |i: usize| {
            let is_candidate = degrees[i] == 1 && self.resolution.v()[i].is_empty();
            let form = is_candidate.then(|| self.inner.select([i]).with_jacobian())?;
            let mut values = form.run(&Numbers, &vec![Number::zero(); n])?;
            values.remove(0).is_zero().then_some(values)
        };
        // The first component always stays, so that the space is never a single point.
        let (mut walls, mut kept) = (Vec::new(), vec![0]);
        for i in 1..count {
            match wall(i) {
                Some(form) => walls.push(form),
                None => kept.push(i),
            }
        }
        let space = linear::kernel(&Numbers, walls, n);
        if space.len() != kept.len() {
            return Ok(());
        }
        let embedding = Program::spanning(&space, n);
        let catalogue = case.group.invariants().compose(&embedding);
        let restricted = self.inner.select(kept.iter().copied()).compose(&embedding);
        if let Some((outer, _)) = express(case, &catalogue, &restricted)? {
            self.to_catalogue = Some(outer.compose(&Program::identity(count).select(kept)));
            (self.kind, self.space) = (MapKind::Stratum, space);
        }
        Ok(())
    }
}

/// A program h with f = h∘g, and how sure that is.
pub(super) fn express(case: &Case, f: &Program, g: &Program) -> Outcome<Option<(Program, Status)>> {
    let found = attempt(try_rewrite_in(case.context, f, g, case.system.field()))?;
    let confirmed = |h: Program| case.compare(f, &h.compose(g)).map(|status| (h, status));
    Ok(found.and_then(Result::ok).and_then(confirmed))
}

//! The roots of an exact part in balls, with a certified point of the orbit of each.

use num_bigint::BigUint;

use super::case::Case;
use super::classes::OrbitClass;
use super::findings::{Outcome, Topic, refute};
use super::part::{ClaimedPart, MapKind};
use crate::arith::Number;
use crate::error::Result;
use crate::fibre::{Enclosed, Enclosures, Located};
use crate::group::Stabilizer;
use crate::numeric::Linearization;
use crate::numeric::ball::{Ball, Balls, Elimination, overlap};
use crate::parallel::{par_map, try_par_map};
use crate::program::Program;

/// Points are told apart from each other and from the mirrors with at most this many bits.
const MAX_BITS: u64 = 1 << 16;

pub(super) struct PartRoots {
    pub enclosures: Enclosures,
    /// The mirrors that the orbits are on, if all agree.
    label: Option<Vec<usize>>,
    /// For each root, a point of its orbit; `None` where the result is not to list one. Empty if
    /// the roots do not determine orbits.
    pub located: Vec<Option<Located>>,
}

impl PartRoots {
    pub fn new(case: &Case, part: &ClaimedPart, label: Option<Vec<usize>>) -> Outcome<Self> {
        let enclosures = Enclosures::new(case.context, &part.resolution)?;
        let mut roots = Self { enclosures, label, located: Vec::new() };
        if part.kind != MapKind::Identity {
            roots.located = roots.locate(case, part, case.bits, case.saved.real_only)?;
        }
        Ok(roots)
    }

    /// Whether the result has no need of the point of this root.
    pub fn is_unlisted(&self, case: &Case, root: usize) -> bool {
        case.saved.real_only && !self.enclosures.is_real(root)
    }

    fn locate(
        &self,
        case: &Case,
        part: &ClaimedPart,
        bits: u64,
        real_only: bool,
    ) -> Outcome<Vec<Option<Located>>> {
        let (Some(label), Some(to_catalogue)) = (&self.label, &part.to_catalogue) else {
            return Ok(Vec::new());
        };
        let values = (&self.enclosures, to_catalogue);
        Ok(case.fibres.locate_all(case.context, values, label, bits, real_only)?)
    }

    /// The spaces that the stabilizers of the located points fix, each once, but for the whole.
    pub fn fixed_spaces(&self) -> Vec<Vec<Vec<Number>>> {
        let mut spaces = Vec::new();
        for Located { stabilizer, .. } in self.located.iter().flatten() {
            let space = stabilizer.fixed_space();
            if stabilizer.rank() > 0 && !spaces.contains(&space) {
                spaces.push(space);
            }
        }
        spaces
    }

    /// Evaluates the equations at a point of each orbit, so accurately that a change in any
    /// coefficient shows. Gives whether all are proven regular; `None` if there are no points.
    pub fn test_residuals(&self, case: &Case, part: &ClaimedPart) -> Outcome<Option<bool>> {
        let bits = 2 * part.resolution.numbers().map(Number::bits).max().unwrap_or(0) + 256;
        let f: Program = case.system.equations().with_jacobian();
        let mut is_regular = None;
        for Located { point, .. } in self.locate(case, part, bits, false)?.into_iter().flatten() {
            let at = Linearization::new(&Balls::new(bits), &f, &point);
            if let Some(index) = at.values.iter().position(|value| !value.contains_zero()) {
                refute!("Part {} does not satisfy equation {}.", part.index, index + 1);
            }
            let has_full_rank = Elimination::new(&Balls::new(bits), &at.jacobian).is_some();
            is_regular = Some(is_regular.unwrap_or(true) && has_full_rank);
        }
        Ok(is_regular)
    }

    /// For each root the first root of the same orbit, and a point of that orbit where the result
    /// is to list one. `None` if the roots could not be sorted into the classes.
    pub fn orbits(
        &self,
        case: &Case,
        part: &ClaimedPart,
        classes: &[OrbitClass],
    ) -> Outcome<Option<SortedRoots>> {
        let count = self.enclosures.len();
        let is_direct = part.kind == MapKind::Identity;
        let Some(to_catalogue) = &part.to_catalogue else { return Ok(None) };
        if !is_direct && self.located.is_empty() {
            return Ok(None);
        }
        let has_repeats = classes.iter().map(|class| class.orbits).sum::<usize>() < count;
        let sizes = classes.iter().flat_map(|class| std::iter::repeat_n(&class.size, class.orbits));
        let mut expected: Vec<&BigUint> = sizes.collect();
        expected.sort_unstable();
        let mut bits = case.bits;
        while bits <= MAX_BITS.max(case.bits) {
            case.context.check()?;
            let values = |root| self.enclosures.values(root, bits);
            let first = match has_repeats {
                true => {
                    let key = |root| self.enclosures.image(to_catalogue, root, bits);
                    first_equals(&par_map(0..count, key))
                }
                false => (0..count).collect(),
            };
            let own = (0..count).filter(|&root| first[root] == root);
            if !is_direct && own.clone().count() == expected.len() {
                return Ok(Some(SortedRoots { first, located: self.located.clone() }));
            }
            if is_direct {
                let mut located = vec![None; count];
                let needed =
                    own.filter(|&root| !case.group.is_trivial() || !self.is_unlisted(case, root));
                let point = |root| self.point(case, root, values(root), bits).map(|x| (root, x));
                let mut sizes = Vec::new();
                for (root, point) in try_par_map(needed, point)? {
                    sizes.push(case.group.order() / point.stabilizer.order());
                    located[root] = Some(point).filter(|_| !self.is_unlisted(case, root));
                }
                sizes.sort_unstable();
                if case.group.is_trivial() || sizes.iter().eq(expected.iter().copied()) {
                    return Ok(Some(SortedRoots { first, located }));
                }
            }
            bits *= 2;
        }
        case.leave(
            Topic::Stabilizers,
            "The roots of some exact parts could not be sorted into orbits.",
        );
        Ok(None)
    }

    /// A root that is a point itself, with the mirrors that its balls cannot be told from.
    fn point(&self, case: &Case, root: usize, point: Vec<Ball>, bits: u64) -> Result<Located> {
        let ring = Balls::new(bits);
        let mirrors =
            case.reflections().iter().filter(|s| s.may_fix(&ring, &point)).cloned().collect();
        let stabilizer = Stabilizer::generated_by(&case.group, mirrors)?;
        Ok(Located { point, real: self.enclosures.is_real(root), stabilizer })
    }
}

/// The roots of a part, sorted into orbits.
pub(super) struct SortedRoots {
    /// For each root, the first one of its orbit.
    pub first: Vec<usize>,
    /// For each of those, a point of the orbit, unless the result is not to list it.
    pub located: Vec<Option<Located>>,
}

/// For each key, the first that it cannot be told from, among those that are their own first.
fn first_equals(keys: &[Vec<Ball>]) -> Vec<usize> {
    let mut own: Vec<usize> = Vec::new();
    let first = |(index, key): (usize, &Vec<Ball>)| {
        own.iter().copied().find(|&earlier| overlap(&keys[earlier], key)).unwrap_or_else(|| {
            own.push(index);
            index
        })
    };
    keys.iter().enumerate().map(first).collect()
}

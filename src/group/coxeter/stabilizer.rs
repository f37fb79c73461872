//! The stabilizers of points, which in a reflection group are its parabolic subgroups.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

use nalgebra::DMatrix;
use num_bigint::BigUint;

use super::Group;
use super::diagram::{CoxeterType, Subdiagram};
use super::kind::Kind;
use super::reflection::Reflection;
use super::roots::SimpleSystem;
use crate::arith::{Number, Numbers, linear};
use crate::error::Result;
use crate::group::Subgroup;
use crate::group::vector::Vector;

/// The subgroup that fixes a point. In a [`Group`], the reflections in the mirrors through the point
/// generate it.
///
/// It is written as its type: `1`, `S2`, `S3xB2`, `E7`. A factor A_n is written `S(n+1)`, and a
/// change of one sign in B_n is `B1`. In a [`FiniteGroup`](crate::FiniteGroup) it is written as
/// that is: `Z2`, `Dih4`, `order 24`.
///
/// ```
/// use chevalley::{Group, Number};
///
/// let group: Group = "B4".parse()?;
/// let stabilizer = group.stabilizer(&[5, 0, -5, 5].map(Number::from))?;
/// assert_eq!(stabilizer.to_string(), "S3xB1");
/// assert_eq!(stabilizer.order(), 12u32.into());
/// # Ok::<(), chevalley::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stabilizer {
    variable_count: usize,
    system: SimpleSystem,
    /// In a group that is not one of reflections. The simple system is then empty.
    subgroup: Option<Subgroup>,
    name: String,
    order: BigUint,
}

impl Stabilizer {
    /// The number of elements.
    pub fn order(&self) -> BigUint {
        self.order.clone()
    }

    /// Matrices that generate it.
    pub fn generators(&self) -> Vec<DMatrix<Number>> {
        let own = self.subgroup.iter().flat_map(Subgroup::substitutions).map(|own| own.matrix());
        self.reflections().iter().map(Reflection::matrix).chain(own).collect()
    }

    /// Reflections that generate it: a simple system. In a [`FiniteGroup`](crate::FiniteGroup) there
    /// are none, and [`Self::generators`] takes their place.
    pub fn reflections(&self) -> &[Reflection] {
        &self.system.reflections
    }

    /// A basis of the space of the points that it fixes.
    pub fn fixed_space(&self) -> Vec<Vec<Number>> {
        if let Some(subgroup) = &self.subgroup {
            return subgroup.fixed_space();
        }
        let roots = self.reflections().iter().map(Reflection::root).collect();
        linear::kernel(&Numbers, roots, self.variable_count)
    }

    /// The group of its [reflections](Self::reflections) on the same variables, with basic invariants of its own.
    pub fn to_group(&self) -> Group {
        Group::from_simple_system(self.variable_count, self.system.clone())
    }

    pub(crate) fn trivial(variable_count: usize) -> Self {
        let (name, order) = ("1".to_owned(), 1u32.into());
        Self { variable_count, system: SimpleSystem::default(), subgroup: None, name, order }
    }

    /// `None` in a reflection group.
    pub(crate) fn subgroup(&self) -> Option<&Subgroup> {
        self.subgroup.as_ref()
    }

    pub(crate) fn is_trivial(&self) -> bool {
        self.order == 1u32.into()
    }

    /// Its generators as substitutions in the named variables.
    pub(crate) fn descriptions(&self, names: &[String]) -> Vec<String> {
        let own = self.subgroup.iter().flat_map(|subgroup| subgroup.descriptions(names));
        self.reflections().iter().map(|s| s.describe(names)).chain(own).collect()
    }

    /// The subgroup that some reflections of `group` generate. They need not be simple, but it
    /// is quickest when they are. Fails only if they generate an infinite group.
    pub(crate) fn generated_by(group: &Group, reflections: Vec<Reflection>) -> Result<Self> {
        let system = SimpleSystem::generated_by(reflections)?;
        let shape = |component: &Subdiagram| match component.nodes[..] {
            [node] if group.is_sign_change(&system.reflections[node]) => CoxeterType::B(1),
            _ => component.shape,
        };
        let mut shapes: Vec<_> =
            system.components.iter().map(|c| (Reverse(c.nodes.len()), shape(c))).collect();
        shapes.sort_unstable();
        let kinds: Vec<Kind> = shapes.into_iter().map(|(_, shape)| shape.kind()).collect();
        let names: Vec<String> = kinds.iter().map(Kind::to_string).collect();
        Ok(Self {
            variable_count: group.variable_count(),
            name: if names.is_empty() { "1".to_owned() } else { names.join("x") },
            order: kinds.iter().flat_map(Kind::degrees).product(),
            system,
            subgroup: None,
        })
    }

    /// The codimension of the fixed space.
    pub(crate) fn rank(&self) -> usize {
        self.reflections().len()
    }
}

impl From<Subgroup> for Stabilizer {
    fn from(subgroup: Subgroup) -> Self {
        let (name, order) = (subgroup.name(), subgroup.order.clone());
        let trivial = Self::trivial(subgroup.group.variable_count());
        Self { subgroup: Some(subgroup), name, order, ..trivial }
    }
}

impl fmt::Display for Stabilizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}

impl Group {
    /// Whether the reflection changes one sign in a factor B_n.
    fn is_sign_change(&self, reflection: &Reflection) -> bool {
        let moved = self.frame().map(|frame| reflection.coroot.image(&frame.to_catalogue));
        let [(position, _)] = moved.as_ref().unwrap_or(&reflection.coroot).entries() else {
            return false;
        };
        let mut signed = self.factors().iter().filter(|f| matches!(f.kind, Kind::Signed(_)));
        signed.any(|factor| factor.variables.contains(position))
    }
}

impl Kind {
    /// Simple reflections of the stabilizer of a pattern in S_n, B_n or D_n: coordinates are
    /// equal, opposite or zero where their labels are. S_n knows only equal ones.
    pub fn pattern_reflections(&self, labels: &[i64]) -> Vec<Reflection> {
        let has_signs = matches!(self, Self::Signed(_) | Self::EvenSigned(_));
        let mut classes: BTreeMap<i64, Vec<(usize, Number)>> = BTreeMap::new();
        for (i, &label) in labels.iter().enumerate() {
            let sign = if has_signs && label < 0 { -1 } else { 1 };
            classes.entry(sign * label).or_default().push((i, sign.into()));
        }
        let neighbours = classes.values().flat_map(|class| class.windows(2));
        let differences =
            neighbours.map(|pair| Vector::new([pair[0].clone(), (pair[1].0, -&pair[1].1)]));
        let last = match (self, classes.get(&0).map(Vec::as_slice)) {
            (Self::Signed(_), Some([.., a])) => Some(Vector::new([a.clone()])),
            (Self::EvenSigned(_), Some([.., a, b])) => Some(Vector::new([a.clone(), b.clone()])),
            _ => None,
        };
        let mirror = |root: Vector| Reflection::orthogonal(labels.len(), root);
        differences.chain(last).map(mirror).collect()
    }
}

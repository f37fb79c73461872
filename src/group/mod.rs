//! Finite reflection groups: the catalogue, root systems, subgroups and basic invariants.

mod catalogue;
mod cosets;
mod diagram;
mod kind;
mod name;
mod reflection;
mod roots;
mod scalar;
mod sign;
mod stabilizer;
mod subgroup;
mod table;
#[cfg(test)]
mod tests;
mod vector;
mod walk;

use std::fmt;
use std::sync::{Arc, OnceLock};

use nalgebra::DMatrix;
use num_bigint::BigUint;

pub use catalogue::CatalogueEntry;
pub(crate) use cosets::OrbitBalls;
pub(crate) use diagram::{Component, CoxeterType, classify};
pub(crate) use kind::{Factor, Kind, elementary};
pub use reflection::Reflection;
pub(crate) use reflection::written_sum;
pub(crate) use sign::{approximate, sign};
pub use stabilizer::Stabilizer;
pub(crate) use table::Table;
pub(crate) use vector::{Vector, identity};
pub(crate) use walk::Walk;

use crate::arith::{Irrational, Number, Numbers, Ring, linear};
use crate::program::{Node, Program};

/// A finite real reflection group, acting linearly on the variables of a system.
///
/// A group is cheap to name and to clone: roots, matrices and invariants are built on first use.
///
/// ```
/// use chevalley::Group;
///
/// let group: Group = "E8".parse()?;
/// assert_eq!(group.order(), 696_729_600u32.into());
/// assert_eq!(group.degrees(), [2, 8, 12, 14, 18, 20, 24, 30]);
/// # Ok::<(), chevalley::Error>(())
/// ```
#[derive(Clone)]
pub struct Group(Arc<Data>);

#[derive(Clone)]
struct Data {
    name: String,
    factors: Vec<Factor>,
    degrees: Vec<u32>,
    frame: Option<Frame>,
    is_mirrored: bool,
    /// The basic invariants that the group's file gave.
    own_invariants: Option<Program>,
    invariants: OnceLock<Program>,
    simple: OnceLock<Vec<Reflection>>,
}

/// The linear change between the variables x and the coordinates z that the factors act on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    /// The rows of the matrix M with z = M·x.
    pub to_catalogue: Vec<Vec<Number>>,
    /// The rows of its inverse.
    pub from_catalogue: Vec<Vec<Number>>,
}

impl Group {
    /// The group that fixes each of these many variables.
    pub fn trivial(variable_count: usize) -> Self {
        Self::on_blocks(variable_count, [])
    }

    /// The number of variables, which is also the number of basic invariants.
    pub fn variable_count(&self) -> usize {
        self.0.degrees.len()
    }

    /// The number of elements.
    pub fn order(&self) -> BigUint {
        self.degrees().iter().product()
    }

    /// The degrees of [`Self::invariants`], in their order. A fixed direction has degree 1.
    pub fn degrees(&self) -> &[u32] {
        &self.0.degrees
    }

    /// The catalogue's basic invariants: every invariant is one polynomial in them.
    pub fn invariants(&self) -> &Program {
        self.0.invariants.get_or_init(|| {
            Program::build(self.variable_count(), |builder, x| {
                let z = self.to_catalogue(builder, x).expect("a builder holds every number");
                let invariants = |factor: &Factor| {
                    let z: Vec<Node> = factor.variables.iter().map(|&i| z[i]).collect();
                    factor.kind.invariants(builder, &z)
                };
                self.factors().iter().flat_map(invariants).collect()
            })
        })
    }

    /// The invariants called g1, …, gn: those of the group's file if it has any, else
    /// [`Self::invariants`].
    pub fn preferred_invariants(&self) -> &Program {
        self.0.own_invariants.as_ref().unwrap_or_else(|| self.invariants())
    }

    /// The reflections in the walls of the fundamental chamber. They generate the group.
    pub fn simple_reflections(&self) -> &[Reflection] {
        self.0.simple.get_or_init(|| {
            let reflections = self.factors().iter().flat_map(|factor| {
                let local = factor.kind.simple_reflections();
                local.into_iter().map(|reflection| self.embed(factor, &reflection))
            });
            reflections.collect()
        })
    }

    /// Every reflection of the group, the simple ones first. Their roots are the positive roots.
    pub fn reflections(&self) -> Vec<Reflection> {
        roots::all_reflections(self.simple_reflections())
    }

    /// The matrices of [`Self::simple_reflections`].
    pub fn generators(&self) -> Vec<DMatrix<Number>> {
        self.simple_reflections().iter().map(Reflection::matrix).collect()
    }

    /// The group with the first two variables of each factor H3 or H4 swapped, if it has one.
    /// Both frames are in common use.
    pub fn mirrored(&self) -> Option<Self> {
        let mut blocks: Vec<_> =
            self.factors().iter().map(|f| (f.kind.clone(), f.variables.clone())).collect();
        let is_chiral = |kind: &Kind| matches!(kind, Kind::Table(t) if t.name().starts_with('H'));
        let swapped = (blocks.iter_mut().filter(|(kind, _)| is_chiral(kind)))
            .map(|(_, variables)| variables.swap(0, 1))
            .count();
        (swapped > 0 && self.frame().is_none() && self.0.own_invariants.is_none()).then(|| {
            Self::from_blocks(self.0.name.clone(), blocks, None)
                .with(|data| data.is_mirrored = !self.is_mirrored())
        })
    }

    /// Whether the group came from [`Self::mirrored`].
    pub fn is_mirrored(&self) -> bool {
        self.0.is_mirrored
    }

    /// The product of kinds on disjoint sets of variables. The other variables are fixed.
    pub(crate) fn on_blocks(
        variable_count: usize,
        blocks: impl IntoIterator<Item = (Kind, Vec<usize>)>,
    ) -> Self {
        let is_trivial =
            |kind: &Kind| matches!(kind, Kind::Symmetric(0..=1) | Kind::EvenSigned(0..=1));
        let mut blocks: Vec<_> = (blocks.into_iter())
            .filter(|(kind, variables)| !variables.is_empty() && !is_trivial(kind))
            .collect();
        let mut is_fixed = vec![true; variable_count];
        blocks.iter().flat_map(|(_, variables)| variables).for_each(|&i| is_fixed[i] = false);
        blocks.extend((0..variable_count).filter(|&i| is_fixed[i]).map(|i| (Kind::Fixed, vec![i])));
        blocks.sort_by_key(|(_, variables)| variables.iter().min().copied());
        Self::from_blocks(name::block_name(&blocks), blocks, None)
    }

    /// The blocks must partition the catalogue coordinates.
    fn from_blocks(name: String, blocks: Vec<(Kind, Vec<usize>)>, frame: Option<Frame>) -> Self {
        let (mut factors, mut degrees) = (Vec::new(), Vec::new());
        for (kind, variables) in blocks {
            let start = degrees.len();
            degrees.extend(kind.degrees());
            factors.push(Factor { kind, variables, invariants: start..degrees.len() });
        }
        Self(Arc::new(Data {
            name,
            factors,
            degrees,
            frame,
            is_mirrored: false,
            own_invariants: None,
            invariants: OnceLock::new(),
            simple: OnceLock::new(),
        }))
    }

    fn with(mut self, change: impl FnOnce(&mut Data)) -> Self {
        change(Arc::make_mut(&mut self.0));
        self
    }

    pub(crate) fn is_trivial(&self) -> bool {
        self.degrees().iter().all(|&degree| degree == 1)
    }

    pub(crate) fn factors(&self) -> &[Factor] {
        &self.0.factors
    }

    /// `None` if the variables are the catalogue coordinates.
    pub(crate) fn frame(&self) -> Option<&Frame> {
        self.0.frame.as_ref()
    }

    /// The catalogue coordinates of a point; `None` if the frame has no image in the ring.
    pub(crate) fn to_catalogue<R: Ring>(
        &self,
        ring: &R,
        x: &[R::Element],
    ) -> Option<Vec<R::Element>> {
        transform(self.frame().map(|frame| &frame.to_catalogue[..]), ring, x)
    }

    /// The inverse of [`Self::to_catalogue`].
    pub(crate) fn to_variables<R: Ring>(
        &self,
        ring: &R,
        z: &[R::Element],
    ) -> Option<Vec<R::Element>> {
        transform(self.frame().map(|frame| &frame.from_catalogue[..]), ring, z)
    }

    /// A reflection of a factor's own coordinates, as a reflection of the variables.
    pub(crate) fn embed(&self, factor: &Factor, local: &Reflection) -> Reflection {
        let placed = local.placed(self.variable_count(), &factor.variables);
        let Some(frame) = self.frame() else {
            return placed;
        };
        let root = placed.root.combination(&frame.to_catalogue);
        Reflection::new(self.variable_count(), root, placed.coroot.image(&frame.from_catalogue))
    }

    /// The generators of the fields of the reflections and of the invariants, each once.
    pub(crate) fn irrationals(&self) -> Vec<Irrational> {
        let frame = self.frame().into_iter().flat_map(|frame| frame.to_catalogue.iter().flatten());
        let mut generators: Vec<Irrational> = (frame.filter_map(Number::irrational))
            .chain(self.factors().iter().filter_map(|factor| factor.kind.irrational()))
            .chain(self.0.own_invariants.as_ref().and_then(Program::irrational))
            .collect();
        generators.sort();
        generators.dedup();
        generators
    }

    /// An invariant inner product of linear forms, and so of gradients: entry (i, j) is
    /// ⟨x_i, x_j⟩. It is the identity unless there is a frame or a factor on root values.
    pub(crate) fn dual_inner_product(&self) -> Vec<Vec<Number>> {
        let mut gram = identity(self.variable_count());
        for factor in self.factors() {
            let Kind::Table(table) = &factor.kind else { continue };
            for (&i, row) in factor.variables.iter().zip(table.dual_inner_product()) {
                gram[i] = Vector::from_dense(row).placed(&factor.variables).to_dense(gram.len());
            }
        }
        let Some(Frame { from_catalogue, .. }) = self.frame() else {
            return gram;
        };
        let row = |x| Vector::from_dense(x).combination(&gram).image(from_catalogue);
        from_catalogue.iter().map(|x| row(x).to_dense(gram.len())).collect()
    }

    /// The matching invariant inner product of points.
    pub(crate) fn inner_product(&self) -> Vec<Vec<Number>> {
        linear::inverse(&Numbers, &self.dual_inner_product()).expect("it is positive definite")
    }

    /// Applies generator `index` in place; `None` if an entry has no image in the ring.
    pub(crate) fn reflect<R: Ring>(
        &self,
        index: usize,
        ring: &R,
        point: &mut [R::Element],
    ) -> Option<()> {
        self.simple_reflections()[index].apply(ring, point)
    }

    /// Generator `index` as a substitution in the named variables: `x <-> y`, or `z -> -z`.
    pub(crate) fn describe_generator(&self, index: usize, names: &[impl AsRef<str>]) -> String {
        let reflection = &self.simple_reflections()[index];
        let slanted = self.factors().iter().find_map(|factor| match factor.kind {
            Kind::Dihedral(m) if m != 4 && self.frame().is_none() => {
                let is_inside = factor.variables.iter().all(|&i| reflection.root.get(i).is_some());
                is_inside.then(|| (m, factor.variables[0], factor.variables[1]))
            }
            _ => None,
        });
        let Some((m, x, y)) = slanted else {
            return reflection.describe(names);
        };
        let (x, y) = (names[x].as_ref(), names[y].as_ref());
        format!("the reflection of ({x}, {y}) in the line at the angle pi/{m}")
    }
}

fn transform<R: Ring>(
    rows: Option<&[Vec<Number>]>,
    ring: &R,
    point: &[R::Element],
) -> Option<Vec<R::Element>> {
    match rows {
        Some(rows) => rows.iter().map(|row| Vector::from_dense(row).value(ring, point)).collect(),
        None => Some(point.to_vec()),
    }
}

/// Groups are equal when they have the same factors on the same coordinates.
impl PartialEq for Group {
    fn eq(&self, other: &Self) -> bool {
        self.factors() == other.factors() && self.frame() == other.frame()
    }
}

impl Eq for Group {}

/// Writes the name. For a catalogue group, [`Group::named`] reads it back.
impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.name)
    }
}

impl fmt::Debug for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Group({self})")
    }
}

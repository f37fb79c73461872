//! The search for a group among the signed permutations, the polygons and the catalogue.

use std::cmp::Reverse;

use malachite_base::num::factorization::traits::Factor as _;
use num_traits::Zero;

use super::probe::{Demand, Probe, Subject};
use crate::arith::{Irrational, PrimeField, Ring};
use crate::context::Context;
use crate::error::Result;
use crate::group::{Blocks, Exchanges, Group, Kind};
use crate::modular::Sampler;
use crate::system::{Coordinate, System};

/// The groups that are tried on all the variables at once, by number of variables.
const EXCEPTIONAL: [(usize, &str); 6] =
    [(3, "H3"), (4, "F4"), (4, "H4"), (6, "E6"), (7, "E7"), (8, "E8")];
/// The largest polygon that is looked for.
const MAX_POLYGON: u64 = Group::MAX_POLYGON as u64;
/// The largest A_n on the values of its simple roots that is looked for.
const MAX_ROOT_VALUES: usize = 16;

pub(crate) struct Search<'a> {
    field: Option<PrimeField>,
    coordinates: &'a [Coordinate],
    subject: Subject<'a>,
}

impl<'a> Search<'a> {
    pub fn new(context: &'a Context<'a>, system: &'a System, demand: Demand) -> Self {
        let (field, coordinates) = (system.field(), system.coordinates());
        Self { field, coordinates, subject: Subject::new(context, system, demand) }
    }

    /// The largest group found. Over a prime field, its order is prime to the characteristic.
    /// With angles it is made of signed permutations, which keep real points real.
    pub fn run(&self) -> Result<Group> {
        let count = self.subject.f.input_count();
        let (mut blocks, negated) = self.signed_permutations()?;
        if self.coordinates.iter().any(|coordinate| coordinate.is_angle()) {
            return Ok(Group::on_blocks(count, blocks).negating(&negated));
        }
        self.add_polygons(&mut blocks)?;
        let found = Group::on_blocks(count, blocks).negating(&negated);
        let candidates = catalogue_candidates(&found)?;
        let mut best = if self.suits_the_field(&found) { found } else { Group::trivial(count) };
        for group in candidates {
            if group.order() > best.order() && self.admits(&group)? && self.suits_the_field(&group)
            {
                let roots = group.invariants().irrational().zip(self.subject.f.irrational());
                if roots.is_none_or(|(a, b)| b.join(a).is_ok()) {
                    best = group;
                }
            }
        }
        Ok(best)
    }

    /// Whether [`Self::run`] passed over some candidates to save time.
    pub fn is_cut_short(&self) -> bool {
        self.subject.is_cut_short()
    }

    fn suits_the_field(&self, group: &Group) -> bool {
        self.field.is_none_or(|field| {
            !(group.order() % field.modulus()).is_zero() && group.invariants().runs_in(&field)
        })
    }

    fn admits(&self, group: &Group) -> Result<bool> {
        let sampler = self.subject.sampler(&group.irrationals());
        let probe = self.subject.probe(&sampler)?;
        for generator in 0..group.simple_reflections().len() {
            if !probe.admits(|x| group.reflected(generator, &sampler.field, x))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The blocks on which transpositions and sign changes are symmetries, once some variables are
    /// negated, and those variables.
    fn signed_permutations(&self) -> Result<(Blocks, Vec<usize>)> {
        let given = self.field.and_then(|field| Sampler::given(field, self.subject.f.degree()));
        let sampler = given.unwrap_or_else(|| self.subject.sampler(&[]));
        let probe = self.subject.probe(&sampler)?;
        // Whether x_i ↔ sign·x_j is a symmetry.
        let exchanges = |i: usize, j: usize, sign: i64| {
            let signed = |value: u64| sampler.field.mul(&value, &sampler.field.integer(sign));
            let exchange = |x: &[u64]| {
                let mut image = x.to_vec();
                (image[i], image[j]) = (signed(x[j]), signed(x[i]));
                Ok(image)
            };
            if self.coordinates[i] == self.coordinates[j] {
                probe.admits(exchange)
            } else {
                Ok(false)
            }
        };
        let signatures = probe.signatures()?;
        let is_alike = &|i: usize, j: usize| signatures[i] == signatures[j];
        Exchanges { holds: &exchanges, is_alike, is_exhausted: &|| self.subject.is_exhausted() }
            .blocks(self.subject.f.input_count())
    }

    /// Replaces the blocks on a pair of variables by a larger dihedral group, where there is one.
    fn add_polygons(&self, blocks: &mut Blocks) -> Result<()> {
        let planes = planes(blocks);
        if planes.is_empty() {
            return Ok(());
        }
        // The frequencies in equations of degree d differ by at most 2d. A rotation of higher order
        // is a symmetry only if all rotations are, and then no polygon is the largest.
        let highest = self.subject.f.degree().saturating_mul(2).clamp(2, MAX_POLYGON);
        let round = self.turning(highest + 1, &planes)?;
        let finite = planes.into_iter().filter(|plane| !round.contains(plane));
        let mut polygons: Vec<(u64, [usize; 2])> = finite.map(|plane| (1, plane)).collect();
        for order in 2..=highest {
            let [(prime, _)] = order.factor().into_iter().collect::<Vec<_>>()[..] else { continue };
            let open = polygons.iter().filter(|(sides, _)| sides.is_multiple_of(order / prime));
            let turning =
                self.turning(order, &open.map(|(_, plane)| *plane).collect::<Vec<_>>())?;
            for (sides, _) in polygons.iter_mut().filter(|(_, plane)| turning.contains(plane)) {
                *sides *= prime;
            }
        }
        polygons.sort_by_key(|(sides, plane)| (Reverse(*sides), *plane));
        let mut taken = Vec::new();
        for (sides, plane) in polygons.into_iter().filter(|(sides, _)| matches!(sides, 3 | 5..)) {
            if sides <= MAX_POLYGON && !plane.iter().any(|variable| taken.contains(variable)) {
                blocks.retain(|(_, block)| !plane.contains(&block[0]));
                blocks.push((Kind::Dihedral(sides as u32), plane.to_vec()));
                taken.extend(plane);
            }
        }
        Ok(())
    }

    /// The planes in which the rotation of this order is a symmetry.
    fn turning(&self, order: u64, planes: &[[usize; 2]]) -> Result<Vec<[usize; 2]>> {
        let mut turning = Vec::new();
        if !planes.is_empty() {
            let rotation = Rotation::new(&self.subject, order as u32);
            let probe = self.subject.probe(&rotation.sampler)?;
            for plane in planes.iter().take_while(|_| !self.subject.is_exhausted()) {
                turning.extend(rotation.is_symmetry(&probe, *plane)?.then_some(*plane));
            }
        }
        Ok(turning)
    }
}

/// The pairs of variables on which I2(m) may act. It changes the sign of the second.
fn planes(blocks: &Blocks) -> Vec<[usize; 2]> {
    let mut planes = Vec::new();
    for (kind, block) in blocks {
        match kind {
            Kind::Signed(2) => planes.push([block[0], block[1]]),
            Kind::Signed(1) => {
                let singles = blocks.iter().filter(|(_, other)| other.len() == 1 && other != block);
                planes.extend(singles.map(|(_, other)| [other[0], block[0]]));
            }
            _ => {}
        }
    }
    planes
}

/// A rotation of a given order, modulo a prime that has one.
struct Rotation {
    sampler: Sampler,
    cosine: u64,
    sine: u64,
}

impl Rotation {
    fn new(subject: &Subject, order: u32) -> Self {
        let sampler = subject.sampler(&[Irrational::Cosine(2 * order)]);
        let field = sampler.field;
        let root = |order| field.root_of_unity(order).expect("the prime is 1 modulo 4·order");
        let (forward, i) = (root(order.into()), root(4));
        let back = field.pow(&forward, (order - 1).into());
        let half = field.modulus().div_ceil(2);
        let cosine = field.mul(&half, &field.add(&forward, &back));
        let sine = field.mul(&field.mul(&half, &i), &field.sub(&back, &forward));
        Self { sampler, cosine, sine }
    }

    fn is_symmetry(&self, probe: &Probe, [i, j]: [usize; 2]) -> Result<bool> {
        let field = &self.sampler.field;
        probe.admits(|x| {
            let mut image = x.to_vec();
            image[i] = field.dot(&[self.cosine, field.neg(&self.sine)], &[x[i], x[j]]);
            image[j] = field.dot(&[self.sine, self.cosine], &[x[i], x[j]]);
            Ok(image)
        })
    }
}

/// The other catalogue groups of this rank, without those that contain signed permutations which
/// `found` lacks.
fn catalogue_candidates(found: &Group) -> Result<Vec<Group>> {
    let count = found.variable_count();
    let kinds: Vec<&Kind> = found.factors().iter().map(|factor| &factor.kind).collect();
    let is_possible = |name: &str| match name {
        "F4" => kinds == [&Kind::Signed(4)],
        "E8" => kinds == [&Kind::EvenSigned(8)],
        "H3" | "H4" => kinds.iter().all(|kind| matches!(kind, Kind::Signed(_) | Kind::Dihedral(_))),
        _ => true,
    };
    let exceptional = EXCEPTIONAL.iter().filter(|(rank, name)| *rank == count && is_possible(name));
    let root_values = (2..=MAX_ROOT_VALUES).contains(&count).then(|| format!("A{count}"));
    let mut groups = Vec::new();
    for name in exceptional.map(|(_, name)| name.to_string()).chain(root_values) {
        let group = Group::named(&name, count)?;
        let mirrored = group.mirrored();
        groups.extend([group].into_iter().chain(mirrored));
    }
    Ok(groups)
}

//! Number fields as towers: √d or 2·cos(π/k) over the rationals, then one root after another.
//!
//! The basis of a field is that of the field below, times each power of its generator in turn. So a
//! number keeps its coordinates in every field above its own.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use malachite_base::num::basic::traits::{One, Zero};
use malachite_q::Rational;
use num_traits::Zero as _;

use super::{IntoNumber, Number, Numbers, cosine};
use crate::arith::{Ring, linear};

/// A number field inside the complex numbers, known by its last generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Irrational {
    /// √d for a square-free d > 1.
    Sqrt(u64),
    /// 2·cos(π/k), of degree above 2.
    Cosine(u32),
    Radical(&'static Radical),
}

/// The imaginary unit, or the positive root of a positive number. The field below lacks it.
///
/// Each is made once and never freed, so that fields are cheap to copy and to compare.
#[derive(Debug, Eq, PartialOrd, Ord)]
pub(crate) struct Radical {
    base: Option<Irrational>,
    /// A prime.
    index: u32,
    radicand: Vec<Rational>,
    degree: usize,
}

impl PartialEq for Radical {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Hash for Radical {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.base, self.index, &self.radicand).hash(state);
    }
}

impl Irrational {
    /// The field above `base` with this root of a number that has its coordinates in `base`.
    pub(super) fn radical(base: Option<Self>, index: u32, radicand: &Number) -> Self {
        type Key = (Option<Irrational>, u32, Vec<Rational>);
        static KNOWN: Mutex<BTreeMap<Key, &Radical>> = Mutex::new(BTreeMap::new());
        let (radicand, degree) =
            (radicand.coordinates().to_vec(), base.map_or(1, Self::degree) * index as usize);
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = known.entry((base, index, radicand.clone()));
        Self::Radical(
            entry.or_insert_with(|| Box::leak(Box::new(Radical { base, index, radicand, degree }))),
        )
    }

    /// The degree over the rationals.
    pub fn degree(self) -> usize {
        match self {
            Self::Sqrt(_) => 2,
            Self::Cosine(k) => cosine::degree(k),
            Self::Radical(radical) => radical.degree,
        }
    }

    /// The field below; `None` for the rationals.
    pub fn base(self) -> Option<Self> {
        if let Self::Radical(radical) = self { radical.base } else { None }
    }

    /// The fields of the tower, from the lowest up to this one.
    pub fn levels(self) -> Vec<Self> {
        let mut levels = Vec::from_iter(std::iter::successors(Some(self), |field| field.base()));
        levels.reverse();
        levels
    }

    /// Whether the other field is this one, or lies below it in its tower.
    pub(super) fn extends(self, other: Self) -> bool {
        self == other || self.base().is_some_and(|base| base.extends(other))
    }

    /// The index and the radicand, if the generator is a root.
    pub fn as_root(self) -> Option<(u32, Number)> {
        match self {
            Self::Sqrt(d) => Some((2, d.into_number())),
            Self::Cosine(_) => None,
            Self::Radical(Radical { base, index, radicand, .. }) => {
                Some((*index, in_base(*base, radicand)))
            }
        }
    }

    /// That of the generator over the field below, with the constant term first.
    pub fn minimal_polynomial(self) -> Vec<Number> {
        let count = self.degree() / self.stride();
        let mut lower = self.parts(Numbers.pow(&self.generator(), count as u64).coordinates());
        lower.resize(count, Number::zero());
        lower.into_iter().map(|c| -c).chain([1.into()]).collect()
    }

    pub fn is_i(self) -> bool {
        matches!(self, Self::Radical(radical) if radical.radicand == [-1])
    }

    /// The position of the imaginary unit in the basis, if the field has it.
    pub(super) fn stride_of_i(self) -> Option<usize> {
        if self.is_i() { Some(self.stride()) } else { self.base()?.stride_of_i() }
    }

    /// The position of the generator in the basis.
    pub(crate) fn stride(self) -> usize {
        self.base().map_or(1, Self::degree)
    }

    pub fn generator(self) -> Number {
        let mut coordinates = vec![Rational::ZERO; self.stride()];
        coordinates.push(Rational::ONE);
        Number::in_field(self, coordinates)
    }

    /// The coefficients of the powers of the generator, which lie in the field below.
    pub fn parts(self, coordinates: &[Rational]) -> Vec<Number> {
        coordinates.chunks(self.stride()).map(|chunk| in_base(self.base(), chunk)).collect()
    }

    /// The inverse of [`Self::parts`].
    pub(super) fn assemble(self, parts: &[Number]) -> Number {
        let mut coordinates = Vec::with_capacity(parts.len() * self.stride());
        for (power, part) in parts.iter().enumerate() {
            coordinates.resize(power * self.stride(), Rational::ZERO);
            coordinates.extend_from_slice(part.coordinates());
        }
        Number::in_field(self, coordinates)
    }

    pub(super) fn multiply(self, a: &[Rational], b: &[Rational]) -> Number {
        match (self, a, b) {
            (Self::Sqrt(d), [a, b], [c, e]) => {
                Number::in_field(self, vec![a * c + b * e * Rational::from(d), a * e + b * c])
            }
            (Self::Cosine(k), ..) => Number::in_field(self, cosine::multiply(k, a, b)),
            _ => self.assemble(&self.multiply_parts(&self.parts(a), &self.parts(b))),
        }
    }

    fn multiply_parts(self, a: &[Number], b: &[Number]) -> Vec<Number> {
        let (index, radicand) = self.as_root().expect("the generator is a root");
        let mut sums = vec![Number::zero(); 2 * index as usize];
        for (i, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (sum, b) in sums[i..].iter_mut().zip(b).filter(|(_, b)| !b.is_zero()) {
                *sum += a * b;
            }
        }
        let upper = sums.split_off(index as usize);
        sums.into_iter().zip(upper).map(|(low, high)| low + high * &radicand).collect()
    }

    /// The inverse of a nonzero element.
    pub(super) fn invert(self, element: &[Rational]) -> Number {
        if let Self::Cosine(k) = self {
            return Number::in_field(self, cosine::invert(k, element));
        }
        let parts = self.parts(element);
        if let (Some((2, radicand)), [a, b]) = (self.as_root(), &parts[..]) {
            let scale = Number::from(1) / (a * a - b * b * radicand);
            return self.assemble(&[a * &scale, -(b * &scale)]);
        }
        let first = self.multiply_parts(&parts, &[1.into()]);
        let times_generator = |row: &Vec<_>| Some(self.multiply_parts(row, &[0.into(), 1.into()]));
        let count = first.len();
        let rows = Vec::from_iter(std::iter::successors(Some(first), times_generator).take(count));
        self.assemble(&linear::inverse(&Numbers, &rows).expect("it is a field")[0])
    }
}

fn in_base(base: Option<Irrational>, coordinates: &[Rational]) -> Number {
    match base {
        Some(base) => Number::in_field(base, coordinates.to_vec()),
        None => coordinates[0].clone().into_number(),
    }
}

//! Fractions over one denominator from their residues.
//!
//! Only a few random combinations of a block, its probes, go through rational reconstruction.
//! They give the denominator, and the numerators then come from Chinese remaindering alone, over
//! just as many primes as their size needs.

use malachite_base::num::arithmetic::traits::{Mod, UnsignedAbs};
use malachite_base::num::basic::traits::One;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;
use rayon::prelude::*;

use super::chinese::Remaindering;
use super::driver::Block;
use super::lattice::{DenominatorSearch, FRACTIONS};
use crate::arith::lanes::PRIME_BITS;
use crate::arith::{IntoNumber, Irrational, Number, PrimeField, Ring};
use crate::context::Random;

/// Each probe misses a factor ℓ of the denominator with probability 1/ℓ.
const MIN_PROBES: usize = 6;
const PROBE_WEIGHT_BOUND: u64 = 1 << 10;

/// A shorter block has too few independent numbers for a lattice, and costs little anyway.
const MIN_LATTICE_LENGTH: usize = 64;
/// The work of the lattice in doubles is like that on integers of this many primes.
const SKETCH_PRIMES: usize = 160;
/// What the lattice's probes miss of the denominator is sought up to this size first.
const MISSING_FACTOR_BITS: u64 = 24;

/// Without a witness, a fraction must be this many bits shorter than its modulus.
const MARGIN_BITS: u64 = 48;

/// Takes a number that was scaled by the denominator as a fraction that passes the test. Multiplies
/// the denominator by that fraction's, and returns its numerator.
fn extend(
    denominator: &mut Natural,
    scaled: Integer,
    modulus: &Natural,
    is_confirmed: impl Fn(&Rational) -> bool,
) -> Option<Integer> {
    let residue = scaled.mod_op(Integer::from(modulus)).unsigned_abs();
    let (large, small) =
        (modulus >> (MISSING_FACTOR_BITS + 1), Natural::ONE << MISSING_FACTOR_BITS);
    let fraction = Rational::reconstruct_with_bounds_ref(&residue, modulus, &large, &small)
        .filter(&is_confirmed)
        .or_else(|| Rational::reconstruct_ref(&residue, modulus).filter(&is_confirmed))?;
    *denominator *= fraction.denominator_ref();
    Some(Integer::from_sign_and_abs(fraction >= 0u32, fraction.into_numerator()))
}

/// The block with these residues modulo one large number; `None` if that is too small.
pub(crate) fn small_fractions(residues: &[Natural], modulus: &Natural) -> Option<Block> {
    let mut denominator = Natural::ONE;
    let mut numerator = |residue: &Natural| {
        let room =
            modulus.significant_bits().checked_sub(MARGIN_BITS + denominator.significant_bits())?;
        let scaled = Integer::from(residue * &denominator % modulus);
        extend(&mut denominator, scaled, modulus, |fraction| {
            fraction.significant_bits() <= room + 1
        })
    };
    // The first pass completes the denominator.
    residues.iter().try_for_each(|residue| numerator(residue).map(drop))?;
    let numerators = residues.iter().map(|residue| Some(numerator(residue)?.into_number()));
    let numerators = numerators.collect::<Option<_>>()?;
    Some(Block { numerators, denominator: denominator.into_number() })
}

/// How many fractions the lattice is worth for a block of this length, after so many primes.
///
/// Doubling them to k saves about one prime in k, and an image costs about the square of the length.
/// The lattice pays the cube of its rank for each prime, times all the primes so far.
fn worthwhile_fractions(length: usize, primes: usize) -> usize {
    let pays = |&k: &usize| ((k + 1).pow(3) * k * (primes + SKETCH_PRIMES)).isqrt() <= length;
    FRACTIONS.into_iter().rfind(pays).unwrap_or(FRACTIONS[0])
}

/// The images of one block of numbers.
pub(super) struct Residues {
    /// For each probe, its weight on each number.
    weights: Vec<Vec<u64>>,
    /// For each prime, the numbers followed by the probes.
    images: Vec<Vec<u64>>,
    /// A divisor of the common denominator, as far as it is known.
    denominator: Natural,
    search: DenominatorSearch,
    /// How many of the images the search has seen.
    searched: usize,
}

impl Residues {
    pub fn new(length: usize, mut random: Random) -> Self {
        let mut probe = |_| (0..length).map(|_| 1 + random.below(PROBE_WEIGHT_BOUND)).collect();
        let fractions = worthwhile_fractions(length, 0);
        Self {
            weights: (0..MIN_PROBES.max(fractions)).map(&mut probe).collect(),
            images: Vec::new(),
            denominator: Natural::ONE,
            search: if length < MIN_LATTICE_LENGTH {
                DenominatorSearch::Abandoned
            } else {
                DenominatorSearch::new(fractions)
            },
            searched: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.weights[0].len()
    }

    pub fn push(&mut self, field: &PrimeField, mut image: Vec<u64>) {
        let probes: Vec<u64> =
            self.weights.iter().map(|weights| field.dot(weights, &image)).collect();
        image.reserve_exact(probes.len());
        image.extend(probes);
        self.images.push(image);
    }

    /// Whether the lattice is still looking for the denominator.
    pub fn is_searching(&self) -> bool {
        matches!(self.search, DenominatorSearch::Open(_))
    }

    /// Shows the lattice the images that it has not seen. One that has become too slow gives way to
    /// a smaller one.
    pub fn search(&mut self, fields: &[PrimeField]) {
        let [before, fractions] =
            [self.searched, fields.len()].map(|primes| worthwhile_fractions(self.len(), primes));
        if self.is_searching() && fractions < before {
            (self.search, self.searched) = (DenominatorSearch::new(fractions), 0);
        }
        let (length, first) = (self.len(), std::mem::replace(&mut self.searched, fields.len()));
        let probes = self.images.iter().map(|image| &image[length..]);
        self.search.absorb(fields.iter().zip(probes).skip(first));
    }

    /// Takes the lattice's suggestion, if it clears the first probe.
    fn adopt_suggestion(&mut self, remainders: &Remainders) {
        if let DenominatorSearch::Found(denominator) = &self.search {
            let scales = remainders.scales(denominator);
            let (integer, witness) = remainders.combine(self, &scales, self.len());
            if *denominator != 0u32 && remainders.confirms(&integer, witness) {
                (self.denominator, self.search) =
                    (denominator.clone(), DenominatorSearch::Abandoned);
            }
        }
    }

    /// Extends the denominator until it clears the entry `index`; returns that numerator's size.
    fn clear(&mut self, remainders: &Remainders, index: usize) -> Option<u64> {
        let (integer, witness) =
            remainders.combine(self, &remainders.scales(&self.denominator), index);
        if remainders.confirms(&integer, witness) {
            return Some(integer.significant_bits());
        }
        let is_confirmed =
            |fraction: &Rational| remainders.witness().rational(fraction) == Some(witness);
        let modulus = remainders.remaindering.modulus();
        let numerator = extend(&mut self.denominator, integer, modulus, is_confirmed)?;
        Some(numerator.significant_bits())
    }

    /// Clears every probe, and returns a likely bound on the size of the numerators.
    fn probe(&mut self, remainders: &Remainders) -> Option<u64> {
        self.adopt_suggestion(remainders);
        (self.len()..self.len() + MIN_PROBES)
            .try_fold(0, |bits, index| Some(bits.max(self.clear(remainders, index)?)))
    }

    /// The numerators, or the index of one that the primes do not confirm.
    fn numerators(&self, remainders: &Remainders) -> Result<Vec<Integer>, usize> {
        let scales = remainders.scales(&self.denominator);
        let numerator = |index| {
            let (integer, witness) = remainders.combine(self, &scales, index);
            remainders.confirms(&integer, witness).then_some(integer).ok_or(index)
        };
        (0..self.len()).into_par_iter().with_min_len(16).map(numerator).collect()
    }

    fn finish(&mut self, all: &Remainders, bits: u64) -> Option<Vec<Integer>> {
        let needed = (bits / u64::from(PRIME_BITS - 1)) as usize + 3;
        let mut attempt = match all.fields.get(..needed) {
            Some(fields) => self.numerators(&Remainders::new(fields)),
            None => self.numerators(all),
        };
        while let Err(index) = attempt {
            self.clear(all, index)?;
            attempt = self.numerators(all);
        }
        attempt.ok()
    }
}

/// Chinese remaindering over all the primes but the last, which is the witness of each result.
struct Remainders<'a> {
    fields: &'a [PrimeField],
    remaindering: Remaindering,
}

impl<'a> Remainders<'a> {
    fn new(fields: &'a [PrimeField]) -> Self {
        Self { fields, remaindering: Remaindering::new(&fields[..fields.len() - 1]) }
    }

    fn witness(&self) -> &PrimeField {
        &self.fields[self.fields.len() - 1]
    }

    /// The denominator modulo each prime, with the weights of the remaindering folded in.
    fn scales(&self, denominator: &Natural) -> Vec<u64> {
        let weighted = self.fields.iter().zip(self.remaindering.weights().iter().chain([&1]));
        weighted.map(|(field, weight)| field.mul(&field.natural(denominator), weight)).collect()
    }

    /// The scaled entry `index` as the smallest integer that fits, and modulo the witness.
    fn combine(&self, residues: &Residues, scales: &[u64], index: usize) -> (Integer, u64) {
        let images = self.fields.iter().zip(scales).zip(&residues.images);
        let scaled: Vec<u64> =
            images.map(|((field, scale), image)| field.mul(scale, &image[index])).collect();
        let last = scaled.len() - 1;
        (self.remaindering.combine(&scaled[..last]), scaled[last])
    }

    fn confirms(&self, integer: &Integer, residue: u64) -> bool {
        residue == self.witness().signed(integer)
    }
}

/// The exact blocks, or `None` while these primes, at least two, are too few for one of them.
pub(super) fn blocks(
    fields: &[PrimeField],
    residues: &mut [Residues],
    irrational: Option<Irrational>,
) -> Option<Vec<Block>> {
    if residues.iter().any(Residues::is_searching) {
        return None;
    }
    let all = Remainders::new(fields);
    let sizes: Vec<u64> =
        residues.iter_mut().map(|block| block.probe(&all)).collect::<Option<_>>()?;
    let block = |(residues, bits): (&mut Residues, u64)| {
        let integers = residues.finish(&all, bits)?;
        let numerators = match irrational {
            None => integers.into_iter().map(IntoNumber::into_number).collect(),
            Some(field) => {
                let mut numbers = vec![Vec::new(); integers.len() / field.degree()];
                for (k, integer) in (0..numbers.len()).cycle().zip(integers) {
                    numbers[k].push(integer.into());
                }
                numbers
                    .into_iter()
                    .map(|coordinates| Number::in_field(field, coordinates))
                    .collect()
            }
        };
        Some(Block { numerators, denominator: residues.denominator.clone().into_number() })
    };
    residues.iter_mut().zip(sizes).map(block).collect()
}

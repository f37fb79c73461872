//! The cyclic number-theoretic transform modulo a prime of up to 50 bits, in doubles.
//!
//! The [loose residues](super::loose) stay below 3p, so that quotients stay below 2^51.
//! The loops are plain ones over eight doubles, compiled once for each instruction set.

use super::loose::{Modulus, ROUNDING};
use super::{LANES, vectorized};
use crate::arith::prime::PrimeField;
use crate::arith::ring::{Field, Ring};

/// Consecutive coefficients, or values at roots of unity in an order of the plan's own.
pub(crate) type Run = [f64; LANES];

/// The tables for one prime and one size.
pub(crate) struct Plan {
    pub field: PrimeField,
    modulus: Modulus,
    /// Segment k of any level holds a remainder modulo T^2m − r², with r entry k of the first table.
    /// The second has the inverses.
    roots: [Vec<f64>; 2],
    inverse_size: f64,
}

impl Modulus {
    /// Splits a remainder modulo T^2m − root² into those modulo T^m ∓ root. `BACK` joins them
    /// again, times two, given the inverse of the root.
    #[inline(always)]
    fn split<const BACK: bool>(self, segment: &mut [Run], root: Run) {
        let (low, high) = segment.split_at_mut(segment.len() / 2);
        for k in 0..low.len() {
            let (mut a, mut b) = (low[k], high[k]);
            for i in 0..LANES {
                (a[i], b[i]) = if BACK {
                    (self.shrink(a[i] + b[i]), self.mul(a[i] - b[i], root[i]))
                } else {
                    let (a, b) = (self.shrink(a[i]), self.mul(b[i], root[i]));
                    (a + b, a - b)
                };
            }
            (low[k], high[k]) = (a, b);
        }
    }
}

impl Plan {
    /// A tile of eight runs, which is transposed for the last three levels.
    pub const MIN_SIZE: usize = LANES * LANES;

    /// For a power of two from [`Self::MIN_SIZE`] up; `None` if the field lacks its roots of unity.
    pub fn new(field: PrimeField, size: usize) -> Option<Self> {
        let p = field.modulus();
        let signed = |&c: &u64| (c as i64 - if c > p / 2 { p as i64 } else { 0 }) as f64;
        let root = field.root_of_unity(size as u64)?;
        let roots = [root, field.inverse(&root)?].map(|root| {
            let mut table = vec![1];
            while table.len() < size / 2 {
                let step = field.pow(&root, (size / 4 / table.len()) as u64);
                table.extend(Vec::from_iter(table.iter().map(|c| field.mul(c, &step))));
            }
            table.iter().map(signed).collect()
        });
        let modulus = Modulus::new(p);
        Some(Self { field, modulus, roots, inverse_size: signed(&field.inverse(&(size as u64))?) })
    }

    /// The values of the polynomial with these reduced coefficients.
    pub fn forward(&self, coefficients: &[u64]) -> Vec<Run> {
        let mut runs = vec![[0.0; LANES]; 2 * self.roots[0].len() / LANES];
        vectorized(
            #[inline(always)]
            || {
                for (value, c) in runs.as_flattened_mut().iter_mut().zip(coefficients) {
                    *value = f64::from_bits(ROUNDING.to_bits() + c) - ROUNDING;
                }
                // Depth first, so that a segment is finished while it is in the cache.
                for start in (0..runs.len()).step_by(LANES) {
                    for level in (4..=(start | runs.len()).trailing_zeros()).rev() {
                        let root = [self.roots[0][start >> level]; LANES];
                        self.modulus.split::<false>(&mut runs[start..][..1 << level], root);
                    }
                    self.tile::<false>(&mut runs, start);
                }
            },
        );
        runs
    }

    /// The coefficients of the sum of the products of the pairs, modulo T^size − 1.
    pub fn dot(&self, pairs: &[(&[Run], &[Run])]) -> Vec<u64> {
        let (modulus, size) = (self.modulus, 2 * self.roots[0].len());
        let (mut runs, mut coefficients) = (vec![[0.0; LANES]; size / LANES], vec![0; size]);
        vectorized(
            #[inline(always)]
            || {
                for (a, b) in pairs {
                    let factors = a.as_flattened().iter().zip(b.as_flattened());
                    for (sum, (&a, &b)) in runs.as_flattened_mut().iter_mut().zip(factors) {
                        *sum = modulus.shrink(*sum + modulus.mul(a, b));
                    }
                }
                for end in (LANES..=runs.len()).step_by(LANES) {
                    self.tile::<true>(&mut runs, end - LANES);
                    for level in 4..=end.trailing_zeros() {
                        let root = [self.roots[1][(end >> level) - 1]; LANES];
                        modulus.split::<true>(&mut runs[end - (1 << level)..end], root);
                    }
                }
                for (c, &value) in coefficients.iter_mut().zip(runs.as_flattened()) {
                    let value = modulus.mul(value, self.inverse_size);
                    let value = if value < 0.0 { value + modulus.prime } else { value };
                    *c = (value + ROUNDING).to_bits().wrapping_sub(ROUNDING.to_bits());
                }
            },
        );
        coefficients
    }

    /// The six lowest levels on eight runs: three across them, and three after a transposition.
    #[inline(always)]
    fn tile<const BACK: bool>(&self, runs: &mut [Run], start: usize) {
        let mut tile: [Run; LANES] = runs[start..][..LANES].try_into().expect("it has that length");
        self.levels::<BACK, BACK>(&mut tile, start);
        let rows = tile;
        for k in 0..LANES * LANES {
            tile[k / LANES][k % LANES] = rows[k % LANES][k / LANES];
        }
        if BACK {
            self.levels::<true, false>(&mut tile, start)
        } else {
            self.levels::<false, true>(&mut tile, start)
        }
        runs[start..][..LANES].copy_from_slice(&tile);
    }

    /// Three levels on a tile. Once it is `TRANSPOSED`, each lane has a segment of its own.
    #[inline(always)]
    fn levels<const BACK: bool, const TRANSPOSED: bool>(
        &self,
        tile: &mut [Run; LANES],
        start: usize,
    ) {
        for level in if BACK { [2, 1, 0] } else { [0, 1, 2] } {
            let (first, count) = if TRANSPOSED { (start, LANES) } else { (start / LANES, 1) };
            let roots = &self.roots[usize::from(BACK)][first << level..][..count << level];
            for (k, segment) in tile.chunks_exact_mut(LANES >> level).enumerate() {
                let mut root = [roots[k]; LANES];
                for lane in 1..count {
                    root[lane] = roots[(lane << level) + k];
                }
                self.modulus.split::<BACK>(segment, root);
            }
        }
    }
}

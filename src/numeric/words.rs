//! Complex arithmetic on vectors of doubles, or of unevaluated sums of two doubles.
//!
//! The pairs follow Dekker (1971), with a fused multiply-add for the exact product.

use num_complex::Complex64;
use pulp::Simd;
use pulp::bytemuck::{cast_slice, cast_slice_mut};

/// The real and the imaginary part, each as `N` words with the largest first.
pub(crate) type Entry<S, const N: usize> = [Real<S, N>; 2];
pub(crate) type Real<S, const N: usize> = [<S as Simd>::f64s; N];

/// Numbers of `N` words, which is 1 or 2, in each lane of the instruction set `S`.
#[derive(Clone, Copy)]
pub(crate) struct WordVectors<S, const N: usize>(pub S);

impl<S: Simd, const N: usize> WordVectors<S, N> {
    #[inline(always)]
    pub fn pair(self, high: S::f64s, low: S::f64s) -> Real<S, N> {
        let mut words = [low; N];
        words[0] = high;
        words
    }

    #[inline(always)]
    pub fn splat(self, high: f64, low: f64) -> Real<S, N> {
        self.pair(self.0.splat_f64s(high), self.0.splat_f64s(low))
    }

    #[inline(always)]
    pub fn zero(self) -> Entry<S, N> {
        [self.splat(0.0, 0.0); 2]
    }

    #[inline(always)]
    pub fn add(self, a: Entry<S, N>, b: Entry<S, N>) -> Entry<S, N> {
        [self.real_sum(a[0], b[0]), self.real_sum(a[1], b[1])]
    }

    #[inline(always)]
    pub fn sub(self, a: Entry<S, N>, b: Entry<S, N>) -> Entry<S, N> {
        match N {
            1 => [[self.0.sub_f64s(a[0][0], b[0][0]); N], [self.0.sub_f64s(a[1][0], b[1][0]); N]],
            _ => self.add(a, [self.negated(b[0]), self.negated(b[1])]),
        }
    }

    #[inline(always)]
    pub fn scale(self, factor: Real<S, N>, a: Entry<S, N>) -> Entry<S, N> {
        [self.real_product(factor, a[0]), self.real_product(factor, a[1])]
    }

    /// factor·a + b.
    #[inline(always)]
    pub fn scale_add(self, factor: Real<S, N>, a: Entry<S, N>, b: Entry<S, N>) -> Entry<S, N> {
        [self.real_mul_add(factor, a[0], b[0]), self.real_mul_add(factor, a[1], b[1])]
    }

    #[inline(always)]
    pub fn mul(self, a: Entry<S, N>, b: Entry<S, N>) -> Entry<S, N> {
        self.scale_add(a[1], [self.negated(b[1]), b[0]], self.scale(a[0], b))
    }

    /// a·b + c.
    #[inline(always)]
    pub fn mul_add(self, a: Entry<S, N>, b: Entry<S, N>, c: Entry<S, N>) -> Entry<S, N> {
        self.scale_add(a[1], [self.negated(b[1]), b[0]], self.scale_add(a[0], b, c))
    }

    /// −1/a.
    #[inline(always)]
    pub fn negative_inverse(self, a: Entry<S, N>) -> Entry<S, N> {
        let norm = self.real_mul_add(a[0], a[0], self.real_product(a[1], a[1]));
        let one = self.splat(1.0, 0.0);
        let rough = self.pair(self.0.div_f64s(one[0], norm[0]), self.0.splat_f64s(0.0));
        let defect = self.real_mul_add(self.negated(norm), rough, one);
        let inverse = self.pair(rough[0], self.0.mul_f64s(defect[0], rough[0]));
        self.scale(inverse, [self.negated(a[0]), a[1]])
    }

    /// |re| + |im|, to one word.
    #[inline(always)]
    pub fn size(self, a: Entry<S, N>) -> S::f64s {
        self.0.add_f64s(self.0.abs_f64s(a[0][0]), self.0.abs_f64s(a[1][0]))
    }

    /// `a` in the lanes of the mask, and `b` in the others.
    #[inline(always)]
    pub fn select(self, mask: S::m64s, a: Entry<S, N>, mut b: Entry<S, N>) -> Entry<S, N> {
        for word in 0..N {
            b[0][word] = self.0.select_f64s(mask, a[0][word], b[0][word]);
            b[1][word] = self.0.select_f64s(mask, a[1][word], b[1][word]);
        }
        b
    }

    #[inline(always)]
    pub fn lanes(vector: &S::f64s) -> &[f64] {
        cast_slice(std::slice::from_ref(vector))
    }

    #[inline(always)]
    pub fn lanes_mut(vector: &mut S::f64s) -> &mut [f64] {
        cast_slice_mut(std::slice::from_mut(vector))
    }

    #[inline(always)]
    pub fn read(entry: &Entry<S, N>, word: usize, lane: usize) -> Complex64 {
        Complex64::new(Self::lanes(&entry[0][word])[lane], Self::lanes(&entry[1][word])[lane])
    }

    #[inline(always)]
    pub fn write(entry: &mut Entry<S, N>, word: usize, lane: usize, value: Complex64) {
        Self::lanes_mut(&mut entry[0][word])[lane] = value.re;
        Self::lanes_mut(&mut entry[1][word])[lane] = value.im;
    }

    #[inline(always)]
    fn negated(self, a: Real<S, N>) -> Real<S, N> {
        self.pair(self.0.neg_f64s(a[0]), self.0.neg_f64s(a[N - 1]))
    }

    #[inline(always)]
    fn real_sum(self, a: Real<S, N>, b: Real<S, N>) -> Real<S, N> {
        let simd = self.0;
        let sum = simd.add_f64s(a[0], b[0]);
        if N == 1 {
            return [sum; N];
        }
        let share = simd.sub_f64s(sum, a[0]);
        let lost = simd
            .add_f64s(simd.sub_f64s(a[0], simd.sub_f64s(sum, share)), simd.sub_f64s(b[0], share));
        let low = simd.add_f64s(lost, simd.add_f64s(a[N - 1], b[N - 1]));
        let high = simd.add_f64s(sum, low);
        self.pair(high, simd.sub_f64s(low, simd.sub_f64s(high, sum)))
    }

    /// The low word may pass the last place of the high one by a few units.
    #[inline(always)]
    fn real_product(self, a: Real<S, N>, b: Real<S, N>) -> Real<S, N> {
        let simd = self.0;
        let high = simd.mul_f64s(a[0], b[0]);
        if N == 1 {
            return [high; N];
        }
        let lost = simd.mul_add_f64s(a[0], b[0], simd.neg_f64s(high));
        self.pair(
            high,
            simd.mul_add_e_f64s(a[0], b[N - 1], simd.mul_add_e_f64s(a[N - 1], b[0], lost)),
        )
    }

    #[inline(always)]
    fn real_mul_add(self, a: Real<S, N>, b: Real<S, N>, c: Real<S, N>) -> Real<S, N> {
        match N {
            1 => [self.0.mul_add_e_f64s(a[0], b[0], c[0]); N],
            _ => self.real_sum(self.real_product(a, b), c),
        }
    }
}

//! The distinct zeros that have been proven so far.

use super::balance::Balanced;
use crate::context::Context;
use crate::engine::rank::RankTest;
use crate::error::Result;
use crate::numeric::ball::{Ball, Balls, Magnitude, missing_bits, overlap};
use crate::numeric::{Certifier, PointIndex, Rung, SimpleZero, Tracker};
use crate::parallel::{par_map, try_par_map};
use crate::program::Program;

/// The precision of the keys that order labels.
const KEY_BITS: u64 = 128;

/// Simple zeros of a square system, no two of which have the same label. If the system is real, a
/// zero brings its conjugate along.
pub(crate) struct Zeros {
    pub(super) system: Balanced,
    /// In the scaled variables; `None` if a zero is its own label.
    label: Option<Program>,
    /// What a zero must pass, in the scaled variables.
    pub(super) tests: Vec<RankTest>,
    /// Each zero, or the place of its conjugate, which is the one before it.
    entries: Vec<Option<SimpleZero>>,
    labels: PointIndex,
}

impl Zeros {
    pub(super) fn new(context: &Context, equations: &Program, label: Option<&Program>) -> Self {
        let system = Balanced::new(context, equations);
        let label = label.map(|label| system.rescaled(label));
        Self { system, label, tests: Vec::new(), entries: Vec::new(), labels: empty_index() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The zero that has the conjugate label, as far as one was found.
    pub fn conjugate(&self, k: usize) -> usize {
        match (&self.entries[k], self.entries.get(k + 1)) {
            (None, _) => k - 1,
            (_, Some(None)) => k + 1,
            _ => k,
        }
    }

    /// Proven either way for a real system, and else `false`.
    pub fn is_real(&self, k: usize) -> bool {
        self.entries[k].as_ref().is_some_and(|zero| zero.is_real)
    }

    /// Zero k, to `bits` relative to its largest coordinate unless refinement fails.
    pub fn point(&self, k: usize, bits: u64) -> Vec<Ball> {
        let Some(zero) = &self.entries[k] else { return conjugates(&self.point(k - 1, bits)) };
        let with = |bits| {
            self.system.unscaled(&Balls::new(bits + 64), zero.refined(&self.system.form, bits))
        };
        let point = with(bits);
        match missing_bits(&point, bits) {
            0 => point,
            missing => with(bits + missing + 16),
        }
    }

    pub(super) fn has_labels(&self) -> bool {
        self.label.is_some()
    }

    pub(super) fn scaled_point(&self, k: usize) -> Vec<Ball> {
        match &self.entries[k] {
            Some(zero) => zero.point.clone(),
            None => conjugates(&self.scaled_point(k - 1)),
        }
    }

    /// The label of a point in the scaled variables.
    pub(super) fn label_of(&self, point: &[Ball], bits: u64) -> Vec<Ball> {
        self.label
            .as_ref()
            .map_or_else(|| point.to_vec(), |label| Balls::new(bits).evaluate(label, point))
    }

    /// Certifies the new ones among the ends of paths that were followed with this many bits. Gives
    /// the zero that each stands for, if any.
    pub(super) fn admit(
        &mut self,
        context: &Context,
        tracker: &Tracker,
        ends: &[&[Ball]],
        bits: u64,
    ) -> Result<Vec<Option<usize>>> {
        let look_up = |end: &&[Ball]| {
            let label = blurred(&self.label_of(end, bits + 32), bits);
            (self.labels.meeting(&label).pop(), label)
        };
        let labels = par_map(ends, look_up);
        // A proof costs far more than a look at the ends before, and at their conjugates.
        let (mut fresh, mut pending) = (Vec::new(), empty_index());
        // For each new end, the guess that stands for it, and whether that is its conjugate.
        let (mut stand_ins, mut sides) = (Vec::new(), Vec::new());
        for (end, (_, label)) in ends.iter().zip(&labels).filter(|(_, (known, _))| known.is_none())
        {
            let height: f64 =
                label.iter().zip(1..).map(|(y, k)| y.to_complex64().im * f64::from(k).cos()).sum();
            let is_lower = self.system.form.is_real && height < 0.0;
            let upper = if is_lower { &conjugates(label) } else { label };
            let guess = pending.meeting(upper).pop().unwrap_or_else(|| {
                pending.push(upper.iter().map(Ball::centre).collect());
                sides.push(is_lower);
                fresh.push(end.to_vec());
                fresh.len() - 1
            });
            stand_ins.push((guess, sides[guess] != is_lower));
        }
        let found = self.prove(context, tracker, fresh, bits)?;
        let mut new = stand_ins.into_iter().map(|(guess, is_conjugate)| {
            found[guess].map(|k| if is_conjugate { self.conjugate(k) } else { k })
        });
        Ok(labels.into_iter().map(|(known, _)| known.or_else(|| new.next()?)).collect())
    }

    /// Adds the zeros near the guesses, and gives their places.
    fn prove(
        &mut self,
        context: &Context,
        tracker: &Tracker,
        mut guesses: Vec<Vec<Ball>>,
        bits: u64,
    ) -> Result<Vec<Option<usize>>> {
        if guesses.is_empty() {
            return Ok(Vec::new());
        } else if bits < Rung::PAIRS.bits {
            guesses = tracker.polish(context, guesses)?;
        }
        let certifier = Certifier::new(&self.system.form);
        let ring = Balls::new(2 * bits + 64);
        let passes = |zero: &SimpleZero| RankTest::are_passed(&self.tests, &ring, &zero.point);
        let proven = try_par_map(&guesses, |guess| {
            let zero = context.check().map(|()| certifier.prove(guess, bits).filter(passes));
            zero.map(|zero| zero.map(|zero| (self.label_of(&zero.point, 2 * bits + 64), zero)))
        })?;
        Ok(proven
            .into_iter()
            .map(|proven| proven.and_then(|(label, zero)| self.push(label, zero)))
            .collect())
    }

    /// Adds a zero and its conjugate, each if its label is proven to be new. Gives the place of
    /// the zero that has its label.
    fn push(&mut self, label: Vec<Ball>, zero: SimpleZero) -> Option<usize> {
        if let Some(known) = self.labels.meeting(&label).pop() {
            return Some(known);
        }
        let (mirrored, is_real) = (conjugates(&label), self.system.form.is_real);
        let is_pair =
            is_real && !overlap(&mirrored, &label) && self.labels.meeting(&mirrored).is_empty();
        // Without labels, a zero that stands alone is taken to be real.
        if is_real && !is_pair && !zero.is_real && self.label.is_none() {
            return None;
        }
        let place = self.len();
        self.entries.push(Some(zero));
        self.labels.push(label);
        if is_pair {
            self.entries.push(None);
            self.labels.push(mirrored);
        }
        Some(place)
    }
}

pub(super) fn empty_index() -> PointIndex {
    PointIndex::new(Balls::new(KEY_BITS), Vec::new())
}

pub(super) fn conjugates(point: &[Ball]) -> Vec<Ball> {
    point.iter().map(Ball::conj).collect()
}

/// Discs that are likely to hold the true label of a path's end: half its bits are trusted.
pub(super) fn blurred(label: &[Ball], bits: u64) -> Vec<Ball> {
    let blur =
        |y: &Ball| y.clone().widened(y.size().max(Magnitude::ONE).shifted(-(bits as i64) / 2));
    label.iter().map(blur).collect()
}

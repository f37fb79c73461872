//! F4 on homogeneous ideals, taken only as far as the degree that is asked for.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::basis::{GrowingBasis, Support};
use super::f4::{Effort, Learned, Trace, check_degree};
use super::matrix::MacaulayMatrix;
use super::monomials::{Id, MonomialTable};
use super::staircase;
use crate::arith::lanes::{LANES, LaneField, Lanes, RowEntry};
use crate::arith::{Monomial, PrimeField, Sparse};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::invariants::GradedIdeal;

/// The most standard monomials of one degree.
const MAX_STANDARD: usize = 50_000;
/// The most coordinates of the normal forms of one call.
const MAX_COORDINATES: usize = 1 << 27;
/// About the products of ten minutes. It also keeps the dense rows within a few gigabytes.
const MAX_WORK: f64 = 2e12;

struct TruncatedBasis {
    field: LaneField,
    weights: Vec<u32>,
    learned: Learned,
    /// For each degree so far, the monomials that were standard when it was last asked for.
    standard: Vec<Vec<(Id, Monomial)>>,
}

/// The zero ideal in variables of these positive weights.
pub(crate) fn graded_ideal(field: PrimeField, weights: &[u32]) -> Box<dyn GradedIdeal> {
    let basis = GrowingBasis::new(MonomialTable::new(weights));
    let field = LaneField::single(field);
    let pool = field.encode_entries(&[1]);
    // Generators of invariants are proven, so no row is left out by chance.
    let effort = Effort { is_traced: false, is_sieved: false, max_work: MAX_WORK };
    Box::new(TruncatedBasis {
        field,
        weights: weights.to_vec(),
        learned: Learned { basis, pool, trace: Trace::default(), effort, work: 0.0 },
        standard: vec![vec![(MonomialTable::ONE, smallvec![0; weights.len()])]],
    })
}

impl TruncatedBasis {
    /// Reduces the pairs up to this degree.
    fn complete(&mut self, context: &Context, degree: u32) -> Result<()> {
        let is_open = |GrowingBasis { pairs, table, .. }: &GrowingBasis| {
            pairs.iter().any(|pair| table.degree(pair.lcm) <= u64::from(degree))
        };
        while is_open(&self.learned.basis) && self.step(context, Vec::new())?.is_some() {}
        Ok(())
    }

    /// One step of F4. Gives the targets that were new, or `None` if nothing was left to reduce.
    fn step(&mut self, context: &Context, mut rows: Vec<Support>) -> Result<Option<Vec<usize>>> {
        match self.learned.advance(context, &self.field, &mut rows) {
            Err(Error::Limit { .. }) if self.learned.work > MAX_WORK => Err(Error::limit(format!(
                "the elimination of the invariants passes the limit of {MAX_WORK:e} products"
            ))),
            step => Ok(step?.map(|step| step.useful)),
        }
    }

    /// The polynomials that are not zero as rows, with their indices.
    fn rows(&mut self, polynomials: &[Sparse<u64>]) -> (Vec<usize>, Vec<Support>) {
        let Learned { basis, pool, .. } = &mut self.learned;
        let row = |(index, polynomial): (usize, &Sparse<u64>)| {
            let (terms, offset) = (polynomial.terms(), pool.len() as u32);
            pool.extend(
                self.field.encode_entries(&Vec::from_iter(terms.iter().map(|term| term.1))),
            );
            let monomials = terms.iter().map(|term| basis.table.with_exponents(&term.0)).collect();
            (index, Support { monomials, offset })
        };
        polynomials.iter().enumerate().filter(|(_, own)| !own.is_zero()).map(row).unzip()
    }

    fn level(&mut self, context: &Context, degree: u32) -> Result<&[(Id, Monomial)]> {
        check_degree(degree.into())?;
        for next in self.standard.len()..=degree as usize {
            let (basis, mut level) = (&mut self.learned.basis, Vec::new());
            for (i, &weight) in self.weights.iter().enumerate() {
                let below =
                    next.checked_sub(weight as usize).map_or(&[][..], |k| &self.standard[k]);
                for (_, lower) in below.iter().filter(|(_, m)| m[i + 1..].iter().all(|&e| e == 0)) {
                    let mut monomial = lower.clone();
                    monomial[i] += 1;
                    let id = basis.table.with_exponents(&monomial);
                    level.extend(basis.reducer(id).is_none().then_some((id, monomial)));
                }
                context.check()?;
                if level.len() > MAX_STANDARD {
                    return Err(Error::limit(format!(
                        "the elimination leaves more than {MAX_STANDARD} monomials of degree {next}"
                    )));
                }
            }
            level.sort_unstable_by(|a, b| basis.table.compare(a.0, b.0));
            self.standard.push(level);
            self.settled(context, next as u32)?;
        }
        self.settled(context, degree)
    }

    /// A degree that has its list, without the monomials that have become reducible.
    fn settled(&mut self, context: &Context, degree: u32) -> Result<&[(Id, Monomial)]> {
        self.complete(context, degree)?;
        let level = &mut self.standard[degree as usize];
        level.retain(|(id, _)| self.learned.basis.reducer(*id).is_none());
        Ok(level)
    }
}

impl GradedIdeal for TruncatedBasis {
    fn standard_monomials(&mut self, context: &Context, degree: u32) -> Result<Vec<Monomial>> {
        Ok(self.level(context, degree)?.iter().map(|(_, monomial)| monomial.clone()).collect())
    }

    fn normal_forms(
        &mut self,
        context: &Context,
        degree: u32,
        polynomials: &[Sparse<u64>],
    ) -> Result<Vec<Vec<Lanes>>> {
        let places: FxHashMap<Id, usize> =
            self.level(context, degree)?.iter().map(|(id, _)| *id).zip(0..).collect();
        if places.len() * polynomials.len() > MAX_COORDINATES {
            return Err(Error::limit(format!(
                "the elimination needs more than {MAX_COORDINATES} coefficients in degree {degree}"
            )));
        }
        let mut forms = vec![vec![Lanes::ZERO; places.len().div_ceil(LANES)]; polynomials.len()];
        let kept = self.learned.pool.len();
        let (indices, targets) = self.rows(polynomials);
        let matrix = MacaulayMatrix::new(context, &mut self.learned.basis, Vec::new(), targets)?;
        let rows =
            matrix.reduction(0..indices.len()).run(context, &self.field, &self.learned.pool)?;
        self.learned.pool.truncate(kept);
        let columns = Vec::from_iter(matrix.free.iter().map(|id| places[id]));
        for (index, row) in indices.into_iter().zip(rows) {
            for (j, &column) in columns.iter().enumerate() {
                u64::set(&mut forms[index], column, u64::get(&row, j));
            }
        }
        Ok(forms)
    }

    fn extend(
        &mut self,
        context: &Context,
        degree: u32,
        polynomials: &[Sparse<u64>],
    ) -> Result<Vec<usize>> {
        self.complete(context, degree)?;
        let (indices, rows) = self.rows(polynomials);
        if rows.is_empty() {
            return Ok(Vec::new());
        }
        Ok(self.step(context, rows)?.into_iter().flatten().map(|row| indices[row]).collect())
    }

    fn dimension(&mut self, context: &Context) -> Result<usize> {
        self.complete(context, u32::MAX)?;
        Ok(staircase::dimension(context, &self.learned.basis)?.unsigned_abs())
    }
}

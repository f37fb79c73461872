//! Multiplication by a linear form in the quotient algebra, as a matrix with few dense rows.

use std::marker::PhantomData;

use rustc_hash::FxHashMap;

use super::basis::{GrowingBasis, Support};
use super::f4::UNIT_OFFSET;
use super::matrix::{MacaulayMatrix, RowReduction};
use super::monomials::Id;
use super::staircase::Staircase;
use crate::arith::Ring;
use crate::arith::lanes::{Encoded, LaneField, Lanes, RowEntry, slices};
use crate::context::Context;
use crate::error::Result;

/// Where a monomial's coordinates in the quotient come from.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// It is this monomial of the staircase.
    Standard(usize),
    /// It is this dense row.
    Row(usize),
}

/// The matrix whose targets reduce to the normal forms of these monomials.
pub(super) fn normal_form_matrix(
    context: &Context,
    basis: &mut GrowingBasis,
    monomials: &[Id],
) -> Result<MacaulayMatrix> {
    let bare = |monomial| Support { monomials: [monomial].into(), offset: UNIT_OFFSET };
    let targets = monomials.iter().map(|&m| basis.tail(m).unwrap_or_else(|| bare(m))).collect();
    MacaulayMatrix::new(context, basis, Vec::new(), targets)
}

/// The part of a multiplication matrix that no prime changes.
pub(super) struct Sparsity {
    /// The form's nonzero coefficients, each with its variable's multiples of the staircase.
    terms: Vec<(i64, Vec<Origin>)>,
    /// Each variable by itself.
    variables: Vec<Origin>,
    normal_forms: RowReduction,
    /// The position in the staircase of each column of a normal form.
    positions: Vec<usize>,
    size: usize,
}

impl Sparsity {
    pub fn new(
        context: &Context,
        basis: &mut GrowingBasis,
        staircase: &Staircase,
        form: &[i64],
    ) -> Result<Self> {
        let (mut targets, mut rows) = (Vec::new(), FxHashMap::default());
        let mut source = |monomial: Id| match staircase.positions.get(&monomial) {
            Some(&position) => Origin::Standard(position),
            None => Origin::Row(*rows.entry(monomial).or_insert_with(|| {
                targets.push(monomial);
                targets.len() - 1
            })),
        };
        let variables = staircase.variables.iter().map(|&variable| source(variable)).collect();
        let mut terms = Vec::new();
        for (&coefficient, &variable) in
            form.iter().zip(&staircase.variables).filter(|(c, _)| **c != 0)
        {
            let multiples = basis.table.multiples(variable, &staircase.monomials);
            terms.push((coefficient, multiples.map(&mut source).collect()));
        }
        let matrix = normal_form_matrix(context, basis, &targets)?;
        Ok(Self {
            terms,
            variables,
            normal_forms: matrix.reduction(0..matrix.target_count()),
            positions: matrix.free.iter().map(|monomial| staircase.positions[monomial]).collect(),
            size: staircase.monomials.len(),
        })
    }

    /// The dimension of the quotient.
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// The entries of the normal forms that the matrix is made of.
    pub fn entries(&self) -> usize {
        self.normal_forms.target_count() * self.size
    }

    /// The matrix modulo one of the primes of `pool`.
    pub fn fill_lane(
        &self,
        context: &Context,
        field: &LaneField,
        pool: &[Lanes],
        lane: usize,
    ) -> Result<Multiplication<u64>> {
        self.fill(context, &LaneField::single(field.fields()[lane]), &Lanes::extract(pool, lane))
    }

    /// The matrix modulo the primes of `pool`.
    pub fn fill<E: RowEntry>(
        &self,
        context: &Context,
        field: &LaneField,
        pool: &[E],
    ) -> Result<Multiplication<E>> {
        let blank = vec![Lanes::ZERO; self.size.div_ceil(E::PER_VECTOR)];
        let spread = |reduced: Vec<Lanes>| {
            let mut row = blank.clone();
            for (j, &position) in self.positions.iter().enumerate() {
                E::set(&mut row, position, E::get(&reduced, j));
            }
            row
        };
        let mut rows: Vec<Vec<Lanes>> =
            self.normal_forms.run(context, field, pool)?.into_iter().map(spread).collect();
        let mut sources = match self.terms.as_slice() {
            [(1, sources)] => sources.clone(),
            _ => {
                let dense: Vec<_> =
                    (0..self.size).map(|m| self.dense_row::<E>(field, &rows, m)).collect();
                rows.truncate(
                    self.variables.iter().filter(|source| matches!(source, Origin::Row(_))).count(),
                );
                let sources = (rows.len()..rows.len() + self.size).map(Origin::Row).collect();
                rows.extend(dense);
                sources
            }
        };
        sources.extend(&self.variables);
        sources.push(Origin::Standard(0));
        for row in &mut rows {
            row.truncate(
                row.iter().rposition(|entry| *entry != Lanes::ZERO).map_or(0, |last| last + 1),
            );
        }
        Ok(Multiplication { sources, rows, size: self.size, entry: PhantomData })
    }

    /// The form times one monomial of the staircase.
    fn dense_row<E: RowEntry>(
        &self,
        field: &LaneField,
        rows: &[Vec<Lanes>],
        monomial: usize,
    ) -> Vec<Lanes> {
        let blank = vec![Lanes::ZERO; self.size.div_ceil(E::PER_VECTOR)];
        let row = |(_, sources): &(i64, Vec<Origin>)| match sources[monomial] {
            Origin::Row(index) => rows[index].clone(),
            Origin::Standard(position) => {
                let mut unit = blank.clone();
                E::set(&mut unit, position, E::ONE);
                unit
            }
        };
        let rows: Vec<_> = self.terms.iter().map(row).collect();
        let weights: Vec<Lanes> =
            self.terms.iter().map(|(coefficient, _)| field.integer(*coefficient)).collect();
        let mut sum = blank;
        field.combine(&mut sum, &Lanes::ZERO, &weights, &slices(&rows));
        sum
    }
}

/// Multiplication by a form t, acting on linear functionals L given by their values on the staircase.
pub(super) struct Multiplication<E> {
    /// For t times each monomial of the staircase, then for each variable, and last for 1.
    sources: Vec<Origin>,
    rows: Vec<Vec<Lanes>>,
    size: usize,
    entry: PhantomData<E>,
}

impl<E> Multiplication<E> {
    /// The dimension of the quotient.
    pub fn size(&self) -> usize {
        self.size
    }

    /// t times each vector of the basis.
    pub fn products(&self) -> &[Origin] {
        &self.sources[..self.size]
    }

    pub fn variables(&self) -> &[Origin] {
        &self.sources[self.size..self.sources.len() - 1]
    }

    pub fn starts_with_one(&self) -> bool {
        matches!(self.sources.last(), Some(Origin::Standard(0)))
    }

    /// A dense row, without the zeros at its end.
    pub fn row(&self, index: usize) -> &[Lanes] {
        &self.rows[index]
    }
}

impl Multiplication<u64> {
    /// The matrix, ready for many products.
    pub fn operator<'a>(&'a self, field: &'a LaneField) -> Operator<'a> {
        let rows = self.rows.iter().map(|row| field.encode(row)).collect();
        Operator { matrix: self, field, rows }
    }

    /// From t times each vector of a basis, and the further rows that [`Operator::apply`] gives.
    pub fn of_rows(products: Vec<Vec<Lanes>>, further: Vec<Vec<Lanes>>) -> Self {
        let (size, mut rows) = (products.len(), Vec::new());
        let source = |row: Vec<Lanes>| {
            let mut support = (0..size).filter(|&column| u64::get(&row, column) != 0);
            match (support.next(), support.next()) {
                (Some(column), None) if u64::get(&row, column) == 1 => Origin::Standard(column),
                _ => {
                    rows.push(row);
                    Origin::Row(rows.len() - 1)
                }
            }
        };
        let sources = products.into_iter().chain(further).map(source).collect();
        Self { sources, rows, size, entry: PhantomData }
    }
}

/// The values of a functional L that determine a parametrization.
pub(super) struct Moments {
    /// L(t^k).
    pub powers: Vec<u64>,
    /// L(y_i·t^k), for each variable y_i.
    pub variables: Vec<Vec<u64>>,
}

pub(super) struct Operator<'a> {
    matrix: &'a Multiplication<u64>,
    field: &'a LaneField,
    rows: Vec<Vec<Encoded>>,
}

impl Operator<'_> {
    /// The functional a ↦ L(t·a), followed by L(y_i) for each variable and by L(1).
    pub fn apply(&self, functional: &[u64]) -> Vec<u64> {
        let Self { matrix, field, rows } = self;
        let mut products = vec![Lanes::ZERO; rows.len()];
        let vector = field.encode(&Lanes::pack(&functional[..matrix.size]));
        field.multiply(&slices(rows), &vector, &mut products);
        let value = |source: &Origin| match *source {
            Origin::Standard(position) => functional[position],
            Origin::Row(index) => products[index].total(&field.fields()[0]),
        };
        matrix.sources.iter().map(value).collect()
    }

    /// The first `terms` of each sequence.
    pub fn moments(
        &self,
        context: &Context,
        mut functional: Vec<u64>,
        terms: usize,
    ) -> Result<Moments> {
        let variables = vec![Vec::with_capacity(terms); self.matrix.variables().len()];
        let mut moments = Moments { powers: Vec::with_capacity(terms), variables };
        for _ in 0..terms {
            context.check()?;
            functional = self.apply(&functional);
            moments.powers.extend(functional.pop());
            for (sequence, value) in
                moments.variables.iter_mut().zip(&functional[self.matrix.size..])
            {
                sequence.push(*value);
            }
        }
        Ok(moments)
    }
}

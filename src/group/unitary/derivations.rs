//! The invariant vector fields of an exceptional group, and what they do to its invariants.
//!
//! They are a free module over the invariants. A basis θ_1 … θ_n spans at each point the space that
//! its stabilizer fixes (Orlik and Terao, *Arrangements of Hyperplanes*, chapter 6).

use std::collections::BTreeMap;

use super::{Primitive, conjugates};
use crate::arith::linear::{self, Matrix};
use crate::arith::{Monomial, Number, Numbers, PrimeField, Ring, Sparse, monomials_of_degree};
use crate::context::Context;
use crate::group::Reflection;
use crate::modular::{Image, recover_batches};
use crate::program::{Evaluator, Program};

impl Primitive {
    /// The entries of θ_1 … θ_n, one field after another. The first is Euler's. For the codegree c,
    /// a later one is Σ ⟨z, v⟩^(c+1)·v over the lines of an orbit of vectors v.
    pub fn derivations(&self) -> &Program {
        self.derivations.get_or_init(|| {
            let (lines, n) = (conjugates(self.generators(), &[self.line()]), self.degrees().len());
            Program::build(n, |builder, z| {
                let values = lines.iter().filter_map(|line| line.root.value(builder, z));
                let values = Vec::from_iter(values);
                let vectors =
                    linear::transpose(&Vec::from_iter(lines.iter().map(Reflection::coroot)));
                let columns = Vec::from_iter(vectors.iter().filter_map(|own| builder.numbers(own)));
                let field = |&codegree: &u32| {
                    let powers = values.iter().map(|v| builder.pow(v, u64::from(codegree) + 1));
                    builder.apply(&columns, &Vec::from_iter(powers))
                };
                z.iter().copied().chain(self.codegrees()[1..].iter().flat_map(field)).collect()
            })
        })
    }

    /// For each θ_i in turn: θ_i(g_1) … θ_i(g_n) and its divergence, as polynomials in g.
    pub fn derivation_matrix(&self) -> &Program {
        self.matrix.get_or_init(|| {
            let (n, context) = (self.degrees().len(), Context::seeded(0));
            let row = |c: &u32| Vec::from_iter(self.degrees().iter().chain(&[0]).map(|d| c + d));
            let degrees = Vec::from_iter(self.codegrees().iter().flat_map(row));
            let monomials = degrees.iter().map(|&d| (d, monomials_of_degree(self.degrees(), d)));
            let fit = MatrixFit {
                invariants: self.invariants().with_jacobian(),
                group: self,
                lines: conjugates(self.generators(), &[self.line()]),
                monomials: monomials.collect(),
                degrees,
            };
            let irrational = self.invariants().irrational().and(self.irrational());
            let further = Vec::from_iter(self.irrational());
            let recovered =
                recover_batches(&context, "matrix", irrational, &further, |_, [field]| {
                    Ok([fit
                        .image(&context, field)
                        .map(|blocks| Image { shape: Vec::new(), blocks })])
                });
            let blocks = recovered.expect("the entries are polynomials in the invariants").blocks;
            let polynomial = |(degree, coefficients): (&u32, Vec<Number>)| {
                Sparse::from_terms(
                    &Numbers,
                    fit.monomials[degree].iter().cloned().zip(coefficients),
                )
            };
            let entries = fit.degrees.iter().zip(blocks.iter().map(|block| block.values()));
            Program::from_expanded(n, &Vec::from_iter(entries.map(polynomial)))
        })
    }
}

/// The interpolation of the matrix. The entries of one degree share a linear system.
struct MatrixFit<'a> {
    group: &'a Primitive,
    invariants: Program,
    lines: Vec<Reflection>,
    /// That of each entry.
    degrees: Vec<u32>,
    monomials: BTreeMap<u32, Vec<Monomial>>,
}

impl MatrixFit<'_> {
    /// The coefficients of each entry; `None` if the prime or the points are unlucky.
    fn image(&self, context: &Context, field: &PrimeField) -> Option<Matrix<u64>> {
        let (n, invariants) =
            (self.group.degrees().len(), Evaluator::new(&self.invariants, field)?);
        let pair = |own: &Reflection| field.numbers(&own.root()).zip(field.numbers(&own.coroot()));
        let (forms, vectors): (Matrix<_>, Matrix<_>) =
            self.lines.iter().map(pair).collect::<Option<_>>()?;
        let (length, mut random) = (field.dot(&forms[0], &vectors[0]), context.random("samples"));
        let sample = |_| {
            let z = field.random_point(n, &mut random);
            let (mut y, values) = (invariants.run(&z), field.apply(&forms, &z));
            let gradients = linear::rows(&y.split_off(n), n);
            let mut entries = [field.apply(&gradients, &z), vec![n as u64]].concat();
            for codegree in self.group.codegrees()[1..].iter().map(|&c| u64::from(c)) {
                let lower = Vec::from_iter(values.iter().map(|v| field.pow(v, codegree)));
                let powers =
                    Vec::from_iter(lower.iter().zip(&values).map(|(a, b)| field.mul(a, b)));
                entries.extend(field.apply(&gradients, &field.combination(&powers, &vectors, n)));
                entries.push(field.mul(&field.mul(&field.sum(&lower), &length), &(codegree + 1)));
            }
            (y, entries)
        };
        let samples = Vec::from_iter((0..self.monomials.values().map(Vec::len).max()?).map(sample));
        let mut blocks = vec![Vec::new(); self.degrees.len()];
        for (degree, monomials) in &self.monomials {
            let own = Vec::from_iter((0..blocks.len()).filter(|&k| self.degrees[k] == *degree));
            let equation = |(y, entries): &(Vec<u64>, Vec<u64>)| {
                let value = |monomial: &Monomial| {
                    let powers = y.iter().zip(monomial).map(|(y, &e)| field.pow(y, e.into()));
                    field.product(powers)
                };
                (monomials.iter().map(value).collect(), own.iter().map(|&k| entries[k]).collect())
            };
            let (matrix, right): (Matrix<_>, Matrix<_>) =
                samples[..monomials.len()].iter().map(equation).unzip();
            let columns = linear::transpose(&linear::solve(field, &matrix, &right)?);
            own.iter().zip(columns).for_each(|(&k, column)| blocks[k] = column);
        }
        Some(blocks)
    }
}

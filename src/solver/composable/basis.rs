//! The polynomials in x as a free module over the polynomials in g.
//!
//! If the top-degree forms of g have no common zero, the products b·g^a of D monomials b with the
//! monomials in g are a basis of k[x]. Then every fibre's algebra has the basis b, and the fibres
//! above the roots of q are solved by linear algebra over k[T]/q, with no series.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::arith::poly::{Bivariate, Poly, Quotient};
use crate::arith::{PrimeField, Ring, linear};
use crate::context::Context;
use crate::error::Result;
use crate::program::Program;

/// The most monomials up to the degree that is needed. The work grows with their cube.
const MAX_MONOMIALS: usize = 2500;

/// The monomials up to some degree, by degree. The code of a product is the sum of the codes.
struct Monomials {
    variables: Vec<u128>,
    codes: Vec<u128>,
    positions: FxHashMap<u128, usize>,
    /// The positions of those of each degree.
    layers: Vec<Range<usize>>,
}

impl Monomials {
    fn new(n: usize, top: usize) -> Option<Self> {
        let place = |j: usize| (top as u128 + 1).checked_pow(j as u32);
        place(n)?;
        let variables: Vec<u128> = (0..n).map(place).collect::<Option<_>>()?;
        let (mut codes, mut layers) = (vec![0], Vec::new());
        layers.push(0..1);
        for degree in 0..top {
            for parent in layers[degree].clone() {
                let code = codes[parent];
                let next = variables.iter().filter(|&&x| code / x <= top as u128);
                codes.extend(next.map(|x| code + x));
            }
            layers.push(layers[degree].end..codes.len());
            if codes.len() > MAX_MONOMIALS {
                return None;
            }
        }
        let positions = codes.iter().copied().zip(0..).collect();
        Some(Self { variables, codes, positions, layers })
    }

    /// The product of a dense polynomial and a list of terms, which must have at most this degree.
    fn multiply(&self, field: &PrimeField, a: &[u64], b: &[Term], degree: usize) -> Vec<u64> {
        let mut product = vec![0; self.layers[degree].end];
        for (code, c) in self.codes.iter().zip(a).filter(|(_, c)| **c != 0) {
            for (other, factor) in b {
                let slot = &mut product[self.positions[&(code + other)]];
                *slot = field.add(slot, &field.mul(c, factor));
            }
        }
        product
    }
}

/// The code of a monomial, and its coefficient.
type Term = (u128, u64);

/// One of the products b·g^a.
struct Element {
    expanded: Vec<u64>,
    /// The last factor g_i and the element that it multiplies; `None` for a monomial b.
    origin: Option<(usize, usize)>,
}

/// The basis b·g^a modulo one prime, as far as the products of a variable and a monomial b need it.
pub(super) struct FreeBasis {
    field: PrimeField,
    monomials: Monomials,
    /// As many of each degree as there are monomials.
    elements: Vec<Element>,
}

impl FreeBasis {
    /// `None` if the top-degree forms have a common zero, or if the basis is too large.
    pub fn new(context: &Context, field: &PrimeField, map: &Program) -> Result<Option<Self>> {
        let Some(expanded) = map.expand_over(*field, MAX_MONOMIALS) else { return Ok(None) };
        let total = |exponents: &[u32]| exponents.iter().map(|&e| e as usize).sum::<usize>();
        let degrees: Vec<usize> = (expanded.iter())
            .map(|g| g.terms().iter().map(|term| total(&term.0)).max().unwrap_or(0))
            .collect();
        if degrees.contains(&0) {
            return Ok(None);
        }
        let top = degrees.iter().map(|d| d - 1).sum::<usize>() + 1;
        let Some(monomials) = Monomials::new(degrees.len(), top) else { return Ok(None) };
        let code = |exponents: &[u32]| -> u128 {
            exponents.iter().zip(&monomials.variables).map(|(&e, x)| u128::from(e) * x).sum()
        };
        let terms: Vec<Vec<Term>> = (expanded.iter())
            .map(|g| g.terms().iter().map(|(exponents, c)| (code(exponents), *c)).collect())
            .collect();

        let mut elements: Vec<Element> = Vec::new();
        for (degree, layer) in monomials.layers.iter().enumerate() {
            context.check()?;
            for (i, d) in degrees.iter().enumerate().filter(|(_, d)| **d <= degree) {
                for parent in monomials.layers[degree - d].clone() {
                    let Element { expanded, origin } = &elements[parent];
                    if origin.is_none_or(|(last, _)| last <= i) {
                        let expanded = monomials.multiply(field, expanded, &terms[i], degree);
                        elements.push(Element { expanded, origin: Some((i, parent)) });
                    }
                }
            }
            let products = &elements[layer.start..];
            let mut tops = products.iter().map(|e| e.expanded[layer.clone()].to_vec()).collect();
            let pivots = linear::echelonize(field, &mut tops);
            if pivots.len() < products.len() || degree == top && pivots.len() < layer.len() {
                return Ok(None);
            }
            for free in (0..layer.len()).filter(|column| !pivots.contains(column)) {
                let expanded = (0..layer.end).map(|k| u64::from(k == layer.start + free)).collect();
                elements.push(Element { expanded, origin: None });
            }
        }
        Ok(Some(Self { field: *field, monomials, elements }))
    }

    /// The number D of monomials b, which is that of the points of any fibre with multiplicity.
    pub fn rank(&self) -> usize {
        self.elements.iter().filter(|element| element.origin.is_none()).count()
    }

    /// The values ℓ(λ^k) for k < 2D and then, for each variable, ℓ(x_i·λ^k) for k < D, where ℓ is a
    /// random linear form on the algebra of g(x) = y.
    pub fn sequences(
        &self,
        context: &Context,
        ring: &Quotient,
        y: &[Poly],
        lambda: &[u64],
    ) -> Result<Vec<Bivariate>> {
        let (field, rank, size) = (&self.field, self.rank(), ring.modulus().degree());
        let table = self.coordinates(self.targets(lambda));
        let (products, variables) = table.split_at(rank);
        let start = field.random_point(rank, &mut context.random("functional"));
        let mut on_basis: Vec<Poly> = start.into_iter().map(Poly::constant).collect();
        let mut sequences = vec![Vec::new(); y.len() + 1];
        for k in 0..2 * rank {
            context.check()?;
            sequences[0].push(on_basis[0].clone());
            let (mut given, mut values) = (on_basis.into_iter(), Vec::<Poly>::new());
            for element in &self.elements {
                values.push(match element.origin {
                    Some((i, parent)) => ring.mul(&y[i], &values[parent]),
                    None => given.next().unwrap_or_default(),
                });
            }
            let by_power: Vec<Vec<u64>> =
                (0..size).map(|j| values.iter().map(|v| v.coefficient(j)).collect()).collect();
            let value = |row: &Vec<u64>| {
                Poly::new(by_power.iter().map(|values| field.dot(row, values)).collect())
            };
            for (sequence, row) in sequences[1..].iter_mut().zip(variables).filter(|_| k < rank) {
                sequence.push(value(row));
            }
            on_basis = products.iter().map(value).collect();
        }
        Ok(sequences)
    }

    /// Each λ·b and then each variable, as dense polynomials.
    fn targets(&self, lambda: &[u64]) -> Vec<Vec<u64>> {
        let Self { field, monomials, elements } = self;
        let form: Vec<Term> = monomials.variables.iter().copied().zip(lambda.to_vec()).collect();
        let products = monomials.layers.iter().enumerate().flat_map(|(degree, layer)| {
            let basis = elements[layer.clone()].iter().filter(|element| element.origin.is_none());
            let form = &form;
            basis.map(move |b| monomials.multiply(field, &b.expanded, form, degree + 1))
        });
        let variable = |x: &u128| monomials.multiply(field, &[1], &[(*x, 1)], 1);
        products.chain(monomials.variables.iter().map(variable)).collect()
    }

    /// Rewrites dense polynomials in the elements, from the top degree down.
    fn coordinates(&self, mut targets: Vec<Vec<u64>>) -> Vec<Vec<u64>> {
        let field = &self.field;
        for layer in self.monomials.layers.iter().rev() {
            let column = |k| self.elements[layer.clone()].iter().map(|e| e.expanded[k]).collect();
            let columns: Vec<Vec<u64>> = (0..layer.end).map(column).collect();
            let active: Vec<_> = targets.iter_mut().filter(|t| t.len() >= layer.end).collect();
            let right: Vec<_> =
                layer.clone().map(|k| active.iter().map(|target| target[k]).collect()).collect();
            let solved = linear::solve(field, &columns[layer.clone()], &right)
                .expect("the elements of one degree have independent top forms");
            for (target, found) in active.into_iter().zip(linear::transpose(&solved)) {
                for (entry, column) in target[..layer.start].iter_mut().zip(&columns) {
                    *entry = field.sub(entry, &field.dot(&found, column));
                }
                target[layer.clone()].copy_from_slice(&found);
            }
        }
        targets
    }
}

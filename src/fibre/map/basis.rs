//! The polynomials in x as a free module over the polynomials in g.
//!
//! If the top-degree forms of g have no common zero, the products b·g^a of D monomials b with the
//! monomials in g are a basis of k[x]. Then every fibre's algebra has the basis b, and the fibres
//! above the roots of q are solved by linear algebra over k[T]/q, with no series.

use super::dense::{CodedTerm, DenseMonomials, MAX_MONOMIALS};
use super::recurrence::has_invertible_minors;
use crate::arith::poly::{Bivariate, Combiner, Multiplier, Poly};
use crate::arith::{PrimeField, Ring, linear};
use crate::context::Context;
use crate::error::Result;
use crate::modular::ModularPoints;
use crate::parallel::par_map;
use crate::program::Program;

/// The Jacobian is expanded by its 2^n minors.
const MAX_JACOBIAN_SIZE: usize = 8;

/// One of the products b·g^a.
struct BasisElement {
    expanded: Vec<u64>,
    /// The last factor g_i and the element that it multiplies; `None` for a monomial b.
    origin: Option<(usize, usize)>,
}

/// The basis b·g^a modulo one prime, as far as the products of a variable and a monomial b need it.
pub(super) struct FreeBasis {
    field: PrimeField,
    monomials: DenseMonomials,
    /// As many of each degree as there are monomials.
    elements: Vec<BasisElement>,
    jacobian: Option<Vec<u64>>,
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
        let Some(monomials) = DenseMonomials::new(degrees.len(), top) else { return Ok(None) };
        let code = |exponents: &[u32]| -> u128 {
            exponents.iter().zip(&monomials.variables).map(|(&e, x)| u128::from(e) * x).sum()
        };
        let terms: Vec<Vec<CodedTerm>> = (expanded.iter())
            .map(|g| g.terms().iter().map(|(exponents, c)| (code(exponents), *c)).collect())
            .collect();

        let mut elements: Vec<BasisElement> = Vec::new();
        for (degree, layer) in monomials.layers.iter().enumerate() {
            context.check()?;
            for (i, d) in degrees.iter().enumerate().filter(|(_, d)| **d <= degree) {
                for parent in monomials.layers[degree - d].clone() {
                    let BasisElement { expanded, origin } = &elements[parent];
                    if origin.is_none_or(|(last, _)| last <= i) {
                        let expanded = monomials.multiply(field, expanded, &terms[i], degree);
                        elements.push(BasisElement { expanded, origin: Some((i, parent)) });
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
                elements.push(BasisElement { expanded, origin: None });
            }
        }
        let jacobian =
            (terms.len() <= MAX_JACOBIAN_SIZE).then(|| monomials.jacobian(field, &terms, &degrees));
        Ok(Some(Self { field: *field, monomials, elements, jacobian }))
    }

    /// The number D of monomials b, which is that of the points of any fibre with multiplicity.
    pub fn rank(&self) -> usize {
        self.elements.iter().filter(|element| element.origin.is_none()).count()
    }

    /// Whether the fibres of g(x) = y are all proven full, by a test that seldom fails if they are.
    ///
    /// If the Hankel matrix of the ℓ(J·λ^k) is invertible, so is the Jacobian J on each fibre.
    pub fn is_unramified(
        &self,
        context: &Context,
        values: &ModularPoints,
        lambda: &[u64],
    ) -> Result<bool> {
        let Some(jacobian) = self.jacobian.clone() else { return Ok(false) };
        let sequence = self.moments(context, values, lambda, vec![jacobian])?.swap_remove(0);
        Ok(has_invertible_minors(&values.ring, sequence))
    }

    /// The [`Self::moments`] of each variable, and then of 1.
    pub fn sequences(
        &self,
        context: &Context,
        values: &ModularPoints,
        lambda: &[u64],
    ) -> Result<Vec<Bivariate>> {
        let variable = |x: &u128| self.monomials.multiply(&self.field, &[1], &[(*x, 1)], 1);
        let factors = self.monomials.variables.iter().map(variable).chain([vec![1]]).collect();
        self.moments(context, values, lambda, factors)
    }

    /// For each factor a, the values ℓ(a·λ^k) for k < 2D, where ℓ is a random linear form on the
    /// algebra of g(x) = y.
    fn moments(
        &self,
        context: &Context,
        values: &ModularPoints,
        lambda: &[u64],
        factors: Vec<Vec<u64>>,
    ) -> Result<Vec<Bivariate>> {
        let (field, rank) = (&self.field, self.rank());
        let table = self.coordinates([self.products(lambda), factors].concat());
        let (products, factors) = table.split_at(rank);
        let y = par_map(&values.y, |y| Multiplier::new(&values.ring, y));
        let start = field.random_point(rank, &mut context.random("functional"));
        let mut on_basis: Vec<Poly> = start.into_iter().map(Poly::constant).collect();
        let mut sequences = vec![Vec::new(); factors.len()];
        for _ in 0..2 * rank {
            context.check()?;
            let (mut given, mut values) = (on_basis.into_iter(), Vec::<Poly>::new());
            for layer in &self.monomials.layers {
                let elements = &self.elements[layer.clone()];
                let product =
                    |e: &BasisElement| e.origin.map(|(i, parent)| y[i].times(&values[parent]));
                let found = par_map(elements, product);
                values.extend(found.into_iter().filter_map(|found| found.or_else(|| given.next())));
            }
            let values = Combiner::new(*field, &values);
            for (sequence, row) in sequences.iter_mut().zip(factors) {
                sequence.push(values.combination(row));
            }
            on_basis = products.iter().map(|row| values.combination(row)).collect();
        }
        Ok(sequences)
    }

    /// Each λ·b, as a dense polynomial.
    fn products(&self, lambda: &[u64]) -> Vec<Vec<u64>> {
        let Self { field, monomials, elements, .. } = self;
        let form: Vec<CodedTerm> =
            monomials.variables.iter().copied().zip(lambda.to_vec()).collect();
        let products = monomials.layers.iter().enumerate().flat_map(|(degree, layer)| {
            let basis = elements[layer.clone()].iter().filter(|element| element.origin.is_none());
            let form = &form;
            basis.map(move |b| monomials.multiply(field, &b.expanded, form, degree + 1))
        });
        products.collect()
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::poly::PolyRing;
    use crate::modular::ModularPoints;

    #[test]
    fn finds_exactly_the_fibres_that_are_ramified() {
        // A fibre holds the orderings of the roots of a cubic. Above (4, 5, 2) they are 1, 1 and 2.
        let (context, field) = (Context::seeded(1), PrimeField::new(1_000_003).unwrap());
        let map = Program::parse(&["x + y + z", "x*y + y*z + z*x", "x*y*z"], &["x", "y", "z"]);
        let basis = FreeBasis::new(&context, &field, &map.unwrap()).unwrap().unwrap();
        let ring = PolyRing::new(field);
        let q = ring.product([2, 6, 7].map(|t| ring.linear(t)));
        for (y, expected) in [([6, 11], true), ([4, 5], false)] {
            let y = vec![Poly::constant(y[0]), Poly::constant(y[1]), Poly::variable()];
            let values = ModularPoints::new(&field, &q, y);
            let found = basis.is_unramified(&context, &values, &[5, 1009, 70_001]);
            assert_eq!(found.unwrap(), expected);
        }
    }
}

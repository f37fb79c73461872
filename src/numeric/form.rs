//! A square system, written so that floats evaluate it quickly and lose few digits.
//!
//! Expanded equations share one table of monomials with their derivatives. If their coefficients
//! cancel on [−1, 1], as those of cos(k·a) in cos a do, products of Chebyshev polynomials take the
//! place of the monomials.

use num_complex::Complex64;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use crate::arith::{Monomial, Number, Numbers, Ring, Sparse};
use crate::program::{Builder, Node, Program, Step};

/// Chebyshev's basis is taken if it shrinks the coefficients of an equation by this factor.
const CANCELLATION: f64 = 256.0;
/// A product of sums is left as it is if expanding it makes coefficients longer by this much.
const GROWTH_BITS: u64 = 20;

pub(crate) struct FloatForm {
    /// The same polynomials as the given ones.
    pub values: Program,
    /// They and their Jacobian.
    pub linearized: Program,
    /// Their terms, unless there are far more of them than the program has steps.
    pub expansion: Option<Vec<Sparse<Number>>>,
    /// Whether the programs are sums of terms, and not the given steps.
    pub is_expanded: bool,
    pub is_real: bool,
}

impl FloatForm {
    /// What [`Self::expansion`] holds, without the cost of the Jacobian.
    pub fn expand(equations: &Program) -> Option<Vec<Sparse<Number>>> {
        equations.expand_exactly(4 * equations.steps().len() + 1000)
    }

    pub fn new(equations: &Program) -> Self {
        let (n, steps) = (equations.input_count(), equations.steps().len());
        let expansion = Self::expand(equations);
        let short = expansion.as_deref().and_then(|all| {
            let merges_terms = products_multiplied_out(equations) > term_count(all) as f64;
            let in_chebyshev = in_chebyshev_basis(all, n);
            let chosen = in_chebyshev.as_deref().unwrap_or(all);
            let largest = chosen.iter().flat_map(Sparse::terms).map(|term| term.1.bits()).max();
            let given = equations.constants().iter().map(Number::bits).max().unwrap_or(0);
            let may_cancel = merges_terms && largest > Some(given + GROWTH_BITS);
            (term_count(chosen) <= steps && !may_cancel)
                .then(|| ProductBasis::linearize(chosen, in_chebyshev.is_some()))
        });
        let is_expanded = short.is_some();
        let values = short.as_ref().map_or_else(|| equations.clone(), |short| short.select(0..n));
        Self {
            values,
            linearized: short.unwrap_or_else(|| equations.with_jacobian()),
            expansion,
            is_expanded,
            is_real: equations.is_real(),
        }
    }
}

/// The number of terms of the outputs, before equal monomials are added up.
fn products_multiplied_out(program: &Program) -> f64 {
    let mut counts: Vec<f64> = Vec::with_capacity(program.steps().len());
    for step in program.steps() {
        let operands = step.operands().map(|node| counts[node.index()]);
        counts.push(match step {
            Step::Sum(_) => operands.sum(),
            Step::Power(_, exponent) => operands.product::<f64>().powf((*exponent).into()),
            _ => operands.product(),
        });
    }
    program.outputs().iter().map(|node| counts[node.index()]).sum()
}

fn term_count(polynomials: &[Sparse<Number>]) -> usize {
    polynomials.iter().map(|p| p.terms().len()).sum()
}

/// The coefficients in the products of C_k = 2·T_k, with 1 for C_0; `None` if they gain nothing.
fn in_chebyshev_basis(polynomials: &[Sparse<Number>], n: usize) -> Option<Vec<Sparse<Number>>> {
    let coefficients =
        |p: &Sparse<Number>| Vec::from_iter(p.terms().iter().map(|t| t.1.to_complex64()));
    let norm = |p: &Sparse<Number>| coefficients(p).iter().map(|c| c.l1_norm()).sum::<f64>();
    // The value at (1, …, 1) is a cheap lower bound on the new norm.
    let may_cancel = |p: &Sparse<Number>| {
        CANCELLATION * coefficients(p).iter().sum::<Complex64>().l1_norm() < norm(p)
            && p.degree(&vec![1; n]).is_some_and(|degree| (8..=1000).contains(&degree))
    };
    if !polynomials.iter().any(may_cancel) {
        return None;
    }
    let room = 4 * term_count(polynomials);
    let convert = |p: &Sparse<Number>| {
        (0..n).try_fold(p.clone(), |p, j| {
            Some(convert_variable(&p, j)).filter(|p| p.terms().len() <= room)
        })
    };
    let converted: Vec<_> = polynomials.iter().map(convert).collect::<Option<_>>()?;
    polynomials
        .iter()
        .zip(&converted)
        .any(|(p, q)| CANCELLATION * norm(q) < norm(p))
        .then_some(converted)
}

/// x^k = 2^−k · Σ binomial(k, i)·C_(k − 2i), over 2i ≤ k.
fn convert_variable(polynomial: &Sparse<Number>, variable: usize) -> Sparse<Number> {
    let mut terms = Vec::new();
    for (monomial, coefficient) in polynomial.terms() {
        let (k, mut lower) = (monomial[variable], monomial.clone());
        let mut share = coefficient / &Numbers.pow(&2.into(), k.into());
        for i in 0..=k / 2 {
            lower[variable] = k - 2 * i;
            terms.push((lower.clone(), share.clone()));
            share = share * Number::from(i64::from(k - i)) / Number::from(i64::from(i + 1));
        }
    }
    Sparse::from_terms(&Numbers, terms)
}

/// Monomials, or products of the C_k. Each new element costs one product.
struct ProductBasis<'a> {
    builder: &'a Builder,
    variables: &'a [Node],
    is_chebyshev: bool,
    factors: FxHashMap<(usize, u32, bool), Node>,
    products: FxHashMap<Monomial, Node>,
}

impl ProductBasis<'_> {
    /// The polynomials with these coefficients, and their Jacobian.
    fn linearize(polynomials: &[Sparse<Number>], is_chebyshev: bool) -> Program {
        let n = polynomials.len();
        Program::build(n, |builder, variables| {
            let (factors, products) = Default::default();
            let mut basis = ProductBasis { builder, variables, is_chebyshev, factors, products };
            let mut outputs = Vec::from_iter(polynomials.iter().map(|p| basis.value(p)));
            outputs.resize(n + n * n, builder.zero());
            // The derivatives by one variable read the same elements, so they stand together.
            for j in 0..n {
                (0..n).for_each(|i| outputs[n + i * n + j] = basis.derivative(&polynomials[i], j));
            }
            outputs
        })
    }

    fn value(&mut self, polynomial: &Sparse<Number>) -> Node {
        let builder = self.builder;
        let term =
            |(m, c): &(Monomial, Number)| builder.mul(&builder.constant(c), &self.product(m));
        builder.sum(&Vec::from_iter(polynomial.terms().iter().map(term)))
    }

    fn derivative(&mut self, polynomial: &Sparse<Number>, j: usize) -> Node {
        let (builder, mut terms) = (self.builder, Vec::new());
        for (monomial, coefficient) in polynomial.terms().iter().filter(|term| term.0[j] > 0) {
            let (k, mut rest) = (monomial[j], monomial.clone());
            rest[j] = if self.is_chebyshev { 0 } else { k - 1 };
            let (mut element, mut factor) = (self.product(&rest), i64::from(k));
            if self.is_chebyshev {
                (element, factor) = (builder.mul(&element, &self.factor(j, k, true)), 2 * factor);
            }
            terms.push(
                builder.mul(&builder.constant(&(coefficient * &Number::from(factor))), &element),
            );
        }
        builder.sum(&terms)
    }

    fn product(&mut self, monomial: &Monomial) -> Node {
        if let Some(&node) = self.products.get(monomial) {
            return node;
        }
        let Some(j) = monomial.iter().rposition(|&exponent| exponent > 0) else {
            return self.builder.constant(&Number::one());
        };
        let mut rest = monomial.clone();
        rest[j] = 0;
        let node = self.builder.mul(&self.product(&rest), &self.factor(j, monomial[j], false));
        self.products.insert(monomial.clone(), node);
        node
    }

    /// x^k or C_k, from the factors of half the degree. With `is_sine` it is sin(k·a)/sin a at
    /// x = cos a, of which 2k times is the derivative of C_k.
    fn factor(&mut self, j: usize, k: u32, is_sine: bool) -> Node {
        let (builder, x) = (self.builder, &self.variables[j]);
        match (k, is_sine) {
            (0, true) => return builder.constant(&Number::zero()),
            (1, true) => return builder.one(),
            (0, false) => return builder.integer(2),
            (1, false) => return if self.is_chebyshev { builder.add(x, x) } else { *x },
            _ => {}
        }
        if let Some(&node) = self.factors.get(&(j, k, is_sine)) {
            return node;
        }
        let product =
            builder.mul(&self.factor(j, k - k / 2, false), &self.factor(j, k / 2, is_sine));
        let node = match (self.is_chebyshev, is_sine) {
            (false, _) => product,
            (true, false) => builder.sub(&product, &self.factor(j, k % 2, false)),
            (true, true) => builder.add(&product, &self.factor(j, k % 2, true)),
        };
        self.factors.insert((j, k, is_sine), node);
        node
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_is_the_same_system() {
        let t11 = "1024 x^11 - 2816 x^9 + 2816 x^7 - 1232 x^5 + 220 x^3 - 11 x";
        let cosines = format!("y^2 ({t11}) + {}", t11.replace('x', "y"));
        let systems =
            [[&*cosines, "x y - 3/7"], ["x^5 y - 2 x y^3 + 1", "y^4 - x"], ["(x + y + 1)^9", "x"]];
        for (texts, is_chebyshev) in systems.iter().zip([true, false, false]) {
            let program = Program::parse(texts, &["x", "y"]).unwrap();
            let (form, point) = (FloatForm::new(&program), [3, -5].map(Number::from));
            let expected = program.with_jacobian().run(&Numbers, &point).unwrap();
            assert_eq!(form.linearized.run(&Numbers, &point).unwrap(), expected);
            assert_eq!(form.values.run(&Numbers, &point).unwrap(), expected[..2]);
            assert_eq!(in_chebyshev_basis(&form.expansion.unwrap(), 2).is_some(), is_chebyshev);
        }
    }
}

//! What users can do with a program.

use super::{Polynomial, check_count, common_field, context};
use crate::arith::{Number, Numbers, Sparse};
use crate::error::{Error, Result};
use crate::program::Program;
use crate::subring::try_rewrite_in;
use crate::syntax::{limits, parse_expression};

impl Program {
    /// Reads one polynomial from each text, in the syntax of system files, without expanding.
    ///
    /// ```
    /// use chevalley::{Number, Program};
    ///
    /// let f = Program::parse(&["(x + y)^100", "x y / 4"], &["x", "y"])?;
    /// assert_eq!(f.evaluate(&[3, -4].map(Number::from))?, [1, -3].map(Number::from));
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] with a place in the text at fault, or for two different square roots.
    /// [`Error::Limit`] past the limits of system files.
    pub fn parse(texts: &[impl AsRef<str>], variables: &[impl AsRef<str>]) -> Result<Self> {
        let parts = texts.iter().map(|text| parse_expression(text.as_ref(), variables));
        let parts = parts.collect::<Result<Vec<_>>>()?;
        common_field(parts.iter().filter_map(Self::irrational))?;
        Ok(Self::joined(variables.len(), &parts))
    }

    /// The exact value of each polynomial at a point.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for the wrong number of coordinates, or two different irrationals.
    pub fn evaluate(&self, point: &[Number]) -> Result<Vec<Number>> {
        check_count(self.input_count(), point.len(), "coordinates")?;
        common_field(self.constants().iter().chain(point).filter_map(Number::irrational))?;
        Ok(self.run(&Numbers, point).expect("numbers hold every number"))
    }

    /// The program of one polynomial alone, counted from 0.
    pub fn component(&self, index: usize) -> Option<Self> {
        (index < self.output_count()).then(|| self.select([index]))
    }

    /// Each polynomial as a sum of terms in `x1`, `x2`, ….
    ///
    /// ```
    /// let f4: chevalley::Group = "F4".parse()?;
    /// let invariants = f4.invariants().expand(1000)?;
    /// assert_eq!(invariants[0].to_string(), "6*x1^2 + 6*x2^2 + 6*x3^2 + 6*x4^2");
    /// assert!(f4.invariants().expand(10).is_err());
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] if a polynomial, or a product on the way to it, is too large for
    /// `max_terms` terms.
    pub fn expand(&self, max_terms: usize) -> Result<Vec<Polynomial>> {
        let polynomial = |sum| Polynomial::numbered("x", self.input_count(), sum);
        Ok(self.expand_sums(max_terms)?.into_iter().map(polynomial).collect())
    }

    /// The composition, in which the polynomials of `inner` replace the variables.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] unless `inner` has one polynomial for each variable, or for two different
    /// irrationals. [`Error::Limit`] if the degree passes that of system files.
    pub fn substitute(&self, inner: &Self) -> Result<Self> {
        check_count(self.input_count(), inner.output_count(), "inner polynomials")?;
        common_field(self.irrational().into_iter().chain(inner.irrational()))?;
        let composed = self.compose(inner);
        match limits::first_excessive_degree(&composed) {
            Some(_) => Err(limits::degree_too_large()),
            None => Ok(composed),
        }
    }

    /// The program h with `self` = h∘`inner`, or `None` if a polynomial is outside the subring
    /// that `inner` generates. This also converts between any two bases of invariants.
    ///
    /// h is interpolated modulo primes, and confirmed at random points modulo a fresh one.
    ///
    /// ```
    /// use chevalley::Program;
    ///
    /// let parse = |texts: &[&str]| Program::parse(texts, &["x", "y"]);
    /// let g = parse(&["x + y^2", "y^2"])?;
    /// let h = parse(&["x^2"])?.rewrite_in(&g)?.unwrap();
    /// assert_eq!(h.expand(10)?[0].to_string(), "x1^2 - 2*x1*x2 + x2^2");
    /// assert_eq!(parse(&["y"])?.rewrite_in(&g)?, None);
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if `inner` is algebraically dependent, or has other variables or another
    /// square root. [`Error::Limit`] if h has too many unknown coefficients.
    pub fn rewrite_in(&self, inner: &Self) -> Result<Option<Self>> {
        check_count(self.input_count(), inner.input_count(), "variables")?;
        self.check_quadratic()?;
        inner.check_quadratic()?;
        Ok(try_rewrite_in(&context(&(self, inner)), self, inner, None)?.ok())
    }

    /// Fails on the cosines of a dihedral group, which cannot be lifted from prime fields.
    pub(super) fn check_quadratic(&self) -> Result<()> {
        match self.constants().iter().find(|c| c.to_quadratic().is_none()) {
            Some(c) => Err(Error::input(format!("rewriting needs coefficients in Q(√d), not {c}"))),
            None => Ok(()),
        }
    }

    pub(super) fn expand_sums(&self, max_terms: usize) -> Result<Vec<Sparse<Number>>> {
        common_field(self.constants().iter().filter_map(Number::irrational))?;
        let fits = |sums: &Vec<Sparse<Number>>| sums.iter().all(|s| s.terms().len() <= max_terms);
        self.expand_exactly(max_terms).filter(fits).ok_or_else(|| {
            Error::limit(format!("the expansion passes the limit of {max_terms} terms"))
        })
    }
}

//! Systems in the input format of msolve.

use crate::arith::{IntoNumber, Number, Sparse};
use crate::error::{Error, Result};
use crate::syntax::{FreshNames, Notation};
use crate::system::System;

const MAX_TERMS: usize = 1_000_000;

impl System {
    /// The equations as an msolve file: expanded, with integer coefficients, and without those
    /// that are zero.
    ///
    /// ```
    /// let system: chevalley::System = "(x + y)^2/2 = 1/3".parse()?;
    /// assert_eq!(system.to_msolve()?, "x,y\n0\n3*x^2+6*x*y+3*y^2-2\n");
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for what msolve cannot read: a denominator, an angle, an
    /// inequality, an irrational number, a prime of more than 31 bits, or no equation that is not
    /// zero. [`Error::Limit`] if an equation, or a product on the way to it, is too large for a
    /// million terms.
    pub fn to_msolve(&self) -> Result<String> {
        self.check_polynomial("msolve")?;
        let characteristic = self.characteristic().unwrap_or(0);
        if characteristic >> 31 > 0 {
            return Err(Error::input("msolve takes primes of at most 31 bits"));
        }
        let too_large =
            || Error::limit(format!("an equation is too large to expand in {MAX_TERMS} terms"));
        let polynomials: Vec<Sparse<Number>> = match (self.field(), self.equations().irrational()) {
            (Some(field), _) => {
                let residues =
                    self.equations().expand_over(field, MAX_TERMS).ok_or_else(too_large)?;
                residues.iter().map(|f| f.map(|c| c.into_number())).collect()
            }
            (None, Some(root)) => {
                return Err(Error::input(format!(
                    "msolve takes rational coefficients, and no {root}"
                )));
            }
            (None, None) => {
                let rational = self.equations().expand_exactly(MAX_TERMS).ok_or_else(too_large)?;
                rational.iter().map(Sparse::without_denominators).collect()
            }
        };
        let mut names = self.variables().to_vec();
        if !names.iter().all(|name| name.is_ascii()) {
            names = FreshNames::avoiding([""; 0]).family("x", names.len());
        }
        let nonzero = polynomials.iter().filter(|f| !f.is_zero());
        let lines: Vec<String> =
            nonzero.map(|f| Notation::PLAIN.expanded(f, &names).replace(' ', "")).collect();
        if lines.is_empty() {
            return Err(Error::input("every equation is zero, which msolve cannot read"));
        }
        Ok(format!("{}\n{characteristic}\n{}\n", names.join(","), lines.join(",\n")))
    }
}

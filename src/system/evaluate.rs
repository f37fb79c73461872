//! Exact values of programs, for callers.

use crate::arith::{Number, Numbers};
use crate::error::{Error, Result};
use crate::program::Program;

impl Program {
    /// The exact value of each polynomial at a point.
    ///
    /// ```
    /// use chevalley::{Number, System};
    ///
    /// let system: System = "x^2 + y = 3".parse()?;
    /// assert_eq!(system.equations().evaluate(&[Number::sqrt(2), 5.into()])?, [4.into()]);
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the point has the wrong length, or if it and the program use more than
    /// one square root.
    pub fn evaluate(&self, point: &[Number]) -> Result<Vec<Number>> {
        let (wanted, given) = (self.input_count(), point.len());
        if wanted != given {
            return Err(Error::input(format!("the point has {given} coordinates, not {wanted}")));
        }
        let mut roots = point.iter().filter_map(Number::irrational).chain(self.irrational());
        if let Some(first) = roots.next()
            && let Some(other) = roots.find(|root| *root != first)
        {
            return Err(Error::input(format!("{first} cannot be mixed with {other}")));
        }
        Ok(self.run(&Numbers, point).expect("every number is its own image"))
    }
}

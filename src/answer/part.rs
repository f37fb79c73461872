//! The exact description of some orbits.

use std::fmt;
use std::sync::Arc;

use crate::arith::PrimeField;
use crate::context::Context;
use crate::engine::Resolution;
use crate::error::Result;
use crate::fibre::{Enclosures, Fibres};
use crate::modular::ModularPoints;
use crate::numeric::roots::Guesses;
use crate::program::Program;

/// An exact description of some of the orbits: their images under a polynomial map.
#[derive(Clone)]
pub struct ExactPart {
    pub(crate) inner: Program,
    /// The names of the inner polynomials, if the system gave them.
    pub(crate) names: Option<Vec<String>>,
    pub(crate) resolution: Resolution,
    /// The group's catalogue invariants in the inner values. `None` for a system's own inner map,
    /// whose values do not determine an orbit, and under a group that is not one of reflections.
    pub(crate) to_catalogue: Option<Program>,
    /// The expressions that the inner map ends with, so that their values are exact.
    pub(crate) carried: Vec<Program>,
    /// `None` over a prime field.
    pub(crate) enclosures: Option<Arc<Enclosures>>,
}

impl ExactPart {
    /// Isolates the roots of the resolution, unless it lies over a prime field.
    pub(crate) fn new(
        context: &Context,
        inner: Program,
        resolution: Resolution,
        to_catalogue: Option<Program>,
    ) -> Result<Self> {
        Self::near(context, inner, resolution, to_catalogue, &|| Ok(None))
    }

    /// Like [`Self::new`], with guesses of the roots.
    pub(crate) fn near(
        context: &Context,
        inner: Program,
        resolution: Resolution,
        to_catalogue: Option<Program>,
        guesses: &Guesses,
    ) -> Result<Self> {
        let enclose = || Enclosures::near(context, &resolution, guesses);
        let enclosures = resolution.modulus().is_none().then(enclose).transpose()?;
        let enclosures = enclosures.map(Arc::new);
        Ok(Self { inner, names: None, resolution, to_catalogue, carried: Vec::new(), enclosures })
    }

    /// The catalogue invariants of the orbits modulo a prime; `None` if it is unlucky.
    pub(crate) fn catalogue_values(&self, field: &PrimeField) -> Option<ModularPoints> {
        self.resolution.points(field)?.map(self.to_catalogue.as_ref()?)
    }

    /// The label of the mirrors that the orbits lie on, for a part in invariants.
    pub(crate) fn label(&self, fibres: &Fibres, field: &PrimeField) -> Option<Vec<usize>> {
        Some(fibres.classify(&self.catalogue_values(field)?)?.pop()?.1)
    }

    /// The map from the [coordinates](crate::Solution::coordinates) of a solution to the
    /// coordinates of the resolution. Under a [`FiniteGroup`](crate::FiniteGroup) it may have more
    /// components than there are variables. It then tells the orbits of the solution apart, and need not
    /// tell them from other points.
    pub fn inner(&self) -> &Program {
        &self.inner
    }

    /// The values of [`Self::inner`] at the points of this part's orbits.
    pub fn resolution(&self) -> &Resolution {
        &self.resolution
    }
}

impl fmt::Debug for ExactPart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExactPart").field("resolution", &self.resolution).finish_non_exhaustive()
    }
}

//! The passage between a group's variables and the catalogue coordinates of its factors.

use super::Group;
use super::kind::{Factor, Kind};
use super::reflection::Reflection;
use crate::arith::{Number, Numbers, Ring, linear};
use crate::group::vector::Vector;

/// The linear change between the variables x and the coordinates z that the factors act on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    /// The rows of the matrix M with z = M·x.
    pub to_catalogue: Vec<Vec<Number>>,
    /// The rows of its inverse.
    pub from_catalogue: Vec<Vec<Number>>,
}

impl Group {
    /// `None` if the variables are the catalogue coordinates.
    pub(crate) fn frame(&self) -> Option<&Frame> {
        self.0.frame.as_ref()
    }

    /// The catalogue coordinates of a point; `None` if the frame has no image in the ring.
    pub(crate) fn to_catalogue<R: Ring>(
        &self,
        ring: &R,
        x: &[R::Element],
    ) -> Option<Vec<R::Element>> {
        transform(self.frame().map(|frame| &frame.to_catalogue[..]), ring, x)
    }

    /// The inverse of [`Self::to_catalogue`].
    pub(crate) fn to_variables<R: Ring>(
        &self,
        ring: &R,
        z: &[R::Element],
    ) -> Option<Vec<R::Element>> {
        transform(self.frame().map(|frame| &frame.from_catalogue[..]), ring, z)
    }

    /// A reflection of a factor's own coordinates, as a reflection of the variables.
    pub(crate) fn embed(&self, factor: &Factor, local: &Reflection) -> Reflection {
        self.in_frame(&local.placed(self.variable_count(), &factor.variables))
    }

    /// A reflection of the catalogue coordinates, as a reflection of the variables.
    pub(crate) fn in_frame(&self, own: &Reflection) -> Reflection {
        let Some(frame) = self.frame() else {
            return own.clone();
        };
        let root = own.root.combination(&frame.to_catalogue);
        Reflection::new(self.variable_count(), root, own.coroot.image(&frame.from_catalogue))
    }

    /// Which variables are negated, if that is all that the frame does.
    pub(crate) fn negated(&self) -> Option<Vec<bool>> {
        let sign = |(i, row): (usize, &Vec<Number>)| match Vector::from_dense(row).entries() {
            [(j, c)] if *j == i && c * c == 1.into() => Some(*c != 1.into()),
            _ => None,
        };
        self.frame()?.to_catalogue.iter().enumerate().map(sign).collect()
    }

    /// Whether the frame, if any, does no more than negate variables.
    pub(crate) fn is_upright(&self) -> bool {
        self.frame().is_none() || self.negated().is_some()
    }

    /// For each variable, whether an [upright](Self::is_upright) frame negates it.
    pub(crate) fn negations(&self) -> Vec<bool> {
        self.negated().unwrap_or_else(|| vec![false; self.variable_count()])
    }

    /// An invariant inner product of linear forms, and so of gradients: entry (i, j) is
    /// ⟨x_i, x_j⟩. It is the identity unless there is a frame or a factor on root values.
    pub(crate) fn dual_inner_product(&self) -> Vec<Vec<Number>> {
        let mut gram = linear::identity(&Numbers, self.variable_count());
        for factor in self.factors() {
            let Kind::Table(table) = &factor.kind else { continue };
            for (&i, row) in factor.variables.iter().zip(table.dual_inner_product()) {
                gram[i] = Vector::from_dense(row).placed(&factor.variables).to_dense(gram.len());
            }
        }
        let Some(Frame { from_catalogue, .. }) = self.frame() else {
            return gram;
        };
        let row = |x| Vector::from_dense(x).combination(&gram).image(from_catalogue);
        from_catalogue.iter().map(|x| row(x).to_dense(gram.len())).collect()
    }
}

fn transform<R: Ring>(
    rows: Option<&[Vec<Number>]>,
    ring: &R,
    point: &[R::Element],
) -> Option<Vec<R::Element>> {
    match rows {
        Some(rows) => rows.iter().map(|row| Vector::from_dense(row).value(ring, point)).collect(),
        None => Some(point.to_vec()),
    }
}

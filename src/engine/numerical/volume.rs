//! A bound on the number of solutions from the monomials that the equations use (Kushnirenko).
//!
//! Take the convex hull of all exponents, with the origin and the unit vectors. Its lattice points
//! embed affine space in a projective one, as a variety whose degree is n! times the volume, and
//! the equations are hyperplanes there. So this is a Bézout number: every component of the
//! solution set uses up a part of it.

use crate::arith::{Monomial, Number, Sparse};

/// Beyond these the hull is given up, since a count modulo a prime is then likely to be faster.
const MAX_VERTICES: usize = 256;
const MAX_FACETS: usize = 5000;

/// A simplex on the boundary of the hull.
struct Facet {
    vertices: VertexSet,
    /// An affine function, constant term last. At a point outside, it is n! times the volume of the
    /// simplex that the point spans with the facet.
    height: Vec<i128>,
}

#[derive(Clone, Copy, Default)]
struct VertexSet([u128; MAX_VERTICES / 128]);

impl VertexSet {
    fn with(mut self, vertex: usize) -> Self {
        self.0[vertex / 128] |= 1 << (vertex % 128);
        self
    }

    fn common(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    fn len(self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    /// The first vertex that the other set lacks.
    fn first_outside(self, other: Self) -> Option<usize> {
        let word = (0..self.0.len()).find(|&k| self.0[k] & !other.0[k] != 0)?;
        Some(128 * word + (self.0[word] & !other.0[word]).trailing_zeros() as usize)
    }
}

impl Facet {
    /// `None` after an overflow.
    fn height_of(&self, point: &[u32]) -> Option<i128> {
        let mut terms = point.iter().zip(&self.height);
        terms.try_fold(self.height[point.len()], |sum, (&a, c)| {
            sum.checked_add(c.checked_mul(a.into())?)
        })
    }
}

/// n! times the volume of the hull, by adding one point after another to a simplex.
pub(crate) fn volume_bound(equations: &[Sparse<Number>]) -> Option<u128> {
    let n = equations.len();
    let mut points: Vec<&Monomial> =
        equations.iter().flat_map(|p| p.terms()).map(|t| &t.0).collect();
    points.sort_unstable();
    points.dedup();
    let on_axis =
        |j: usize| points.iter().filter(|a| a.iter().sum::<u32>() == a[j]).map(|a| a[j]).max();
    let lengths = Vec::from_iter((0..n).map(|j| on_axis(j).unwrap_or(0).max(1)));
    let reach = |a: &Monomial| (0..n).map(|j| f64::from(a[j]) / f64::from(lengths[j])).sum::<f64>();
    points.sort_by(|a, b| reach(b).total_cmp(&reach(a)));

    let mut hull = Hull::simplex(&lengths)?;
    points.into_iter().try_for_each(|point| hull.add(point))?;
    hull.volume.try_into().ok()
}

struct Hull {
    vertices: Vec<Vec<u32>>,
    facets: Vec<Facet>,
    volume: i128,
}

impl Hull {
    /// The simplex of the origin, which is the last vertex, and of these points on the axes.
    fn simplex(lengths: &[u32]) -> Option<Self> {
        let n = Some(lengths.len()).filter(|&n| n < MAX_VERTICES)?;
        let volume = lengths.iter().try_fold(1i128, |product, &l| product.checked_mul(l.into()))?;
        let vertex = |k: usize| (0..n).map(|j| if j == k { lengths[j] } else { 0 }).collect();
        let opposite = |k: usize| {
            let vertices = (0..=n).filter(|&j| j != k).fold(VertexSet::default(), VertexSet::with);
            let slope = |j: usize| volume / i128::from(lengths[j]);
            let height = match k == n {
                true => (0..n).map(slope).chain([-volume]).collect(),
                false => (0..=n).map(|j| if j == k { -slope(j) } else { 0 }).collect(),
            };
            Facet { vertices, height }
        };
        Some(Self {
            vertices: (0..=n).map(vertex).collect(),
            facets: (0..=n).map(opposite).collect(),
            volume,
        })
    }

    /// Joins a point to the facets that it sees.
    fn add(&mut self, point: &[u32]) -> Option<()> {
        let heights: Vec<i128> =
            self.facets.iter().map(|f| f.height_of(point)).collect::<Option<_>>()?;
        if heights.iter().all(|&height| height <= 0) {
            return Some(());
        }
        if self.vertices.len() == MAX_VERTICES || self.facets.len() > MAX_FACETS {
            return None;
        }
        let all = std::mem::take(&mut self.facets).into_iter().zip(heights);
        let (seen, hidden): (Vec<_>, Vec<_>) = all.partition(|(_, height)| *height > 0);
        for (front, above) in &seen {
            self.volume = self.volume.checked_add(*above)?;
            for (back, below) in &hidden {
                let ridge = front.vertices.common(back.vertices);
                if ridge.len() + 1 != point.len() {
                    continue;
                }
                // The heights are determinants, so this division is exact (Grassmann and Plücker).
                let depth =
                    -front.height_of(&self.vertices[back.vertices.first_outside(ridge)?])?;
                let entry = |(f, b): (&i128, &i128)| {
                    Some(above.checked_mul(*b)?.checked_sub(below.checked_mul(*f)?)? / depth)
                };
                let height =
                    front.height.iter().zip(&back.height).map(entry).collect::<Option<_>>()?;
                self.facets.push(Facet { vertices: ridge.with(self.vertices.len()), height });
            }
        }
        self.facets.extend(hidden.into_iter().map(|(facet, _)| facet));
        self.vertices.push(point.to_vec());
        Some(())
    }
}

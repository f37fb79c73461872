//! The plane of a picture, and the group in floating point.

use num_complex::Complex64;

use crate::arith::Number;
use crate::context::Random;
use crate::group::{Group, Reflection, Vector};

type SparseRow = Vec<(usize, f64)>;

/// A linear map from the variables to the plane.
pub(super) struct Projection {
    /// The linear forms that give the two coordinates. One variable has only the first.
    forms: Vec<Vec<f64>>,
    /// The root and coroot of each simple reflection.
    simple: Vec<(SparseRow, SparseRow)>,
    /// The directions of the mirrors, if the plane shows them all as lines.
    pub mirrors: Vec<[f64; 2]>,
    pub description: String,
}

impl Projection {
    pub fn new(group: &Group, variables: &[String]) -> Self {
        let floats = |v: &Vector| v.entries().iter().map(|(i, c)| (*i, c.to_f64())).collect();
        let reflections = group.simple_reflections();
        let simple: Vec<_> =
            reflections.iter().map(|s| (floats(&s.root), floats(&s.coroot))).collect();
        let n = variables.len();
        let unit = |i: usize| (0..n).map(|j| f64::from(i == j)).collect::<Vec<_>>();
        let (forms, description) = match (variables, reflections.len()) {
            ([x], _) => (vec![unit(0)], format!("{x} in the complex plane")),
            ([x, y], _) | ([x, y, ..], 0) => {
                (vec![unit(0), unit(1)], format!("{x} across, {y} up"))
            }
            _ => {
                let space = Space::new(group);
                let roots: Vec<_> =
                    reflections.iter().map(|s| space.normalized(to_floats(&s.root()))).collect();
                let plane = space.coxeter_plane(&roots);
                let name =
                    if plane.is_some() { "the Coxeter plane" } else { "a plane through roots" };
                let candidates = plane.into_iter().flatten().chain(roots).chain((0..n).map(unit));
                (space.orthonormal_pair(candidates), format!("projected on {name}"))
            }
        };
        let mut projection = Self { forms, simple, mirrors: Vec::new(), description };
        if n > 1 && reflections.len() <= 2 {
            projection.mirrors = projection.mirror_lines(group);
        }
        projection
    }

    /// Where a point is drawn: by its real part, unless there is only one variable.
    pub fn place(&self, point: &[Complex64]) -> [f64; 2] {
        let value = |form: &Vec<f64>| form.iter().zip(point).map(|(c, x)| c * x.re).sum();
        [value(&self.forms[0]), self.forms.get(1).map_or(point[0].im, value)]
    }

    /// Moves a point to a random one of its orbit, by a lazy walk long enough to mix.
    pub fn scatter(&self, point: &mut [Complex64], random: &mut Random) {
        let rank = self.simple.len();
        for _ in 0..(4 * rank.pow(3)).clamp(200, 4000) {
            if let Some((root, coroot)) = self.simple.get(random.below(rank as u64 + 1) as usize) {
                let value: Complex64 = root.iter().map(|&(i, c)| point[i] * c).sum();
                coroot.iter().for_each(|&(i, c)| point[i] -= value * c);
            }
        }
    }

    /// The mirrors of a group of rank at most 2, whose roots lie in the span of the two forms.
    fn mirror_lines(&self, group: &Group) -> Vec<[f64; 2]> {
        let (u, w) = (&self.forms[0], &self.forms[1]);
        let direction = |root: &[f64]| {
            // The root is a·u + b·w, so its mirror runs along (b, −a).
            let (ru, rw) = (dot(root, u), dot(root, w));
            let (a, b) = (ru * dot(w, w) - rw * dot(u, w), rw * dot(u, u) - ru * dot(u, w));
            [b / a.hypot(b), -a / a.hypot(b)]
        };
        let pair = |s: &Reflection| (to_floats(&s.root()), to_floats(&s.coroot()));
        let mut chain: Vec<_> = group.simple_reflections().iter().map(pair).collect();
        let count: u32 = group.degrees().iter().map(|degree| degree - 1).sum();
        // Each further mirror is the last but one, reflected in the last.
        while let [.., (alpha, alpha_check), (beta, beta_check)] = &chain[..]
            && chain.len() < count as usize
        {
            let root = combine(alpha, -dot(alpha, beta_check), beta);
            chain.push((root, combine(alpha_check, -dot(beta, alpha_check), beta_check)));
        }
        chain.iter().map(|(root, _)| direction(root)).collect()
    }
}

/// Linear forms, with the invariant inner product.
struct Space(Vec<Vec<f64>>);

impl Space {
    fn new(group: &Group) -> Self {
        Self(group.dual_inner_product().iter().map(|row| to_floats(row)).collect())
    }

    fn product(&self, a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(&self.0).filter(|(c, _)| **c != 0.0).map(|(c, row)| c * dot(row, b)).sum()
    }

    fn normalized(&self, form: Vec<f64>) -> Vec<f64> {
        let length = self.product(&form, &form).sqrt();
        form.iter().map(|c| c / length).collect()
    }

    /// Gram and Schmidt's process on the first two independent forms.
    fn orthonormal_pair(&self, candidates: impl Iterator<Item = Vec<f64>>) -> Vec<Vec<f64>> {
        let mut pair: Vec<Vec<f64>> = Vec::new();
        for form in candidates {
            let rest =
                pair.iter().fold(form.clone(), |f, e| combine(&f, -self.product(&form, e), e));
            if self.product(&rest, &rest) > 1e-12 * self.product(&form, &form) {
                pair.push(self.normalized(rest));
            }
            if pair.len() == 2 {
                break;
            }
        }
        pair
    }

    /// Two forms that span the plane that a Coxeter element turns least: the sums over the two
    /// colours of the diagram, weighted by its dominant eigenvector. `None` if it has no edge.
    fn coxeter_plane(&self, roots: &[Vec<f64>]) -> Option<[Vec<f64>; 2]> {
        let rank = roots.len();
        let edges = |i: usize| {
            let all = (0..rank).map(|j| (j, -self.product(&roots[i], &roots[j])));
            all.filter(|edge| edge.1 > 1e-9).collect()
        };
        let edges: Vec<SparseRow> = (0..rank).map(edges).collect();
        edges.iter().flatten().next()?;
        let mut weights = vec![1.0; rank];
        for _ in 0..(8 * rank * rank).clamp(200, 20_000) {
            let grown =
                |i: usize| weights[i] + edges[i].iter().map(|&(j, c)| c * weights[j]).sum::<f64>();
            let next: Vec<f64> = (0..rank).map(grown).collect();
            let largest = next.iter().copied().fold(0.0, f64::max);
            weights = next.iter().map(|weight| weight / largest).collect();
        }
        let mut sums = [(); 2].map(|()| vec![0.0; self.0.len()]);
        let (mut is_coloured, mut pending) = (vec![false; rank], Vec::new());
        for start in 0..rank {
            pending.push((start, 0));
            while let Some((i, colour)) = pending.pop() {
                if !std::mem::replace(&mut is_coloured[i], true) {
                    sums[colour] = combine(&sums[colour], weights[i], &roots[i]);
                    pending.extend(edges[i].iter().map(|&(j, _)| (j, 1 - colour)));
                }
            }
        }
        Some(sums)
    }
}

fn to_floats(numbers: &[Number]) -> Vec<f64> {
    numbers.iter().map(Number::to_f64).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// a + c·b.
fn combine(a: &[f64], c: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + c * b).collect()
}

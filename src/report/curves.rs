//! The real points of plane curves, as line segments for a picture.

use num_complex::Complex64;

use crate::numeric::ball::{Disc, Discs};
use crate::parallel::par_map;
use crate::program::{Evaluator, Program};

/// The cells along each side of the square.
const CELLS: usize = 241;
/// The halvings of an edge on which the sign changes.
const HALVINGS: usize = 30;

type PlanePoint = [f64; 2];

/// The zeros of the first polynomial in the square of this half-width, in units of that, by marching
/// triangles. Only those count at which the other polynomials vanish too.
pub(super) fn segments(curve: &Program, reach: f64) -> Vec<[PlanePoint; 2]> {
    let evaluator = Evaluator::new(curve, &Discs).expect("discs hold every number");
    let values = |place: PlanePoint, radius: f64| {
        evaluator
            .run(&place.map(|c| Disc::from(Complex64::from(c * reach)).widened(radius * reach)))
    };
    let is_positive = |place| values(place, 0.0)[0].centre().re > 0.0;
    // The offsets keep lines such as x = y off the corners.
    let corner = |i: usize, j: usize| {
        [(i, 0.013), (j, 0.029)].map(|(k, offset)| 2.0 * (k as f64 + offset) / CELLS as f64 - 1.0)
    };
    let signs =
        par_map(0..=CELLS, |i| Vec::from_iter((0..=CELLS).map(|j| is_positive(corner(i, j)))));
    let crossing = |[mut inside, mut outside]: [PlanePoint; 2]| {
        for _ in 0..HALVINGS {
            let middle = [0, 1].map(|k| inside[k].midpoint(outside[k]));
            *if is_positive(middle) { &mut inside } else { &mut outside } = middle;
        }
        let radius = (-(HALVINGS as f64)).exp2();
        values(inside, radius)
            .iter()
            .all(|value| value.contains_zero() == Some(true))
            .then_some(inside)
    };
    let in_triangle = |corners: [(usize, usize); 3]| {
        let (inside, outside): (Vec<_>, Vec<_>) =
            corners.into_iter().partition(|&(i, j)| signs[i][j]);
        let mut edges = inside
            .iter()
            .flat_map(|a| outside.iter().map(move |b| [a, b].map(|&(i, j)| corner(i, j))));
        Some([crossing(edges.next()?)?, crossing(edges.next()?)?])
    };
    let column = |i| {
        let triangles = (0..CELLS)
            .flat_map(|j| [(i + 1, j), (i, j + 1)].map(|third| [(i, j), (i + 1, j + 1), third]));
        Vec::from_iter(triangles.filter_map(in_triangle))
    };
    par_map(0..CELLS, column).concat()
}

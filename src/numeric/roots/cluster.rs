//! Jumps into tight clusters of roots, which the secular iteration enters by a few bits a round.
//!
//! The centre of k close roots is a simple root of the (k−1)th derivative, so Newton's method
//! doubles its bits. The Taylor coefficients there give the radii of the roots around it.

use super::isolate::{moved, starting_points};
use super::polynomial::BallPolynomial;
use crate::arith::Ring;
use crate::numeric::ball::{Ball, Balls, Magnitude};

/// A cluster is this many bits smaller than its centre, and than its distance to other nodes.
const TIGHT_BITS: i64 = 24;
/// New nodes must be this many bits closer together than the old ones.
const GAIN_BITS: i64 = 8;

/// Some nodes that lie much closer to each other than to anything else.
pub(super) struct Cluster {
    pub members: Vec<usize>,
    radius: Magnitude,
    /// The distance to the other nodes, or to the origin.
    room: Magnitude,
}

impl Cluster {
    /// The smallest cluster around a node, given its size and its distances to all the nodes.
    pub fn around(size: Magnitude, distances: impl Iterator<Item = Magnitude>) -> Option<Self> {
        let mut sorted: Vec<(usize, Magnitude)> = distances.enumerate().collect();
        sorted.sort_by_key(|(_, distance)| distance.exponent());
        (2..=sorted.len()).find_map(|count| {
            let (radius, next) = (sorted[count - 1].1, sorted.get(count));
            let room = next.map_or(size, |(_, distance)| distance.min(size));
            let members = || sorted[..count].iter().map(|(index, _)| *index).collect();
            (radius.shifted(TIGHT_BITS) < room).then(|| Self { members: members(), radius, room })
        })
    }

    /// Better nodes for the members, one of which is at `start`; `None` if they are good enough.
    pub fn tightened(&self, polynomial: &BallPolynomial, start: &Ball) -> Option<Vec<Ball>> {
        let (count, mut centre) = (self.members.len(), start.clone());
        let goal = (self.radius * self.radius / self.room).shifted(-GAIN_BITS);
        // Distinct roots are never this close, and multiple ones would raise the cost for ever.
        let degree = polynomial.coefficients(0).len() as i64;
        let depth = centre.size().exponent() - goal.exponent();
        if depth > 4 * degree * (polynomial.height() as i64 + degree) {
            return None;
        }
        let scale = polynomial.precision(&centre, Magnitude::ONE) as i64;
        let leading = polynomial.coefficients(0).last()?.size().exponent();
        let others = (degree - 1 - count as i64) * self.room.exponent();
        let bits = scale - leading - others - count as i64 * goal.exponent() + 64;
        let ring = Balls::new(bits.max(depth + 64) as u64);
        for _ in 0..2 {
            let taylor = taylor(&ring, polynomial, &centre, count);
            let slope = ring.mul(&taylor[count], &ring.integer(count as i64));
            let step = ring.div(&taylor[count - 1], &slope)?;
            centre = Balls::new(depth as u64 + 64).sub(&centre, &step).centre();
        }
        let mut taylor = taylor(&ring, polynomial, &centre, count);
        let floor = (0..count).fold(taylor[count].size(), |size, _| size * goal);
        taylor[0] = taylor[0].upper().max(floor).into();
        let offsets = starting_points(&taylor);
        let is_gain = |offset: &Ball| offset.size().shifted(GAIN_BITS) < self.radius;
        let place = |offset: &Ball| moved(&centre, offset, offset.size());
        (offsets.len() == count && offsets.iter().all(is_gain))
            .then(|| offsets.iter().map(place).collect())
    }
}

/// The coefficients of p(centre + t), up to this order.
fn taylor(ring: &Balls, polynomial: &BallPolynomial, centre: &Ball, order: usize) -> Vec<Ball> {
    let mut coefficients = polynomial.coefficients(ring.bits()).to_vec();
    for done in 0..=order {
        ring.divide_at(&mut coefficients[done..], centre);
    }
    coefficients.truncate(order + 1);
    coefficients
}

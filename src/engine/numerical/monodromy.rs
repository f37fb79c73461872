//! Finds zeros of F by carrying known points between the fibres F(x) = c.
//!
//! The fibres are the nodes of a graph, and an edge is an arc between two of them (Duff and
//! others, 2019). An edge matches the points of its nodes one to one, so
//! each match is followed once, from either side. The first node is c = 0. Every c is real, so for a
//! real F each point brings its conjugate.

use num_complex::Complex64;

use super::labels::{LabelIndex, Labelled};
use super::zeros::{Zeros, conjugates};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::numeric::ball::{Ball, Balls};
use crate::numeric::{Arc, Rung, Tracker, Waypoint};
use crate::parallel::par_map;

/// The node of the zeros themselves.
const TARGET: usize = 0;
/// The random points that are carried to a new node.
const SEEDS: usize = 8;
/// The fewest paths that an edge is offered in one round.
const MIN_BATCH: usize = 128;
/// A long path is cheaper lost than finished, since another edge will make up for it.
const LADDER: [Rung; 2] = [
    Rung { max_newton_steps: 1000, ..Rung::DOUBLES },
    Rung { max_newton_steps: 1200, ..Rung::PAIRS },
];

pub(super) struct Graph {
    pub tracker: Tracker,
    nodes: Vec<GraphNode>,
    edges: Vec<Edge>,
    extensions: usize,
    /// Paths that stopped short of the target.
    pub open: Vec<(Arc, Waypoint)>,
}

/// That of the target lists no points.
struct GraphNode {
    value: Vec<Complex64>,
    points: Vec<Waypoint>,
    labels: LabelIndex,
}

struct Edge {
    nodes: [usize; 2],
    /// The arc that leaves each node.
    arcs: [Arc; 2],
    /// Whether each point of each node has been followed along this edge, or reached.
    is_matched: [Vec<bool>; 2],
}

impl Edge {
    fn unmatched(&self, side: usize, points: usize) -> impl Iterator<Item = usize> {
        (0..points).filter(move |&k| self.is_matched[side].get(k) != Some(&true))
    }

    fn mark(&mut self, side: usize, point: usize) {
        let marks = &mut self.is_matched[side];
        marks.resize(marks.len().max(point + 1), false);
        marks[point] = true;
    }
}

impl Graph {
    pub fn new(zeros: &Zeros) -> Self {
        let target = GraphNode::new(zeros, vec![Complex64::ZERO; zeros.system.sizes.len()]);
        let tracker = Tracker::new(zeros.system.form.linearized.clone());
        Self { tracker, nodes: vec![target], edges: Vec::new(), extensions: 0, open: Vec::new() }
    }

    /// Follows a batch of paths on each edge, and gives their number. It is 0 once all are matched.
    pub fn advance(&mut self, context: &Context, zeros: &mut Zeros) -> Result<usize> {
        let size =
            |node: usize| if node == TARGET { zeros.len() } else { self.nodes[node].points.len() };
        let (batch, mut departures) = (MIN_BATCH.max(zeros.len() / 4), Vec::new());
        for (index, edge) in self.edges.iter().enumerate() {
            // From the fuller side, more paths end at new points.
            let unmatched = |side: usize| edge.unmatched(side, size(edge.nodes[side]));
            let side = usize::from(unmatched(1).count() >= unmatched(0).count());
            departures.extend(unmatched(side).take(batch).map(|point| (index, side, point)));
        }
        let start =
            |&(edge, side, point): &(usize, usize, usize)| match self.edges[edge].nodes[side] {
                TARGET => Waypoint::start(zeros.scaled_point(point)),
                node => self.nodes[node].points[point].clone(),
            };
        let leg = |departure @ &(edge, side, _): &(usize, usize, usize)| {
            let edge = &self.edges[edge];
            (edge.arcs[side].clone(), start(departure), edge.nodes[1 - side])
        };
        let arrivals = self.carry(context, zeros, departures.iter().map(leg).collect())?;
        for (&(edge, side, point), arrival) in departures.iter().zip(arrivals) {
            self.edges[edge].mark(side, point);
            arrival.into_iter().for_each(|point| self.edges[edge].mark(1 - side, point));
        }
        Ok(departures.len())
    }

    /// Adds a node with its edges, and every other time only one more edge to the target.
    ///
    /// The last few zeros lie apart from the others. They need the loops of a node that `is_far`.
    pub fn extend(&mut self, context: &Context, zeros: &mut Zeros, is_far: bool) -> Result<()> {
        let mut random = context.fork(self.extensions).random("monodromy");
        self.extensions += 1;
        let last = self.nodes.len() - 1;
        if self.extensions.is_multiple_of(2) && !is_far {
            self.join(TARGET, last, &mut random);
            return Ok(());
        }
        // The values must have the size of the terms of F at its zeros, or loops would not move those.
        let spread = (last.min(6) as f64 * random.real() / 2.0).exp2();
        let seeds = Vec::from_iter((0..SEEDS).map(|_| random_point(zeros, spread, &mut random)));
        let value = |x: &[Ball]| Balls::new(128).evaluate(&zeros.system.form.values, x);
        let values = Vec::from_iter(
            seeds.iter().map(|x| Vec::from_iter(value(x).iter().map(Ball::to_complex64))),
        );
        // Smaller values make shorter paths, so two nodes in three take the smallest.
        let bulk =
            |value: &&Vec<Complex64>| value.iter().map(|c| c.norm().ln()).sum::<f64>() as i64;
        let value = match is_far {
            true => values.iter().max_by_key(bulk),
            false => values.iter().take(if last % 3 == 2 { 1 } else { SEEDS }).min_by_key(bulk),
        };
        let value = value.expect("there are seeds");
        self.nodes.push(GraphNode::new(zeros, value.iter().map(|c| c.re.into()).collect()));
        self.join(TARGET, last + 1, &mut random);
        self.join(last, last + 1, &mut random);
        if last != TARGET {
            // The target may have fewer points than other fibres, so these need loops of their own.
            self.join(last, last + 1, &mut random);
        }
        let leg = |(x, from): (Vec<Ball>, Vec<Complex64>)| {
            let to = self.nodes[last + 1].value.clone();
            (Arc { from, to, twist: random_twist(&mut random) }, Waypoint::start(x), last + 1)
        };
        self.carry(context, zeros, seeds.into_iter().zip(values).map(leg).collect()).map(drop)
    }

    /// The most points of a fibre other than the target.
    pub fn fullest(&self) -> usize {
        self.nodes.iter().map(|node| node.points.len()).max().unwrap_or(0)
    }

    /// Takes up paths that stopped short of the target.
    pub fn resume(
        &mut self,
        context: &Context,
        zeros: &mut Zeros,
        rung: Rung,
        paths: &[(Arc, Waypoint)],
    ) -> Result<()> {
        let starts = Vec::from_iter(paths.iter().map(|(arc, start)| (arc, start)));
        let ends = paths
            .iter()
            .map(|path| path.0.clone())
            .zip(self.tracker.follow(context, rung, &starts)?);
        let (arrived, stopped): (Vec<_>, Vec<_>) = ends.partition(|(_, end)| end.has_arrived);
        self.open.extend(stopped);
        zeros
            .admit(
                context,
                &self.tracker,
                &Vec::from_iter(arrived.iter().map(|path| &path.1.point[..])),
                rung.bits,
            )
            .map(drop)
    }

    fn join(&mut self, a: usize, b: usize, random: &mut Random) {
        let (from, to) = (self.nodes[a].value.clone(), self.nodes[b].value.clone());
        // An arc and its conjugate bound a loop, and so do two arcs that are far apart.
        let is_wide = self.edges.len().is_multiple_of(2);
        let twist = Complex64::cis(if is_wide { 2.1 } else { 0.8 } + 0.4 * random.real());
        let arc = Arc { from, to, twist };
        self.edges.push(Edge {
            nodes: [a, b],
            arcs: [arc.clone(), arc.reversed()],
            is_matched: Default::default(),
        });
    }

    /// Follows arcs to their nodes, and gives the point of its node that each reaches.
    fn carry(
        &mut self,
        context: &Context,
        zeros: &mut Zeros,
        legs: Vec<(Arc, Waypoint, usize)>,
    ) -> Result<Vec<Option<usize>>> {
        let (mut arrivals, mut open) =
            (vec![None; legs.len()], Vec::from_iter(legs.into_iter().enumerate()));
        for rung in LADDER {
            let paths = Vec::from_iter(open.iter().map(|(_, (arc, start, _))| (arc, start)));
            let ends = self.tracker.follow(context, rung, &paths)?;
            open.iter_mut().zip(ends).for_each(|((_, leg), end)| leg.1 = end);
            // An end that becomes a start goes up the whole ladder, which improves it.
            let is_last = rung.bits == Rung::PAIRS.bits;
            let arrived =
                open.extract_if(.., |(_, leg)| leg.1.has_arrived && (is_last || leg.2 == TARGET));
            let (home, away): (Vec<_>, Vec<_>) = arrived.partition(|(_, leg)| leg.2 == TARGET);
            let ends = Vec::from_iter(home.iter().map(|(_, leg)| &leg.1.point[..]));
            for (zero, (k, _)) in
                zeros.admit(context, &self.tracker, &ends, rung.bits)?.into_iter().zip(&home)
            {
                arrivals[*k] = zero;
            }
            let labels = par_map(&away, |(_, leg)| zeros.labelled(&leg.1.point, rung.bits, false));
            for ((k, (_, end, node)), label) in away.into_iter().zip(labels) {
                let mirrored = (conjugates(&end.point), label.conjugate());
                arrivals[k] = Some(self.nodes[node].insert(end.point, label));
                if zeros.is_paired {
                    self.nodes[node].insert(mirrored.0, mirrored.1);
                }
            }
        }
        let lost = open.into_iter().filter(|(_, leg)| leg.2 == TARGET);
        self.open.extend(lost.map(|(_, (arc, end, _))| (arc, end)));
        Ok(arrivals)
    }
}

impl GraphNode {
    fn new(zeros: &Zeros, value: Vec<Complex64>) -> Self {
        Self { value, points: Vec::new(), labels: zeros.empty_index(false) }
    }

    /// Adds the point if it seems new, and gives its place.
    fn insert(&mut self, point: Vec<Ball>, label: Labelled) -> usize {
        self.labels.find(&label.blurred(Rung::DOUBLES.bits)).unwrap_or_else(|| {
            self.labels.push(label.centre());
            self.points.push(Waypoint::start(point));
            self.points.len() - 1
        })
    }
}

fn random_twist(random: &mut Random) -> Complex64 {
    Complex64::cis(1.5 * random.real())
}

/// A point about as large as a known zero, or as 1, times the spread.
fn random_point(zeros: &Zeros, spread: f64, random: &mut Random) -> Vec<Ball> {
    let known =
        (zeros.len() > 0).then(|| zeros.scaled_point(random.below(zeros.len() as u64) as usize));
    let coordinate = |j: usize| {
        let noise = Complex64::new(random.real(), random.real());
        let near = |known: &Vec<Ball>| known[j].to_complex64() * (1.0 + 0.3 * noise) + 0.1 * noise;
        Ball::from(known.as_ref().map_or(noise, near) * spread)
    };
    (0..zeros.system.sizes.len()).map(coordinate).collect()
}

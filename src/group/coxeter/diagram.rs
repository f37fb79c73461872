//! Coxeter diagrams, and their classification (Bourbaki, chapter VI, section 4).

use std::f64::consts::PI;

use num_traits::Zero;

use super::Group;
use super::kind::Kind;
use super::reflection::Reflection;
use super::table::Table;
use crate::arith::{Irrational, Number};
use crate::numeric::{approximate, sign};

/// The type of an irreducible finite reflection group. Each group has one: I2(4) is `B(2)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum CoxeterType {
    A(usize),
    B(usize),
    D(usize),
    E(usize),
    F4,
    H(usize),
    I(u32),
}

/// A connected part of a diagram.
#[derive(Clone, Debug)]
pub(crate) struct Subdiagram {
    pub shape: CoxeterType,
    /// Indices of simple reflections, in the order of the catalogue's.
    pub nodes: Vec<usize>,
}

impl CoxeterType {
    /// The catalogue group of this type. A_n permutes n + 1 variables.
    pub fn kind(self) -> Kind {
        match self {
            Self::A(n) => Kind::Symmetric(n + 1),
            Self::B(n) => Kind::Signed(n),
            Self::D(n) => Kind::EvenSigned(n),
            Self::E(n) => Kind::Table(Table::exceptional(&format!("E{n}"))),
            Self::F4 => Kind::Table(Table::exceptional("F4")),
            Self::H(n) => Kind::Table(Table::exceptional(&format!("H{n}"))),
            Self::I(m) => Kind::Dihedral(m),
        }
    }
}

/// The order of the product of two different reflections; `None` if it is infinite.
pub(super) fn rotation_order(s: &Reflection, t: &Reflection) -> Option<u32> {
    let (a, b) = (s.cartan(t), t.cartan(s));
    if a.is_zero() || b.is_zero() {
        return (a == b).then_some(2);
    }
    let trace = a * b - Number::from(2);
    // A rotation whose trace has degree at most 2 has order at most 12.
    let is_quadratic = !matches!(trace.irrational(), Some(Irrational::Cosine(_)));
    let limit = if is_quadratic { 12 } else { Group::MAX_POLYGON };
    let order = power_traces(trace).take(limit as usize).position(|t| t == Number::from(2))?;
    // The traces ±2 belong to shears.
    (order >= 2).then_some(order as u32 + 1)
}

/// The traces 2·cos(kθ) for k = 1, 2, … of the powers of a rotation with the trace 2·cos θ.
pub(super) fn power_traces(trace: Number) -> impl Iterator<Item = Number> {
    let pairs = std::iter::successors(Some((Number::from(2), trace.clone())), move |(a, b)| {
        Some((b.clone(), &trace * b - a))
    });
    pairs.map(|pair| pair.1)
}

/// The cosine of the angle between two roots that generate a finite group.
pub(crate) fn cosine(s: &Reflection, t: &Reflection) -> f64 {
    let a = s.cartan(t);
    f64::from(sign(&a) as i8) * approximate(&(a * t.cartan(s))).sqrt() / 2.0
}

/// The m for which the roots are at the angle π − π/m, as simple roots are.
pub(crate) fn bond(s: &Reflection, t: &Reflection) -> Option<u32> {
    let m = rotation_order(s, t)?;
    // The angle is a multiple of π/m, so rounding decides.
    (m == 2 || ((-cosine(s, t)).acos() * f64::from(m) / PI).round() == 1.0).then_some(m)
}

/// The components of a simple system; `None` unless it is one, of a finite group.
pub(crate) fn classify(simple: &[Reflection]) -> Option<Vec<Subdiagram>> {
    let mut edges = vec![Vec::new(); simple.len()];
    for (i, s) in simple.iter().enumerate() {
        for (j, t) in simple[..i].iter().enumerate() {
            let m = bond(s, t)?;
            if m > 2 {
                edges[i].push((j, m));
                edges[j].push((i, m));
            }
        }
    }
    let diagram = Diagram { edges };
    let mut is_seen = vec![false; simple.len()];
    let mut components = Vec::new();
    while let Some(first) = is_seen.iter().position(|seen| !seen) {
        let mut nodes = vec![first];
        is_seen[first] = true;
        let mut visited = 0;
        while let Some(&node) = nodes.get(visited) {
            let neighbours = diagram.edges[node].iter().map(|edge| edge.0);
            nodes.extend(neighbours.filter(|&j| !std::mem::replace(&mut is_seen[j], true)));
            visited += 1;
        }
        nodes.sort_unstable();
        components.push(diagram.recognise(&nodes)?);
    }
    Some(components)
}

/// For each node, its neighbours and the labels of the edges to them.
struct Diagram {
    edges: Vec<Vec<(usize, u32)>>,
}

impl Diagram {
    fn recognise(&self, nodes: &[usize]) -> Option<Subdiagram> {
        let valence = |node: usize| self.edges[node].len();
        let is_tree = nodes.iter().map(|&i| valence(i)).sum::<usize>() == 2 * (nodes.len() - 1);
        let forks: Vec<usize> = nodes.iter().copied().filter(|&i| valence(i) > 2).collect();
        match forks[..] {
            _ if !is_tree => None,
            [] => {
                let mut ends = nodes.iter().filter(|&&i| valence(i) < 2);
                ends.find_map(|&end| self.recognise_path(self.arm(end, end)))
            }
            [fork] if nodes.iter().flat_map(|&i| &self.edges[i]).all(|edge| edge.1 == 3) => {
                self.recognise_star(fork)
            }
            _ => None,
        }
    }

    /// The nodes from `start` to a leaf, away from `behind`.
    fn arm(&self, mut behind: usize, start: usize) -> Vec<usize> {
        let (mut arm, mut node) = (vec![start], start);
        while let Some(&(next, _)) = self.edges[node].iter().find(|edge| edge.0 != behind) {
            (behind, node) = (node, next);
            arm.push(node);
        }
        arm
    }

    fn recognise_path(&self, nodes: Vec<usize>) -> Option<Subdiagram> {
        let label = |pair: &[usize]| Some(self.edges[pair[0]].iter().find(|e| e.0 == pair[1])?.1);
        let labels: Vec<u32> = nodes.windows(2).filter_map(label).collect();
        let plain = labels.iter().take_while(|&&m| m == 3).count();
        let shape = match (plain, &labels[plain..]) {
            (_, []) => CoxeterType::A(nodes.len()),
            (_, [4]) => CoxeterType::B(nodes.len()),
            (1, [4, 3]) => CoxeterType::F4,
            (0, [5, 3] | [5, 3, 3]) => CoxeterType::H(nodes.len()),
            (0, [m]) => CoxeterType::I(*m),
            _ => return None,
        };
        Some(Subdiagram { shape, nodes })
    }

    fn recognise_star(&self, fork: usize) -> Option<Subdiagram> {
        let mut arms: Vec<_> = self.edges[fork].iter().map(|e| self.arm(fork, e.0)).collect();
        arms.sort_by_key(|arm| std::cmp::Reverse(arm.len()));
        let [long, middle, short] = &arms[..] else { return None };
        match (long.len(), middle.len(), short.len()) {
            (length, 1, 1) => Some(Subdiagram {
                shape: CoxeterType::D(length + 3),
                nodes: long.iter().rev().copied().chain([fork, middle[0], short[0]]).collect(),
            }),
            (length @ 2..=4, 2, 1) => {
                // Of the equal arms of E6, the one with the lower nodes comes first.
                let (first, last) = if length == 2 { (long, middle) } else { (middle, long) };
                let nodes = [&[first[1], short[0], first[0], fork], &last[..]].concat();
                Some(Subdiagram { shape: CoxeterType::E(length + 4), nodes })
            }
            _ => None,
        }
    }
}

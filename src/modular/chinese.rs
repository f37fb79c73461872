//! Chinese remaindering of many integers over the same primes.
//!
//! With M the product of the primes, the integer is Σ c_i·M/p_i modulo M, where c_i is its residue
//! divided by M/p_i. The sum runs over a product tree whose leaves are plain matrix products.

use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use crate::arith::{Field, PrimeField, Ring, wide_dot};

/// Up to this many primes, the quadratic leaf beats splitting.
const LEAF_PRIMES: usize = 96;

pub(super) struct Remaindering {
    tree: Tree,
    /// (M/p_i)^-1 modulo p_i.
    weights: Vec<u64>,
    reciprocals: Vec<f64>,
}

struct Tree {
    modulus: Natural,
    branches: Branches,
}

enum Branches {
    /// For each limb position, that limb of every M/p_i.
    Leaf(Vec<Vec<u64>>),
    Halves(Box<[Tree; 2]>),
}

impl Remaindering {
    /// The primes must be distinct and below 2^50.
    pub fn new(fields: &[PrimeField]) -> Self {
        let tree = Tree::new(fields);
        let mut weights = Vec::new();
        tree.weigh(fields, &Natural::from(1u32), &mut weights);
        let reciprocals = fields.iter().map(|field| (field.modulus() as f64).recip()).collect();
        Self { tree, weights, reciprocals }
    }

    pub fn modulus(&self) -> &Natural {
        &self.tree.modulus
    }

    /// What each residue must be multiplied by before [`Self::combine`].
    pub fn weights(&self) -> &[u64] {
        &self.weights
    }

    /// The integer nearest to zero with these weighted residues.
    pub fn combine(&self, weighted: &[u64]) -> Integer {
        let turns: f64 = weighted.iter().zip(&self.reciprocals).map(|(&c, r)| c as f64 * r).sum();
        Integer::from(self.tree.sum(weighted))
            - Integer::from(self.modulus() * Natural::from(turns.round() as u64))
    }
}

impl Tree {
    fn new(fields: &[PrimeField]) -> Self {
        if fields.len() > LEAF_PRIMES {
            let (left, right) = fields.split_at(fields.len() / 2);
            let halves = [Self::new(left), Self::new(right)];
            let modulus = &halves[0].modulus * &halves[1].modulus;
            return Self { modulus, branches: Branches::Halves(halves.into()) };
        }
        let primes = || fields.iter().map(|field| Natural::from(field.modulus()));
        let modulus: Natural = primes().product();
        let mut limbs = vec![vec![0; fields.len()]; modulus.as_limbs_asc().len()];
        for (i, prime) in primes().enumerate() {
            for (row, limb) in limbs.iter_mut().zip((&modulus / prime).as_limbs_asc()) {
                row[i] = *limb;
            }
        }
        Self { modulus, branches: Branches::Leaf(limbs) }
    }

    /// Appends the weights of this subtree's primes; `outside` is the product of all the others.
    fn weigh(&self, fields: &[PrimeField], outside: &Natural, weights: &mut Vec<u64>) {
        match &self.branches {
            Branches::Leaf(_) => {
                // Modulo p_i, every cofactor in this sum but its own vanishes.
                let cofactors = self.sum(&vec![1; fields.len()]);
                let weight = |field: &PrimeField| {
                    field.inverse(&field.mul(&field.natural(outside), &field.natural(&cofactors)))
                };
                weights.extend(
                    fields.iter().map(|field| weight(field).expect("the primes are distinct")),
                );
            }
            Branches::Halves(halves) => {
                let ([left, right], (first, second)) =
                    (&**halves, fields.split_at(fields.len() / 2));
                left.weigh(first, &(outside * &right.modulus % &left.modulus), weights);
                right.weigh(second, &(outside * &left.modulus % &right.modulus), weights);
            }
        }
    }

    fn sum(&self, weighted: &[u64]) -> Natural {
        match &self.branches {
            Branches::Leaf(rows) => {
                let (mut limbs, mut carry) = (Vec::with_capacity(rows.len() + 1), 0u128);
                for row in rows {
                    carry += wide_dot(row, weighted);
                    limbs.push(carry as u64);
                    carry >>= 64;
                }
                limbs.push(carry as u64);
                Natural::from_owned_limbs_asc(limbs)
            }
            Branches::Halves(halves) => {
                let ([left, right], (first, second)) =
                    (&**halves, weighted.split_at(weighted.len() / 2));
                left.sum(first) * &right.modulus + right.sum(second) * &left.modulus
            }
        }
    }
}

//! The isolated solutions beside an infinite set, modulo one prime.
//!
//! The *torsion* of R/I holds the elements a for which R·a has finite dimension. It is the largest
//! subspace of the [`Window`] that every variable maps into itself. It has the whole local algebra
//! of each isolated point, and a proper ideal of that of each embedded one. So an embedded point is
//! one at which all of it vanishes.

use std::collections::BTreeMap;

use super::general::{Parametrized, Parametrizer};
use super::multiplication::Multiplication;
use super::primary::{Decomposer, Primary};
use super::window::Window;
use crate::arith::lanes::{Echelon, LANES, Lanes, RowEntry, add_multiples};
use crate::arith::poly::{Poly, PolyRing, Quotient};
use crate::arith::{PrimeField, Ring};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::modular::rounds;
use crate::parallel::{par_map, try_par_map};

/// A subspace of a window. Each vector of its basis is a lead, plus a tail in the other monomials.
pub(super) struct Torsion {
    field: PrimeField,
    window: Window,
    leads: Vec<usize>,
    others: Vec<usize>,
    tails: Vec<Vec<u64>>,
}

fn gather(row: &[Lanes], columns: &[usize]) -> Vec<u64> {
    columns.iter().map(|&column| u64::get(row, column)).collect()
}

impl Torsion {
    /// The variables commute, so what is closed under one stays so when the next one shrinks it.
    /// The smallest variable has the sparsest products, and should come first.
    pub fn new(context: &Context, window: Window, variables: &[usize]) -> Result<Self> {
        let (field, size) = (window.lanes.fields()[0], window.size);
        let (leads, tails) = ((0..size).collect(), vec![Vec::new(); size]);
        let mut space = Self { field, window, leads, others: Vec::new(), tails };
        let mut random = context.random("torsion");
        for &variable in variables {
            context.report("separating the isolated solutions", 0, None)?;
            let form = space.window.variable(variable);
            if !(0..rounds(&field, 1)).all(|_| space.holds_product(&form, &mut random)) {
                space.shrink(context, &form)?;
            }
        }
        Ok(space)
    }

    pub fn is_zero(&self) -> bool {
        self.leads.is_empty()
    }

    /// The tail of the element with these coordinates.
    fn tail(&self, coordinates: &[u64]) -> Vec<u64> {
        self.field.combination(coordinates, &self.tails, self.others.len())
    }

    /// The terms of the element with these coordinates.
    fn terms(&self, coordinates: &[u64]) -> Vec<(usize, u64)> {
        let monomials = self.leads.iter().chain(&self.others).copied();
        monomials.zip(coordinates.iter().copied().chain(self.tail(coordinates))).collect()
    }

    fn random_element(&self, random: &mut Random) -> Vec<(usize, u64)> {
        self.terms(&self.field.random_point(self.leads.len(), random))
    }

    /// Whether the form times a random element lies in the subspace.
    fn holds_product(&self, form: &[u64], random: &mut Random) -> bool {
        let product = self.window.product(form, &self.random_element(random));
        (self.window.size..self.window.width).all(|column| u64::get(&product, column) == 0)
            && gather(&product, &self.others) == self.tail(&gather(&product, &self.leads))
    }

    /// These columns of the form times each vector of the basis.
    fn products(
        &self,
        context: &Context,
        form: &[u64],
        columns: &[usize],
    ) -> Result<Vec<Vec<Lanes>>> {
        let times = |&monomial: &usize| {
            Lanes::pack(&gather(&self.window.product(form, &[(monomial, 1)]), columns))
        };
        let others = par_map(&self.others, times);
        try_par_map(self.leads.iter().zip(&self.tails), |(lead, tail)| {
            let mut row = times(lead);
            add_multiples(
                &self.window.lanes,
                &mut row,
                tail.iter().copied().map(Lanes::splat),
                &others,
            );
            context.check().map(|()| row)
        })
    }

    /// Keeps the largest subspace that the form maps into itself. The functionals that tell a product
    /// from an element vanish on it, and so do their products with the form (Kalman, 1963).
    fn shrink(&mut self, context: &Context, form: &[u64]) -> Result<()> {
        let (lanes, size) = (&self.window.lanes, self.leads.len());
        let inside = self.products(context, form, &self.leads)?;
        let columns =
            Vec::from_iter(self.others.iter().copied().chain(self.window.size..self.window.width));
        let mut defects = self.products(context, form, &columns)?;
        let (tails, width) =
            (par_map(&self.tails, |tail| Lanes::pack(tail)), self.others.len().div_ceil(LANES));
        for (defect, row) in defects.iter_mut().zip(&inside) {
            let weights = (0..size).map(|j| Lanes::splat(self.field.neg(&u64::get(row, j))));
            add_multiples(lanes, &mut defect[..width], weights, &tails);
        }
        let matrix = Multiplication::of_rows(inside, Vec::new());
        let (operator, mut echelon, mut pivots) =
            (matrix.operator(lanes), Echelon::<u64>::new(lanes), Vec::new());
        for column in 0..columns.len() {
            let mut functional = Vec::from_iter(defects.iter().map(|row| u64::get(row, column)));
            loop {
                context.check()?;
                let mut row = Lanes::pack(&functional);
                let Some(pivot) = echelon.reduce(&mut row) else { break };
                functional = operator.apply(&Vec::from_iter((0..size).map(|j| u64::get(&row, j))));
                echelon.push(row, pivot);
                pivots.push(pivot);
            }
        }
        let relations = echelon.into_reduced();
        let free = Vec::from_iter((0..size).filter(|j| !pivots.contains(j)));
        let new_tails = par_map(&free, |&j| {
            let (own, mut tail) =
                (Vec::from_iter(relations.iter().map(|row| u64::get(row, j))), tails[j].clone());
            add_multiples(
                lanes,
                &mut tail,
                own.iter().copied().map(Lanes::splat),
                pivots.iter().map(|&k| &tails[k]),
            );
            (0..self.others.len()).map(|k| u64::get(&tail, k)).chain(own).collect()
        });
        self.others.extend(pivots.iter().map(|&k| self.leads[k]));
        (self.leads, self.tails) = (free.iter().map(|&j| self.leads[j]).collect(), new_tails);
        Ok(())
    }

    /// Multiplication by a form, with a random element in the place of 1.
    fn multiplication(
        &self,
        context: &Context,
        form: &[i64],
        random: &mut Random,
    ) -> Result<Multiplication<u64>> {
        let form = Vec::from_iter(form.iter().map(|&c| self.field.integer(c)));
        let unit = self.field.random_point(self.leads.len(), random);
        let terms = self.terms(&unit);
        let times = |i| gather(&self.window.product(&self.window.variable(i), &terms), &self.leads);
        let further = (0..form.len()).map(times).chain([unit]).map(|row| Lanes::pack(&row));
        Ok(Multiplication::of_rows(self.products(context, &form, &self.leads)?, further.collect()))
    }

    /// The isolated points; `None` by bad luck, or if the form does not separate them. A form that
    /// `is_trusted` did so modulo another prime.
    pub fn points(
        &self,
        context: &Context,
        form: &[i64],
        is_trusted: bool,
        random: &mut Random,
    ) -> Result<Option<Parametrized>> {
        let matrix = self.multiplication(context, form, random)?;
        let mut parametrizer = Parametrizer::new(context, self.field, matrix)?;
        let Some(points) = parametrizer.points(context, random)? else { return Ok(None) };
        let other = |form: &[i64]| self.multiplication(context, form, &mut context.random("unit"));
        match is_trusted || parametrizer.confirms(context, &points, other, random)? {
            true => self.without_embedded(context, points, random).map(Some),
            false => Ok(None),
        }
    }

    /// The isolated points without a form. At each, a random element generates the local algebra
    /// at least half of the time.
    pub fn primaries(&self, context: &Context, random: &mut Random) -> Result<Vec<Primary>> {
        let (decomposer, mut longest) = (Decomposer::new(context, &self.window), BTreeMap::new());
        let bits = self.leads.len().next_power_of_two().ilog2() as usize;
        for _ in 0..rounds(&self.field, 1) + bits {
            for (points, length) in decomposer.points(self.random_member(random), random)? {
                let known = longest.entry(points.ideal()).or_insert((points, length));
                known.1 = known.1.max(length);
            }
        }
        let mut isolated = Vec::new();
        for own in longest.into_values() {
            let is_isolated = self.embedded(context, own.0.q(), &own.0.y, random)?.degree() == 0;
            isolated.extend(is_isolated.then_some(own));
        }
        Ok(isolated)
    }

    /// A random element, with a coefficient for each monomial of the window.
    fn random_member(&self, random: &mut Random) -> Vec<u64> {
        let mut member = vec![0; self.window.size];
        self.random_element(random).into_iter().for_each(|(monomial, c)| member[monomial] = c);
        member
    }

    /// The factor of q at whose points the whole torsion vanishes.
    fn embedded(
        &self,
        context: &Context,
        q: &Poly,
        y: &[Poly],
        random: &mut Random,
    ) -> Result<Poly> {
        let ring = PolyRing::new(self.field);
        let values = self.window.values(context, &Quotient::new(self.field, q), y)?;
        Ok((0..rounds(&self.field, 1)).fold(q.clone(), |zeros, _| {
            ring.gcd(&zeros, &ring.combination(&self.random_member(random), &values))
        }))
    }

    fn without_embedded(
        &self,
        context: &Context,
        mut points: Parametrized,
        random: &mut Random,
    ) -> Result<Parametrized> {
        let ring = PolyRing::new(self.field);
        let embedded = self.embedded(context, &points.q, &points.coordinates, random)?;
        points.q = ring.div(&points.q, &embedded);
        points.coordinates.iter_mut().for_each(|y| *y = ring.rem(y, &points.q));
        points.factors.iter_mut().for_each(|(factor, _)| *factor = ring.gcd(factor, &points.q));
        Ok(points)
    }
}

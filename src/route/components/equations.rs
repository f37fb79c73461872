//! Short equations of a component, by interpolation on its points.
//!
//! Monomials are taken in ascending order. One whose values depend on those of the earlier ones gives
//! a relation (Buchberger and Möller, 1982), whose coefficients are guessed from their digits and
//! confirmed modulo a prime.

use std::collections::BTreeSet;

use super::paths::WitnessPaths;
use super::witness::random_slice;
use crate::answer::suggested_rational;
use crate::arith::poly::Poly;
use crate::arith::{IntoNumber, Number, Numbers, Ring, Sparse, common_field};
use crate::context::Context;
use crate::engine::{Engine, Isolated, Method, Part, Query};
use crate::error::Result;
use crate::numeric::ball::{Ball, Balls};
use crate::program::Program;
use crate::system::System;

/// The most monomials whose values are independent, and the most terms of all the equations, beyond
/// two for each.
const MAX_MONOMIALS: usize = 72;
const MAX_TERMS: usize = 24;
/// So many sets of relations are tried.
const MAX_CHOICES: usize = 12;
/// The points beyond the number of the monomials.
const SPARE_POINTS: usize = 4;
/// The largest square-free radicand, and the bounds on the fraction beside a real square root.
const MAX_RADICAND: u64 = 1 << 20;
const MAX_NUMERATOR: i64 = 24;
const MAX_DENOMINATOR: i64 = 12;

/// As many equations as the codimension, whose solutions are the component of a witness point and
/// nothing else. `None` unless there are short ones.
pub(super) fn short_equations(
    context: &Context,
    system: &System,
    paths: &WitnessPaths,
    (witness, degree): (usize, usize),
) -> Result<Option<Vec<Sparse<Number>>>> {
    let dimension = paths.slice.output_count();
    // The equations have at most the component's degree, and its span has few further dimensions.
    let span = paths.equations.input_count().min(dimension + degree - 1);
    let monomials = (1..=span).fold(1, |count: usize, k| (count * (degree + k) / k).min(1 << 20));
    let count = monomials.min(MAX_MONOMIALS) + SPARE_POINTS;
    let points = match degree {
        1 => paths.sample_tangents(context, witness, count),
        _ => paths.sample(context, witness, count),
    }?;
    let codimension = paths.equations.output_count();
    let mut relations = relations(&paths.ring, &points, codimension);

    relations.sort_by_key(|relation| relation.degree(&paths.equations.unit_weights()));
    for choice in subsets(relations.len(), codimension).take(MAX_CHOICES) {
        let mut equations = Vec::from_iter(choice.into_iter().map(|k| relations[k].clone()));
        let terms: usize = equations.iter().map(|own| own.terms().len()).sum();
        if terms <= MAX_TERMS + 2 * codimension
            && define_component(
                context,
                system,
                &Program::from_expanded(paths.equations.input_count(), &equations),
                degree,
            )?
        {
            equations.sort_by(|a, b| b.terms()[0].0.cmp(&a.terms()[0].0));
            return Ok(Some(equations));
        }
    }
    Ok(None)
}

/// The sets of this size below a bound, those with a small largest member first.
fn subsets(bound: usize, size: usize) -> Box<dyn Iterator<Item = Vec<usize>>> {
    if size == 0 {
        return Box::new(std::iter::once(Vec::new()));
    }
    Box::new(
        (size - 1..bound).flat_map(move |last| {
            subsets(last, size - 1).map(move |rest| [rest, vec![last]].concat())
        }),
    )
}

/// The relations that were recognised, up to the first degree in which they cut out this codimension.
fn relations(ring: &Balls, points: &[Vec<Ball>], codimension: usize) -> Vec<Sparse<Number>> {
    let Some(n) = points.first().map(Vec::len) else { return Vec::new() };
    let (mut standard, mut columns) = (vec![vec![0u32; n]], Columns { ring, reduced: Vec::new() });
    columns.relation(vec![ring.one(); points.len()]);
    let (mut found, mut leads) = (Vec::<Sparse<Number>>::new(), Vec::<Vec<u32>>::new());
    for degree in 0..MAX_MONOMIALS as u32 {
        if rank(ring, &found, &points[0]) >= codimension {
            break;
        }
        let highest = standard.iter().filter(|monomial| monomial.iter().sum::<u32>() == degree);
        let times = |monomial: &Vec<u32>, i| {
            Vec::from_iter(monomial.iter().enumerate().map(|(j, e)| e + u32::from(i == j)))
        };
        let next: BTreeSet<Vec<u32>> =
            highest.flat_map(|monomial| (0..n).map(|i| times(monomial, i))).collect();
        for monomial in next {
            if leads.iter().any(|lead| lead.iter().zip(&monomial).all(|(a, b)| a <= b)) {
                continue;
            }
            if standard.len() + SPARE_POINTS > points.len() {
                return found;
            }
            let value = |x: &Vec<Ball>| {
                x.iter()
                    .zip(&monomial)
                    .fold(ring.one(), |product, (x, &e)| ring.mul(&product, &ring.pow(x, e.into())))
            };
            if let Some(weights) = columns.relation(points.iter().map(value).collect()) {
                let tail = standard
                    .iter()
                    .zip(&weights)
                    .map(|(own, weight)| Some((own[..].into(), guess(ring, weight)?)));
                let terms: Option<Vec<(_, Number)>> =
                    tail.chain([Some((monomial[..].into(), 1.into()))]).collect();
                let fits = |terms: &Vec<_>| {
                    common_field(
                        found
                            .iter()
                            .flat_map(Sparse::terms)
                            .chain(terms)
                            .filter_map(|(_, c)| c.irrational()),
                    )
                    .is_ok()
                };
                let Some(terms) = terms.filter(fits) else { return found };
                found.push(Sparse::from_terms(&Numbers, terms).without_denominators());
                leads.push(monomial);
            } else {
                standard.push(monomial);
            }
        }
    }
    found
}

/// A lower bound on the rank of the gradients at a point.
fn rank(ring: &Balls, polynomials: &[Sparse<Number>], point: &[Ball]) -> usize {
    let gradients =
        ring.evaluate(&Program::from_expanded(point.len(), polynomials).jacobian(), point);
    let mut columns = Columns { ring, reduced: Vec::new() };
    gradients
        .chunks(point.len())
        .filter(|gradient| columns.relation(gradient.to_vec()).is_none())
        .count()
}

/// Vectors that are proven independent, in echelon form.
struct Columns<'a> {
    ring: &'a Balls,
    /// The place of its pivot, which is 1, and each vector followed by its weights on the given ones.
    reduced: Vec<(usize, Vec<Ball>)>,
}

impl Columns<'_> {
    /// The weights with which the earlier vectors may cancel this one. If they cannot, it joins them.
    fn relation(&mut self, mut vector: Vec<Ball>) -> Option<Vec<Ball>> {
        let (ring, length) = (self.ring, vector.len());
        vector.resize(length + self.reduced.len(), ring.zero());
        for (pivot, column) in &self.reduced {
            let factor = vector[*pivot].negated();
            vector.iter_mut().zip(column).for_each(|(x, y)| *x = ring.mul_add(&factor, y, x));
            vector[*pivot] = ring.zero();
        }
        let pivot = (0..length)
            .reduce(|best, k| if vector[k].lower() > vector[best].lower() { k } else { best })?;
        let Some(scale) = ring.inverse(&vector[pivot]) else {
            return Some(vector.split_off(length));
        };
        vector.push(ring.one());
        self.reduced.push((pivot, vector.iter().map(|x| ring.mul(x, &scale)).collect()));
        None
    }
}

/// The number a + √b that a ball suggests, for rational a and b.
fn guess(ring: &Balls, value: &Ball) -> Option<Number> {
    let beside = |a: Number| {
        let rest = ring.sub(value, &ring.embed(&a));
        let root = square_root(&suggested_rational(&ring.mul(&rest, &rest))?)?;
        [-&root, root]
            .into_iter()
            .find(|root| ring.embed(root).overlaps(&rest))
            .map(|root| a + root)
    };
    let fractions = (1..=MAX_DENOMINATOR).flat_map(|b| {
        (-MAX_NUMERATOR..=MAX_NUMERATOR).map(move |a| Number::from(a) / Number::from(b))
    });
    suggested_rational(value).or_else(|| match value.im().contains_zero() {
        true => fractions.into_iter().find_map(beside),
        false => beside(suggested_rational(&value.re())?),
    })
}

fn square_root(square: &Number) -> Option<Number> {
    let fraction = square.as_rational()?;
    let radicand = u64::try_from(&(fraction.numerator_ref() * fraction.denominator_ref()))
        .ok()
        .filter(|&own| own <= MAX_RADICAND)?;
    let root = Number::sqrt(radicand) / fraction.denominator_ref().into_number();
    let unit = if *fraction < 0 { Number::i() } else { 1.into() };
    root.is_compatible(&unit).then(|| root * unit)
}

/// Whether, modulo a prime, a random slice has this many solutions of the equations, and they all
/// solve the system. So few equations have no smaller component, so they then define only one.
pub(crate) fn define_component(
    context: &Context,
    system: &System,
    equations: &Program,
    degree: usize,
) -> Result<bool> {
    let (n, fields) = (equations.input_count(), [system.irrational(), equations.irrational()]);
    let Ok(irrational) = common_field(fields.into_iter().flatten()) else {
        return Ok(false);
    };
    let engine =
        Engine { isolated: Isolated::None, ..Engine::new(None, Method::Groebner, irrational) };
    let field = engine.prime(context, "equations");
    let sliced = Program::joined(
        n,
        &[equations.clone(), random_slice(context, &field, n, n - equations.output_count())],
    );
    let solved =
        engine.modulo(field).solve(context, Query::new(&sliced, &sliced.unit_weights()))?;
    let solves = |part: &Part| {
        let values =
            part.resolution.points(&field).and_then(|points| points.map(system.equations()));
        values.is_some_and(|values| values.y.iter().all(Poly::is_zero))
    };
    let [only] = &solved.parts[..] else { return Ok(false) };
    Ok(only.multiplicity == 1 && only.resolution.degree() == degree && solves(only))
}

//! Solves a system in invariants by the numerical engine, as far as that goes.
//!
//! A solution of h is *plain* if it is simple, and its orbit is off the mirrors and regular in f.
//! Paths find the plain solutions. The others are left to the exact engine, which needs only as
//! many primes as they do.

use super::invariant::Reduction;
use super::job::Job;
use crate::answer::Completeness;
use crate::arith::{Number, Ring};
use crate::context::Context;
use crate::engine::numerical::{Total, ZeroSearch, Zeros, bezout_bound};
use crate::engine::symbolic::InnerMap;
use crate::engine::{Classify, IdealSize, Isolated, LabelTest, Part, Query, Solved};
use crate::error::{Error, Result};
use crate::fibre::{Accuracy, Located};
use crate::group::Stabilizer;
use crate::numeric::ball::{Ball, Balls, is_accurate};
use crate::parallel::try_par_map;
use crate::program::Program;

/// The extra bits with which a solution is tried for being off the mirrors.
const EXTRA_BITS: [u64; 4] = [1 << 8, 1 << 11, 1 << 14, 1 << 17];
/// So few solutions get the second of those at once. Otherwise a count must say that some are off.
const FEW_NEAR_MIRRORS: usize = 8;
/// The exact parts of k times this many orbits take about as long as k³ paths in balls.
const EXACT_PER_LONG_PATH: usize = 150;

/// About the bits with which a zero is first proven.
const GUESS_BITS: u64 = 80;

type BallTest<'a> = dyn Fn(&Balls, &[Ball]) -> bool + Sync + 'a;

/// How a route sorts the solutions of h.
#[derive(Clone, Copy)]
pub(super) struct Sorting<'a> {
    /// `None` if all have the empty label.
    pub classify: Option<&'a Classify<'a>>,
    /// Whether the simple solutions of a label are plain.
    pub is_plain: &'a LabelTest<'a>,
    /// Proves a simple solution off the mirrors plain, unless they all are.
    pub proves_plain: Option<&'a BallTest<'a>>,
    /// f, if its regular solutions are the plain ones.
    pub in_variables: Option<&'a Program>,
}

/// The solutions of h.
pub(super) struct Sorted {
    pub dimension: Option<isize>,
    pub parts: Vec<Part>,
    /// A point of each plain orbit that is in no part.
    pub points: Vec<Located>,
    /// `None` if the exact engine did all the work.
    pub completeness: Option<Completeness>,
}

impl Job<'_> {
    /// A search that has found the total of these equations; `None` if they are for the exact engine.
    pub fn search(&self, context: &Context, query: Query) -> Result<Option<(ZeroSearch, Total)>> {
        let Query { equations, weights, .. } = query;
        if !self.takes_paths(equations, bezout_bound(equations, weights)) {
            return Ok(None);
        }
        let mut search = ZeroSearch::new(context, equations, weights, None).admitting(query.tests);
        let total = search.total(context, || self.engine().count(context, query))?;

        let size = match total {
            Total::Infinite(_) if self.options.isolated > Isolated::None => usize::MAX,
            _ => total.finite().unwrap_or(0),
        };
        Ok(self.takes_paths(equations, size).then_some((search, total)))
    }

    /// The most zeros that a search can find. Beside infinite sets, the isolated solutions of h = 0
    /// are at most as many as those of h = c for a random c.
    fn goal(&self, context: &Context, query: Query, total: Total) -> Result<usize> {
        if !matches!(total, Total::Infinite(_)) {
            return Ok(total.finite().unwrap_or(usize::MAX));
        }
        let mut random = context.random("generic values");
        let values = Vec::from_iter(query.weights.iter().map(|_| random.within(1 << 40).into()));
        let perturbed = InnerMap::new(query.equations).fibre_equations(&values);
        Ok(match self.engine().count(context, Query::new(&perturbed, query.weights))? {
            Some(IdealSize::Finite(count)) => count,
            _ => usize::MAX,
        })
    }
}

impl Reduction<'_> {
    /// The values of a form at the simple solutions of h, if a few paths for each of `count` find
    /// them. The equations are often far better conditioned than q.
    pub fn values_by_paths(
        &self,
        context: &Context,
        form: &[Number],
        count: usize,
    ) -> Result<Option<Vec<Ball>>> {
        let Query { equations, weights, tests, .. } = self.query();
        if equations.output_count() != equations.input_count() {
            return Ok(None);
        }
        let mut search = ZeroSearch::new(context, equations, weights, None).admitting(tests);
        if search.needs_monodromy(count) {
            return Ok(None);
        }
        search.pursue(context, count)?;
        let (zeros, ring) = (search.zeros(), Balls::new(GUESS_BITS));
        let form = Vec::from_iter(form.iter().map(|c| ring.embed(c)));
        Ok(Some((0..zeros.len()).map(|k| ring.dot(&form, &zeros.point(k, 0))).collect()))
    }

    /// `None` if the exact engine has to solve all of h.
    pub fn solve_by_paths(&self, context: &Context, sorting: Sorting) -> Result<Option<Sorted>> {
        let (job, query) = (self.job, Query { classify: sorting.classify, ..self.query() });
        let Some((search, mut total)) = job.search(context, query)? else { return Ok(None) };
        let (mut dimension, mut census) = (0, None);
        // Beside an infinite set, the isolated solutions modulo a prime are the total.
        if let Total::Infinite(infinite) = total
            && !job.is_numeric()
        {
            context.report_dimension(infinite);
            (dimension, census) = (infinite, job.census(context, query, infinite)?);
            match census.as_ref().map(|parts| parts.iter().map(Part::with_multiplicity).sum()) {
                Some(count) if job.takes_paths(query.equations, count) => {
                    total = Total::Counted(count)
                }
                None if job.options.isolated == Isolated::Regular => {}
                _ => return Ok(None),
            }
        }
        let goal = job.goal(context, query, total)?;
        let mut plain = PlainOrbits::new(context, self, sorting, search, goal);
        let (dimension, parts, completeness) =
            match plain.find(context, query, (total, census), goal)? {
                all @ (Completeness::Attained | Completeness::Counted) => (
                    Some(if plain.len() == 0 && dimension == 0 { -1 } else { dimension }),
                    Vec::new(),
                    all,
                ),
                some if job.is_numeric() => (None, Vec::new(), some),
                some @ Completeness::Infinite(_) => (Some(dimension), Vec::new(), some),
                Completeness::Regular => {
                    let others = total.finite().map(|total| total - plain.len());
                    (
                        Some(dimension),
                        job.other_parts(context, query, sorting.is_plain, others)?,
                        Completeness::Counted,
                    )
                }
                _ => return Ok(None),
            };
        Ok(Some(Sorted {
            dimension,
            parts,
            points: plain.points(),
            completeness: Some(completeness),
        }))
    }
}

impl Job<'_> {
    /// The exact parts of the solutions that are not plain. With multiplicity they must be this many.
    pub fn other_parts(
        &self,
        context: &Context,
        query: Query,
        is_plain: &LabelTest,
        count: Option<usize>,
    ) -> Result<Vec<Part>> {
        let Solved { dimension, mut parts } =
            self.engine().solve(context, Query { is_known: Some(is_plain), ..query })?;
        parts.retain(|part| part.multiplicity > 1 || !is_plain(&part.label));
        let found = parts.iter().map(Part::with_multiplicity).sum();
        match dimension >= Some(0) && Some(found) == count {
            true => Ok(parts),
            false => Err(Error::gave_up("the counts modulo two primes differ")),
        }
    }

    /// The isolated solutions modulo a prime; `None` past a limit, or if the dimension is another.
    fn census(
        &self,
        context: &Context,
        query: Query,
        dimension: isize,
    ) -> Result<Option<Vec<Part>>> {
        let solved = self.engine().solve_modulo_prime(context, query, "census")?;
        Ok(solved.filter(|solved| solved.dimension == Some(dimension)).map(|solved| solved.parts))
    }
}

/// A search, with a point of each zero that is proven plain.
struct PlainOrbits<'a> {
    reduction: &'a Reduction<'a>,
    sorting: Sorting<'a>,
    search: ZeroSearch,
    /// Whether the search runs on f, and not on h.
    is_in_variables: bool,
    located: Vec<Option<Located>>,
}

impl<'a> PlainOrbits<'a> {
    /// Monodromy runs on f if that is the shorter program: it is then also the better conditioned.
    fn new(
        context: &Context,
        reduction: &'a Reduction<'a>,
        sorting: Sorting<'a>,
        search: ZeroSearch,
        goal: usize,
    ) -> Self {
        let is_open = search.needs_monodromy(goal);
        let group = reduction.job.group;
        let applies = is_open && !group.is_trivial() && group.commutes_with_conjugation();
        let on_f = sorting.in_variables.filter(|_| applies);
        let on_f = on_f.map(|f| {
            let inner = &reduction.rewritten.inner;
            let tests = Vec::from_iter(reduction.tests.iter().map(|test| test.after(inner)));
            ZeroSearch::new(context, f, &f.unit_weights(), Some(inner.into())).admitting(&tests)
        });
        let on_f = on_f.filter(|on_f| on_f.cost() < search.cost());
        let is_in_variables = on_f.is_some();
        Self {
            reduction,
            sorting,
            search: on_f.unwrap_or(search),
            is_in_variables,
            located: Vec::new(),
        }
    }

    fn len(&self) -> usize {
        self.located.iter().flatten().count()
    }

    /// In an order that does not depend on the paths.
    fn points(self) -> Vec<Located> {
        let mut points = Vec::from_iter(self.located.into_iter().flatten());
        points.sort_by(Located::compare);
        points
    }

    /// Searches for the plain orbits, and tells whether they are all found and all there is.
    fn find(
        &mut self,
        context: &Context,
        query: Query,
        (total, census): (Total, Option<Vec<Part>>),
        goal: usize,
    ) -> Result<Completeness> {
        let job = self.reduction.job;
        self.search.pursue(context, goal)?;
        self.locate(context, EXTRA_BITS[0])?;
        if self.located.len() - self.len() <= FEW_NEAR_MIRRORS {
            self.locate(context, EXTRA_BITS[1])?;
        }
        let Some(count) = total.finite().filter(|&count| count != self.len()) else {
            return Ok(Completeness::of(total, true));
        };

        // Some solutions are not plain, or were lost. The solutions modulo a prime tell which.
        let census =
            census.map_or_else(|| job.census(context, query, 0), |known| Ok(Some(known)))?;
        let Some(census) = census else { return Ok(Completeness::Open) };
        let simple = |test: &LabelTest| {
            let parts = census.iter().filter(|part| part.multiplicity == 1 && test(&part.label));
            parts.map(|part| part.resolution.degree()).sum::<usize>()
        };
        let plain = simple(self.sorting.is_plain);
        if !job.takes_paths(query.equations, plain) {
            return Ok(Completeness::Open);
        } else if self.len() < plain {
            let goal = if self.is_in_variables { plain } else { simple(&|_| true) };
            let long_paths = if job.is_numeric() {
                usize::MAX
            } else {
                (plain / EXACT_PER_LONG_PATH).saturating_pow(3)
            };
            self.search.insist(context, goal, long_paths)?;
        }
        for extra_bits in EXTRA_BITS {
            if self.len() < plain {
                self.locate(context, extra_bits)?;
            }
        }
        Ok(match self.len() {
            found if found != plain => Completeness::Open,
            found if found == count => Completeness::of(total, true),
            _ => Completeness::Regular,
        })
    }

    /// Tries the zeros that have no point yet.
    fn locate(&mut self, context: &Context, extra_bits: u64) -> Result<()> {
        let zeros = self.search.zeros();
        self.located.resize(zeros.len(), None);
        let is_paired = self.reduction.job.group.commutes_with_conjugation();
        let conjugate = |k: usize| if is_paired { zeros.conjugate(k) } else { k };
        let is_open = |&k: &usize| self.located[k].is_none() && k <= conjugate(k);
        let mut open = Vec::from_iter((0..zeros.len()).filter(is_open));
        if let Some(test) = self.sorting.proves_plain {
            let passes = |k: usize| {
                [64, extra_bits]
                    .iter()
                    .any(|&bits| test(&Balls::new(bits + 32), &zeros.point(k, bits)))
            };
            open = try_par_map(open, |k| context.check().map(|()| passes(k).then_some(k)))?
                .into_iter()
                .flatten()
                .collect();
        }
        let Reduction { job: Job { options, .. }, rewritten, fibres, .. } = self.reduction;
        let accuracy = Accuracy { bits: options.bits(), extra_bits, real_only: options.real_only };
        let found = match self.is_in_variables {
            true => try_par_map(&open, |&k| context.check().map(|()| self.own_point(zeros, k))),
            false => fibres.locate_off_mirrors(
                context,
                (zeros, &rewritten.to_catalogue),
                &open,
                accuracy,
            ),
        };
        for (found, k) in found?.into_iter().zip(open) {
            self.located[conjugate(k)] = found.as_ref().map(Located::conjugate);
            self.located[k] = found;
        }
        Ok(())
    }

    fn own_point(&self, zeros: &Zeros, k: usize) -> Option<Located> {
        let Job { group, options, .. } = self.reduction.job;
        let point = group.sorted(zeros.point(k, options.bits()));
        let stabilizer = Stabilizer::trivial(point.len());
        is_accurate(&point, options.bits()).then(|| Located {
            point,
            real: zeros.is_real(k),
            stabilizer,
        })
    }
}

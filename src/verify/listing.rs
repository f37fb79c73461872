//! Checks the listed orbits against the roots of their exact parts.

use num_bigint::BigUint;
use num_traits::One;

use super::case::Case;
use super::classes::{Census, OrbitClass};
use super::completeness::Evidence;
use super::findings::{Outcome, Status, Topic, attempt, refute};
use super::part::ClaimedPart;
use super::points::{Preimage, fit_orbit, preimage};
use super::roots::{PartRoots, SortedRoots};
use super::written::{Fit, Written, evaluate};
use crate::fibre::{Enclosed, Located, count_real_points};
use crate::numeric::ball::{Ball, overlap};
use crate::parallel::{par_map, try_par_map};

/// A listed orbit, and the true one that it stands for.
pub(super) struct Match<'a> {
    pub written: &'a Written<'a>,
    /// `None` in a result without exact parts.
    pub source: Option<PartRoot<'a>>,
    /// Some point of the orbit, not always the written one; `None` where none was certified.
    pub located: Option<Located>,
}

/// The root of an exact part that an orbit lies over.
#[derive(Clone, Copy)]
pub(super) struct PartRoot<'a> {
    pub part: &'a ClaimedPart,
    pub roots: &'a PartRoots,
    pub root: usize,
}

/// Gives the number of points of inner maps that are certified, regular and distinct, and a match
/// for each listed orbit.
pub(super) fn check<'a>(
    case: &'a Case,
    parts: &'a [ClaimedPart],
    censuses: &'a [Census],
    written: &'a [Written],
) -> Outcome<(Evidence, Vec<Match<'a>>)> {
    let mut by_part: Vec<Vec<&Written>> = vec![Vec::new(); parts.len()];
    written
        .iter()
        .for_each(|orbit| orbit.saved.part.into_iter().for_each(|k| by_part[k].push(orbit)));
    let check_part = |part: &'a ClaimedPart| {
        let (Census { classes, roots }, listed) = (&censuses[part.index], &by_part[part.index][..]);
        let Some(roots) = roots else {
            return listed.first().map_or(Ok(Default::default()), |orbit| miss(orbit));
        };
        let listing = ListedOrbits::new(case, part, roots, listed);
        let orbits = classes.as_ref().map(|classes| roots.orbits(case, part, classes));
        let (found, preimages) = match orbits.transpose()?.flatten() {
            Some(orbits) => (listing.match_orbits(&orbits)?, Vec::new()),
            None => {
                let points = listing.match_points()?;
                (points.iter().map(|point| (point.source.1, None)).collect(), points)
            }
        };
        match classes {
            Some(classes) => check_classes(case, classes, listed)?,
            None if preimages.iter().all(|point| point.is_regular) && !case.saved.real_only => {
                case.confirm(Topic::Multiplicities, Status::Proven);
            }
            None => case.leave(Topic::Multiplicities, "Some multiplicities were not recomputed."),
        }
        let pair = |(&written, (root, located))| Match {
            written,
            source: Some(PartRoot { part, roots, root }),
            located,
        };
        Ok((preimages, listed.iter().zip(found).map(pair).collect::<Vec<_>>()))
    };
    let (points, matches): (Vec<_>, Vec<_>) = try_par_map(parts, check_part)?.into_iter().unzip();
    let evidence = count_distinct(case, &points.into_iter().flatten().collect::<Vec<_>>())?;
    Ok((evidence, matches.into_iter().flatten().collect()))
}

fn miss<T>(orbit: &Written) -> Outcome<T> {
    let (number, part) = (orbit.number, orbit.saved.part.unwrap_or(0));
    refute!("Orbit {number} has no solution of part {part} within its radius.")
}

/// The orbits that name one part.
struct ListedOrbits<'a> {
    case: &'a Case<'a>,
    part: &'a ClaimedPart,
    roots: &'a PartRoots,
    listed: &'a [&'a Written<'a>],
    /// The roots that may be listed, with their values y.
    values: Vec<(usize, Vec<Ball>)>,
}

/// A listed point of an inner map, with what tells its orbit from others.
struct ListedPoint {
    number: usize,
    /// The part and the root that it lies over.
    source: (usize, usize),
    key: Vec<Ball>,
    is_certified: bool,
    is_regular: bool,
}

impl<'a> ListedOrbits<'a> {
    fn new(
        case: &'a Case,
        part: &'a ClaimedPart,
        roots: &'a PartRoots,
        listed: &'a [&'a Written],
    ) -> Self {
        let needed = (0..roots.enclosures.len()).filter(|&root| !roots.is_unlisted(case, root));
        let values = par_map(needed, |root| (root, roots.enclosures.values(root, case.bits + 64)));
        Self { case, part, roots, listed, values }
    }

    /// The roots whose values the inner map may take on the discs.
    fn candidates(&self, orbit: &Written) -> impl Iterator<Item = &(usize, Vec<Ball>)> {
        let image = evaluate(&self.part.inner, self.case.bits, &orbit.discs);
        self.values.iter().filter(move |(_, y)| overlap(y, &image))
    }

    /// The root and a true point of each listed orbit.
    fn match_orbits(&self, orbits: &SortedRoots) -> Outcome<Vec<(usize, Option<Located>)>> {
        let (case, part) = (self.case, self.part);
        let fitting = |orbit: &&Written| {
            case.context.check()?;
            let fit = |(root, y): &(usize, Vec<Ball>)| {
                let first = orbits.first[*root];
                let located = orbits.located[first].as_ref()?;
                let fit = fit_orbit(case, part, y, &located.point, orbit);
                (fit != Fit::Outside).then(|| (false_claim(case, orbit, located), fit, first))
            };
            let mut fitting: Vec<_> = self.candidates(orbit).filter_map(fit).collect();
            fitting.sort();
            match fitting.first() {
                None => miss(orbit),
                Some((Some(claim), ..)) => refute!("Orbit {} {claim}.", orbit.number),
                Some(_) => {
                    Ok(fitting.into_iter().filter(|c| c.0.is_none()).map(|c| (c.1, c.2)).collect())
                }
            }
        };
        let choices: Vec<Vec<(Fit, usize)>> = try_par_map(self.listed, fitting)?;
        let mut holders = vec![None; orbits.first.len()];
        for (index, orbit) in self.listed.iter().enumerate() {
            if !assign(&choices, index, &mut holders) {
                refute!("Orbit {} repeats an earlier one.", orbit.number);
            }
        }
        let mut found = vec![(0, None); self.listed.len()];
        for (root, holder) in holders.into_iter().enumerate() {
            let Some(located) =
                orbits.located[root].as_ref().filter(|_| orbits.first[root] == root)
            else {
                continue;
            };
            let Some(index) = holder else {
                refute!("Part {} has an orbit that is not listed.", part.index);
            };
            let fit = choices[index].iter().find(|choice| choice.1 == root).map(|choice| choice.0);
            let is_on_mirror = located.stabilizer.rank() > 0;
            self.enclose(self.listed[index], fit == Some(Fit::Inside), is_on_mirror)?;
            found[index] = (root, Some(located.clone()));
        }
        case.confirm(Topic::Reality, case.status(&[Topic::Stabilizers]).min(Status::Probable));
        Ok(found)
    }

    /// Records whether an orbit's discs hold a solution, and gives whether that is settled.
    fn enclose(&self, orbit: &Written, is_inside: bool, is_on_mirror: bool) -> Outcome<bool> {
        let status = match orbit.solves_exactly(self.case, Some(self.part)) {
            Some(false) => {
                refute!("Orbit {} has an exact point that is no solution.", orbit.number)
            }
            Some(true) => Status::Proven,
            None if is_inside && is_on_mirror => Status::Probable,
            None if is_inside => Status::Proven,
            None => {
                let statement = "Some points agree with the exact parts but could not be certified: \
                                 they are singular, or have too few digits.";
                self.case.leave(Topic::Enclosures, statement);
                return Ok(false);
            }
        };
        self.case.confirm(Topic::Enclosures, status);
        Ok(true)
    }

    /// Checks that no real point over the part is left out.
    fn count_real_points(&self) -> Outcome {
        let (case, map) = (self.case, &self.part.inner);
        let count =
            || count_real_points(case.context, map, case.irrational, &self.roots.enclosures);
        // Unless the equations are polynomials in the map, only some points of a fibre solve them.
        let is_countable = case.group.is_trivial()
            && self.part.outer.is_some()
            && map.input_count() == map.output_count();
        match is_countable.then(count).map(attempt).transpose()?.flatten().flatten() {
            Some(count) if count > self.listed.len() => {
                refute!("Part {} has a real solution that is not listed.", self.part.index)
            }
            Some(_) => case.confirm(Topic::Reality, Status::Probable),
            None => case.leave(Topic::Reality, "The unlisted points were not shown to be complex."),
        }
        Ok(())
    }

    /// Certifies each listed point alone, where the roots do not determine orbits.
    fn match_points(&self) -> Outcome<Vec<ListedPoint>> {
        let (case, map) = (self.case, self.part.inner.with_jacobian());
        if case.saved.real_only {
            self.count_real_points()?;
        }
        let regular = self.part.outer.as_ref().and_then(|(h, _)| self.part.image.regular_factor(h));
        let is_h_regular = regular.as_ref() == Some(self.part.image.q());
        let certify = |orbit: &&Written| {
            case.context.check()?;
            let residuals = evaluate(case.system.equations(), case.bits, &orbit.discs);
            let above = |(root, y): &(usize, Vec<Ball>)| (*root, preimage(case, &map, y, orbit));
            let fit = |found: &Option<Preimage>| found.as_ref().map_or(Fit::Undecided, |p| p.fit);
            let best = self.candidates(orbit).map(above).min_by_key(|(_, found)| fit(found));
            let Some((root, found)) = best.filter(|(_, found)| fit(found) != Fit::Outside) else {
                return miss(orbit);
            };
            if !residuals.iter().all(Ball::contains_zero) {
                return miss(orbit);
            }
            let (saved, number) = (orbit.saved, orbit.number);
            if case.group.is_trivial() && (!saved.size.0.is_one() || saved.stabilizer != "1") {
                refute!("Orbit {number} is one point, with the stabilizer 1.");
            }
            let is_settled = self.enclose(orbit, fit(&found) == Fit::Inside, false)?;
            let point = found.as_ref().map_or(&orbit.discs, |found| &found.point);
            let is_complex = !self.roots.enclosures.is_real(root)
                || point.iter().any(|x| !x.im().contains_zero());
            // From real digits, Krawczyk's test finds the only zero of a region that is symmetric.
            if is_complex && saved.real {
                refute!("Orbit {number} is not real.");
            } else if is_complex || saved.real && is_settled {
                case.confirm(Topic::Reality, Status::Proven);
            } else if is_settled && point.iter().all(Ball::is_real) {
                refute!("Orbit {number} is real.");
            } else {
                case.leave(Topic::Reality, "The real flags of some points were not confirmed.");
            }
            let is_regular = is_h_regular && found.is_some();
            if is_regular && !saved.multiplicity.as_ref().is_some_and(|count| count.0.is_one()) {
                refute!("Orbit {number} has the multiplicity 1.");
            }
            let key = evaluate(case.group.invariants(), case.bits, point);
            let source = (self.part.index, root);
            Ok(ListedPoint { number, source, key, is_certified: is_settled, is_regular })
        };
        try_par_map(self.listed, certify)
    }
}

/// The first claim of a listed orbit that does not hold for a true one.
pub(super) fn false_claim(case: &Case, orbit: &Written, truth: &Located) -> Option<String> {
    let size = case.group.order() / truth.stabilizer.order();
    if orbit.saved.size.0 != size {
        Some(format!("has {size} points"))
    } else if orbit.saved.stabilizer != truth.stabilizer.to_string() {
        Some(format!("has the stabilizer {}", truth.stabilizer))
    } else {
        (orbit.saved.real != truth.real)
            .then(|| if truth.real { "is real" } else { "is not real" }.into())
    }
}

/// Gives one more claimant a root among its choices, moving others along an augmenting path.
fn assign(choices: &[Vec<(Fit, usize)>], claimant: usize, holders: &mut [Option<usize>]) -> bool {
    // Each entry is a claimant, and the entry and root through which it was reached.
    let mut reached = vec![(claimant, None)];
    let mut next = 0;
    while let Some(&(current, _)) = reached.get(next) {
        for &(_, root) in &choices[current] {
            match holders[root] {
                Some(holder) if reached.iter().any(|entry| entry.0 == holder) => {}
                Some(holder) => reached.push((holder, Some((next, root)))),
                None => {
                    let mut step = Some((next, root));
                    while let Some((entry, root)) = step {
                        holders[root] = Some(reached[entry].0);
                        step = reached[entry].1;
                    }
                    return true;
                }
            }
        }
        next += 1;
    }
    false
}

/// Checks that the part has orbits of the sizes and multiplicities listed.
fn check_classes(case: &Case, classes: &[OrbitClass], listed: &[&Written]) -> Outcome {
    let mut left: Vec<usize> = classes.iter().map(|class| class.orbits).collect();
    let mut listed = listed.to_vec();
    listed.sort_by_key(|orbit| orbit.saved.multiplicity.is_none());
    for orbit in listed {
        let claimed = orbit.saved.multiplicity.as_ref().map(|count| &count.0);
        let fits = |&i: &usize| {
            let class = &classes[i];
            left[i] > 0 && class.size == orbit.saved.size.0 && class.multiplicity.admits(claimed)
        };
        let choice =
            (0..classes.len()).filter(fits).max_by_key(|&i| classes[i].multiplicity.value());
        let Some(index) = choice else {
            refute!("Orbit {} has a false multiplicity, or is one too many.", orbit.number);
        };
        left[index] -= 1;
    }
    let differ =
        |a: &OrbitClass, b: &OrbitClass| a.size == b.size && a.multiplicity != b.multiplicity;
    if classes.iter().any(|a| classes.iter().any(|b| differ(a, b))) {
        let statement = "The multiplicities are right, but not checked orbit by orbit.";
        case.leave(Topic::Multiplicities, statement);
    }
    Ok(())
}

/// Checks that points of inner maps lie in different orbits.
fn count_distinct(case: &Case, points: &[ListedPoint]) -> Outcome<Evidence> {
    let mut count = 0usize;
    for (index, point) in points.iter().enumerate() {
        let may_equal = |other: &&ListedPoint| {
            let is_other_root = other.source.0 == point.source.0 && other.source != point.source;
            !(is_other_root && case.group.is_trivial()) && overlap(&other.key, &point.key)
        };
        let decimals =
            |point: &ListedPoint| case.saved.orbits[point.number - 1].decimals().coordinates;
        match points[..index].iter().find(may_equal) {
            Some(other)
                if other.is_certified && point.is_certified
                    || decimals(other) == decimals(point) =>
            {
                refute!("Orbit {} repeats orbit {}.", point.number, other.number)
            }
            Some(_) => case.leave(Topic::Distinct, "Some singular points could not be told apart."),
            None => {
                case.confirm(Topic::Distinct, Status::Proven);
                count += usize::from(point.is_certified && point.is_regular);
            }
        }
    }
    Ok(Evidence::new(BigUint::from(count), case.status(&[Topic::Equations])))
}

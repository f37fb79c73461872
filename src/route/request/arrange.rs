//! The search for a feasible point under S_n, B_n and D_n, without listing the orbit.
//!
//! Each variable takes one of the values of its factor, with a sign and, for an angle, a number of
//! turns. A condition strikes out the choices that cannot meet it (arc consistency), so a chain
//! a1 < a2 < … costs little even among n! points.

use rustc_hash::FxHashMap;

use super::feasible::{Inequalities, Placed, too_many_points};
use super::{Decided, Doubt};
use crate::answer::{Orbit, Spot, Value};
use crate::arith::Number;
use crate::group::{Factor, Kind};
use crate::numeric::ball::Ball;
use crate::numeric::sign;

/// The most choices that are tested for one orbit. Each that needs balls counts for several.
const MAX_WORK: usize = 1 << 27;
const WORK_IN_BALLS: usize = 64;

/// What one variable may be.
#[derive(Clone)]
struct Assignment {
    /// The coordinates of the orbit's point that are known to be equal, up to signs, form a class.
    class: usize,
    /// Whether the group's sign change is applied to the value of the class.
    is_changed: bool,
    coordinate: Value,
    spot: Spot,
}

/// For each variable, the candidates that are left.
type Domains = Vec<Vec<usize>>;

pub(super) struct Arrangements<'a> {
    inequalities: &'a Inequalities<'a>,
    orbit: &'a Orbit,
    candidates: Vec<Vec<Assignment>>,
    /// The number of coordinates in each class.
    sizes: Vec<usize>,
    /// The variables of each D_n, and whether an odd number of their signs must be changed.
    parities: Vec<(&'a [usize], bool)>,
    /// The conditions that read each variable.
    readers: Vec<Vec<usize>>,
    /// Whether a condition may hold for these candidates of its variables.
    verdicts: FxHashMap<(usize, Vec<usize>), bool>,
    work: usize,
}

impl<'a> Arrangements<'a> {
    pub fn new(inequalities: &'a Inequalities<'a>, orbit: &'a Orbit) -> Decided<Self> {
        let (group, n) = (&inequalities.judge.solution.group, orbit.point.len());
        let mut readers = vec![Vec::new(); n];
        for index in inequalities.moving() {
            inequalities.conditions[index].support.iter().for_each(|&i| readers[i].push(index));
        }
        let (candidates, sizes, parities, verdicts) =
            (vec![Vec::new(); n], Vec::new(), Vec::new(), FxHashMap::default());
        let mut all =
            Self { inequalities, orbit, candidates, sizes, parities, readers, verdicts, work: 0 };
        let model = match orbit.stabilizer.rank() {
            0 => (1..=n as i64).map(Number::from).collect(),
            _ => group.model_point(&orbit.stabilizer),
        };
        let negated = group.negations();
        group.factors().iter().try_for_each(|factor| all.add_factor(factor, &model, &negated))?;
        Ok(all)
    }

    /// `model` is an exact point that has the same equal, opposite and zero coordinates.
    fn add_factor(
        &mut self,
        factor: &'a Factor,
        model: &[Number],
        negated: &[bool],
    ) -> Decided<()> {
        let has_signs = matches!(factor.kind, Kind::Signed(_) | Kind::EvenSigned(_));
        let (mut classes, mut is_odd) = (Vec::<(Number, Value)>::new(), false);
        let first = self.sizes.len();
        for &i in &factor.variables {
            let is_changed = has_signs && sign(&model[i]).is_lt() != negated[i];
            let (key, value) = match is_changed != negated[i] {
                true => (-&model[i], self.orbit.point[i].negated()),
                false => (model[i].clone(), self.orbit.point[i].clone()),
            };
            is_odd ^= is_changed;
            let class = classes.iter().position(|class| class.0 == key).unwrap_or_else(|| {
                classes.push((key, value));
                self.sizes.push(0);
                classes.len() - 1
            });
            self.sizes[first + class] += 1;
        }
        let is_zero = |key: &Number| sign(key).is_eq();
        if matches!(factor.kind, Kind::EvenSigned(_))
            && !classes.iter().any(|class| is_zero(&class.0))
        {
            self.parities.push((&factor.variables, is_odd));
        }
        let mut known = FxHashMap::<_, Vec<Assignment>>::default();
        for &i in &factor.variables {
            let key = (negated[i], self.inequalities.turns[i].clone());
            if !known.contains_key(&key) {
                let signs = |key: &Number| {
                    [false, true].into_iter().take(1 + usize::from(has_signs && !is_zero(key)))
                };
                let values = (first..).zip(&classes).flat_map(|(class, (key, value))| {
                    signs(key).map(move |is_changed| {
                        (
                            class,
                            is_changed,
                            if is_changed != negated[i] { value.negated() } else { value.clone() },
                        )
                    })
                });
                known.insert(key.clone(), self.ranked(i, values)?);
            }
            self.candidates[i] = known[&key].clone();
        }
        Ok(())
    }

    /// The candidates of a variable with these classes, signs and coordinates. Those that people
    /// would look for come first: with no turn, with no minus, and ascending.
    fn ranked(
        &self,
        variable: usize,
        values: impl Iterator<Item = (usize, bool, Value)>,
    ) -> Decided<Vec<Assignment>> {
        let Inequalities { judge, protractor, turns, .. } = self.inequalities;
        let (kind, mut all) = (judge.system.coordinates()[variable], Vec::new());
        for (class, is_changed, coordinate) in values {
            let own = protractor.spot(kind, &coordinate, true).ok_or(Doubt::Rough)?;
            let other = protractor.mirrored(kind, &own);
            for (is_mirrored, spot) in [false, true].into_iter().zip([own].iter().chain(&other)) {
                for turn in turns[variable].clone() {
                    let (spot, coordinate) = (protractor.turned(spot, turn), coordinate.clone());
                    all.push((
                        (turn.abs(), is_mirrored, is_changed),
                        Assignment { class, is_changed, coordinate, spot },
                    ));
                }
            }
        }
        all.sort_by(|a, b| {
            a.0.cmp(&b.0).then_with(|| a.1.spot.value.ball.compare_centres(&b.1.spot.value.ball))
        });
        Ok(all.into_iter().map(|(_, candidate)| candidate).collect())
    }

    pub fn find(mut self) -> Decided<Option<Placed>> {
        let (inequalities, n) = (self.inequalities, self.candidates.len());
        loop {
            let mut domains =
                Vec::from_iter(self.candidates.iter().map(|own| (0..own.len()).collect()));
            let is_open = self.propagate(&mut domains, (0..n).collect());
            let Some(choice) = (if is_open { self.search(domains)? } else { None }) else {
                return Ok(None);
            };
            let chosen = || choice.iter().zip(&self.candidates).map(|(&k, own)| &own[k]);
            let moved = inequalities
                .judge
                .moved(self.orbit, chosen().map(|own| own.coordinate.clone()).collect())?;
            let spots = Vec::from_iter(chosen().map(|own| own.spot.clone()));
            // Balls let a value near zero pass. If that fails exactly, the search is wiser next time.
            let Some(index) = inequalities.violation(&moved, &spots, &inequalities.moving())?
            else {
                return Ok(Some((moved, spots)));
            };
            let support = inequalities.conditions[index].support.iter();
            self.verdicts.insert((index, support.map(|&i| choice[i]).collect()), false);
            self.work += MAX_WORK >> 14;
        }
    }

    /// Depth first, one variable after another. A level holds the candidates that it has yet to try.
    fn search(&mut self, domains: Domains) -> Decided<Option<Vec<usize>>> {
        let (n, mut levels) = (domains.len(), vec![domains]);
        while let Some(variable) = levels.len().checked_sub(1) {
            self.inequalities.context.check()?;
            self.work += n;
            if self.work > MAX_WORK {
                return Err(too_many_points().into());
            } else if levels[variable][variable].is_empty() {
                levels.pop();
                continue;
            }
            let mut domains = levels[variable].clone();
            domains[variable] = vec![levels[variable][variable].remove(0)];
            let changed = self.take(&mut domains, variable);
            if !self.propagate(&mut domains, changed) || !self.may_complete(&domains, variable) {
                continue;
            } else if variable + 1 == n {
                return Ok(Some(domains.iter().map(|own| own[0]).collect()));
            }
            levels.push(domains);
        }
        Ok(None)
    }

    /// Withdraws a class that this variable has used up. Gives the variables that changed.
    fn take(&self, domains: &mut Domains, variable: usize) -> Vec<usize> {
        let class_of = |i: usize, k: usize| self.candidates[i][k].class;
        let (class, mut changed) = (class_of(variable, domains[variable][0]), vec![variable]);
        if (0..=variable).filter(|&i| class_of(i, domains[i][0]) == class).count()
            == self.sizes[class]
        {
            for (i, domain) in domains.iter_mut().enumerate().skip(variable + 1) {
                let before = domain.len();
                domain.retain(|&k| class_of(i, k) != class);
                changed.extend((domain.len() < before).then_some(i));
            }
        }
        changed
    }

    /// Whether every class still has enough takers, the signs of each D_n can be right, and the
    /// conditions on many variables can hold somewhere among their candidates.
    fn may_complete(&mut self, domains: &Domains, last: usize) -> bool {
        let mut takers = vec![0; self.sizes.len()];
        for (own, domain) in self.candidates.iter().zip(domains) {
            let mut classes = Vec::from_iter(domain.iter().map(|&k| own[k].class));
            classes.sort_unstable();
            classes.dedup();
            classes.into_iter().for_each(|class| takers[class] += 1);
        }
        let has_parity = |&(variables, is_odd): &(&[usize], bool)| {
            let changes =
                variables.iter().filter(|&&i| self.candidates[i][domains[i][0]].is_changed);
            variables.iter().any(|&i| i > last) || changes.count() % 2 == usize::from(is_odd)
        };
        let conditions = &self.inequalities.conditions;
        let wide = Vec::from_iter(
            self.readers[last].iter().filter(|&&index| conditions[index].support.len() > 2),
        );
        let hulls = Vec::from_iter(
            (0..domains.len()).filter(|_| !wide.is_empty()).map(|i| self.hull(i, &domains[i])),
        );
        self.work += WORK_IN_BALLS * (hulls.len() + wide.len());
        takers.iter().zip(&self.sizes).all(|(takers, size)| takers >= size)
            && self.parities.iter().all(has_parity)
            && wide.iter().all(|&&index| self.inequalities.may_hold(index, |i| &hulls[i]))
    }

    /// A ball around some candidates of a variable.
    fn hull(&self, variable: usize, domain: &[usize]) -> Spot {
        let spots = || domain.iter().map(|&k| &self.candidates[variable][k].spot);
        if let [only] = domain {
            return self.candidates[variable][*only].spot.clone();
        }
        let centres = || spots().map(|spot| spot.value.ball.to_complex64().re);
        let middle =
            centres().fold(f64::MAX, f64::min).midpoint(centres().fold(f64::MIN, f64::max));
        Value::approximate(
            spots().fold(Ball::from(middle), |hull, spot| hull.hull(&spot.value.ball)),
            1,
        )
        .into()
    }

    /// Strikes out candidates until nothing changes; `false` if a variable has none left.
    fn propagate(&mut self, domains: &mut Domains, mut changed: Vec<usize>) -> bool {
        while let Some(variable) = changed.pop() {
            if changed.iter().chain([&variable]).any(|&i| domains[i].is_empty()) {
                return false;
            }
            let before = Vec::from_iter(domains.iter().map(Vec::len));
            // Of the points that an exchange relates, only that with its candidates in order is tried.
            for &[i, j] in
                self.inequalities.exchanges.iter().filter(|pair| pair.contains(&variable))
            {
                let (least, most) = (domains[i].first().copied(), domains[j].last().copied());
                domains[j].retain(|&k| Some(k) >= least);
                domains[i].retain(|&k| Some(k) <= most);
            }
            for index in self.readers[variable].clone() {
                self.revise(domains, index);
            }
            let shrunk = Vec::from_iter(
                (0..domains.len())
                    .filter(|&i| domains[i].len() < before[i] && !changed.contains(&i)),
            );
            changed.extend(shrunk);
        }
        domains.iter().all(|domain| !domain.is_empty())
    }

    /// Keeps the candidates with which a condition may hold, if there are few ways to try.
    fn revise(&mut self, domains: &mut Domains, index: usize) {
        let support = &self.inequalities.conditions[index].support;
        let Some(mut choice) =
            support.iter().map(|&i| domains[i].first().copied()).collect::<Option<Vec<_>>>()
        else {
            return;
        };
        let (a, b) =
            match Vec::from_iter((0..support.len()).filter(|&k| domains[support[k]].len() > 1))[..]
            {
                [] => (0, 0),
                [a] => (a, a),
                [a, b] if support.len() == 2 => (a, b),
                _ => return,
            };
        for (own, other) in [(a, b), (b, a)] {
            let others = if own == other { vec![0] } else { domains[support[other]].clone() };
            domains[support[own]].retain(|&candidate| {
                others.iter().any(|&partner| {
                    (choice[other], choice[own]) = (partner, candidate);
                    self.may_hold(index, &choice)
                })
            });
        }
    }

    fn may_hold(&mut self, index: usize, choice: &[usize]) -> bool {
        let Self { inequalities, candidates, verdicts, work, .. } = self;
        *work += 4;
        *verdicts.entry((index, choice.to_vec())).or_insert_with(|| {
            *work += WORK_IN_BALLS * choice.len();
            let support = &inequalities.conditions[index].support;
            inequalities.may_hold(index, |i| {
                &candidates[i][choice[support.partition_point(|&j| j < i)]].spot
            })
        })
    }
}

//! The system and the result under examination, and the findings so far.

use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock};

use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::findings::{Finding, Outcome, Status, Topic, Verification, refute};
use crate::arith::{Irrational, PrimeField, Ring, common_field};
use crate::context::Context;
use crate::error::Error;
use crate::fibre::Fibres;
use crate::group::{FiniteGroup, Group, Reflection};
use crate::modular::{Primes, Sampler, rounds};
use crate::program::Program;
use crate::report::SavedResult;
use crate::system::{Problem, System};

/// Polynomials are compared exactly if they have at most this many steps, and each of those at
/// most this many terms.
const EXPANDED_STEPS: usize = 20_000;
const EXPANDED_TERMS: usize = 1000;

pub(super) struct Case<'a> {
    pub context: &'a Context<'a>,
    /// For critical points, Lagrange's equations of the problem.
    pub system: &'a System,
    pub problem: Option<&'a Problem<'a>>,
    pub saved: &'a SavedResult,
    /// Trivial if there is a `finite` one.
    pub group: Group,
    pub finite: Option<FiniteGroup>,
    pub fibres: Fibres,
    /// The system's prime field, or else a random one that holds its numbers.
    pub field: PrimeField,
    /// The field of the system, the invariants and the result.
    pub irrational: Option<Irrational>,
    /// The accuracy to which true points are enclosed.
    pub bits: u64,
    reflections: OnceLock<Vec<Reflection>>,
    /// The place of each reflection, by the text that a result gives for it.
    descriptions: OnceLock<FxHashMap<String, usize>>,
    findings: Mutex<BTreeMap<Topic, Finding>>,
}

impl<'a> Case<'a> {
    pub fn new(
        context: &'a Context,
        system: &'a System,
        problem: Option<&'a Problem>,
        saved: &'a SavedResult,
    ) -> Outcome<Self> {
        if saved.variables != system.variables() {
            refute!("The result's variables are not {}.", system.variables().join(", "));
        }
        if saved.field.as_ref().map(|prime| &prime.0)
            != system.characteristic().map(Into::into).as_ref()
        {
            match system.characteristic() {
                Some(prime) => {
                    refute!("The result is not over the system's field of {prime} elements.")
                }
                None => refute!("The result is over a prime field, but the system is not."),
            }
        }
        let finite = super::finite::group(system, problem.map_or(system, Problem::given), saved)?;
        let group = if finite.is_some() {
            Group::trivial(saved.variables.len())
        } else {
            named_group(system, saved)?
        };
        let roots = [system.irrational(), group.invariants().irrational()];
        let irrational = common_field(roots.into_iter().flatten())?;
        let with_result = common_field(irrational.into_iter().chain(saved.irrational()));
        let irrational = match with_result {
            Ok(irrational) => irrational,
            Err(error) => refute!("The result does not fit the system: {error}."),
        };
        if let Some(prime) = system.characteristic().filter(|&p| (group.order() % p).is_zero()) {
            refute!("The prime {prime} divides the order of {group}.");
        }
        let field = system.field().unwrap_or_else(|| {
            let generators = irrational.into_iter().chain(group.irrationals());
            Primes::new(context.random("verify"), generators).draw()
        });
        let fibres = Fibres::new(context, &group)?;
        let case = Self {
            context,
            system,
            problem,
            saved,
            group,
            finite,
            fibres,
            field,
            irrational,
            bits: super::written::precision(saved),
            reflections: OnceLock::new(),
            descriptions: OnceLock::new(),
            findings: Mutex::default(),
        };
        if problem.is_some() {
            case.confirm(Topic::Critical, Status::Proven);
        }
        Ok(case)
    }

    /// The system as its file gives it.
    pub fn given(&self) -> &'a System {
        self.problem.map_or(self.system, Problem::given)
    }

    /// Whether [`Self::irrational`] holds a number field.
    pub fn holds(&self, other: Irrational) -> bool {
        self.irrational.is_some_and(|own| own.join(other) == Ok(own))
    }

    /// All reflections of the group.
    pub fn reflections(&self) -> &[Reflection] {
        self.reflections.get_or_init(|| self.group.reflections())
    }

    /// The reflection that a result describes with this text.
    pub fn described(&self, text: &str) -> Option<&Reflection> {
        let all = || {
            let names = self.system.coordinate_names();
            self.reflections()
                .iter()
                .map(|reflection| reflection.describe(&names))
                .zip(0..)
                .collect()
        };
        Some(&self.reflections()[*self.descriptions.get_or_init(all).get(text)?])
    }

    /// Records how far one instance of a claim was confirmed. The weakest finding is kept.
    pub fn confirm(&self, topic: Topic, status: Status) {
        self.note(topic, status, topic.claim());
    }

    /// Records what was left unchecked.
    pub fn leave(&self, topic: Topic, statement: impl Into<String>) {
        self.note(topic, Status::Unchecked, statement);
    }

    pub fn note(&self, topic: Topic, status: Status, statement: impl Into<String>) {
        let finding = Finding::new(status, statement);
        let mut findings = self.findings.lock().expect("no holder panics");
        if findings.get(&topic).is_none_or(|known| *known < finding) {
            findings.insert(topic, finding);
        }
    }

    /// The weakest status among these topics.
    pub fn status(&self, topics: &[Topic]) -> Status {
        let findings = self.findings.lock().expect("no holder panics");
        let known = topics.iter().filter_map(|topic| findings.get(topic));
        known.map(Finding::status).max().unwrap_or(Status::Proven)
    }

    pub fn into_verification(self) -> Verification {
        Verification::new(self.findings.into_inner().expect("no holder panics"))
    }

    /// Whether the system is over a prime field, so that it has no points to list.
    pub fn is_modular(&self) -> bool {
        self.system.field().is_some()
    }

    /// What an equation that holds in [`Self::field`] is worth. An inequality there is a proof.
    pub fn modular_status(&self) -> Status {
        if self.is_modular() { Status::Proven } else { Status::Probable }
    }

    /// Whether the result leaves out singular solutions.
    pub fn is_regular_only(&self) -> bool {
        self.saved.regular_only
            || self.saved.dimension.is_none_or(|dimension| dimension > 0)
                && !self.saved.has_all_isolated()
    }

    /// The field, with enough points to test identities of this degree.
    pub fn sampler(&self, degree: u64) -> Sampler {
        let rounds = rounds(&self.field, degree);
        Sampler { field: self.field, rounds, is_given: self.is_modular() }
    }

    /// Whether two programs agree at random points.
    pub fn seem_equal(&self, a: &Program, b: &Program) -> bool {
        self.sampler(a.degree().max(b.degree())).agree(self.context, a, b)
    }

    /// How sure it is that two programs are the same polynomials; `None` if they are not.
    pub fn compare(&self, a: &Program, b: &Program) -> Option<Status> {
        if !self.seem_equal(a, b) {
            return None;
        }
        let difference = Program::build(a.input_count(), |builder, x| {
            let pairs = builder.call(a, x).into_iter().zip(builder.call(b, x));
            pairs.filter(|(a, b)| a != b).map(|(a, b)| builder.sub(&a, &b)).collect()
        });
        let is_zero = match self.system.field() {
            _ if difference.steps().len() > EXPANDED_STEPS => None,
            Some(field) => (difference.expand_over(field, EXPANDED_TERMS))
                .map(|sums| sums.iter().all(|sum| sum.is_zero())),
            None => (difference.expand_exactly(EXPANDED_TERMS))
                .map(|sums| sums.iter().all(|sum| sum.is_zero())),
        };
        is_zero.map_or(Some(Status::Probable), |is_zero| is_zero.then_some(Status::Proven))
    }
}

/// The system's group if it has the name that the result gives, else the catalogue's.
fn named_group(system: &System, saved: &SavedResult) -> Outcome<Group> {
    let name = saved.group.as_deref().unwrap_or("1");
    let generated = system.finite_group().and_then(FiniteGroup::as_reflection_group);
    let group = match generated.iter().chain(system.group()).find(|group| group.to_string() == name)
    {
        Some(group) => Ok(group.clone()),
        None => Group::named(name, system.variables().len()),
    };
    let framed = group.and_then(|group| match group.is_mirrored() == saved.mirrored {
        true => Ok(group),
        false => group.mirrored().ok_or_else(|| Error::input("it has no mirrored frame")),
    });
    framed.or_else(|error| refute!("The result's group does not fit the system: {error}."))
}

//! What a verification found, and how sure it is.

use std::fmt;

use crate::error::Error;

/// How far a claim was confirmed, from the strongest to the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// By exact arithmetic or by ball arithmetic, given the findings before it.
    Proven,
    /// At random points, or modulo a random prime of 50 bits.
    Probable,
    /// Neither confirmed nor refuted.
    Unchecked,
    /// The claim is false.
    Refuted,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Proven => "proven",
            Self::Probable => "probable",
            Self::Unchecked => "unchecked",
            Self::Refuted => "refuted",
        })
    }
}

/// One line of a [`Verification`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    status: Status,
    statement: String,
}

impl Finding {
    pub(super) fn new(status: Status, statement: impl Into<String>) -> Self {
        Self { status, statement: statement.into() }
    }

    /// How far the claim was confirmed.
    pub fn status(&self) -> Status {
        self.status
    }

    /// What was confirmed, what was left out, or what is false.
    pub fn statement(&self) -> &str {
        &self.statement
    }
}

/// The outcome of [`verify`](crate::verify). It prints as a verdict and a table of findings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Verification {
    /// The weakest finding on each topic that applies, in the order of the topics.
    findings: Vec<Finding>,
    completeness: Status,
    /// Whether a claim other than completeness is unchecked.
    has_gaps: bool,
}

impl Verification {
    pub(super) fn new(topics: impl IntoIterator<Item = (Topic, Finding)>) -> Self {
        let mut all =
            Self { findings: Vec::new(), completeness: Status::Unchecked, has_gaps: false };
        for (topic, finding) in topics {
            match topic {
                Topic::Completeness => all.completeness = finding.status,
                _ => all.has_gaps |= finding.status == Status::Unchecked,
            }
            all.findings.push(finding);
        }
        all
    }

    pub(super) fn refuted(reason: String) -> Self {
        Self::new([(Topic::Completeness, Finding::new(Status::Refuted, reason))])
    }

    /// Whether nothing false was found. The [findings](Self::findings) say what was not checked.
    pub fn is_accepted(&self) -> bool {
        self.completeness != Status::Refuted
    }

    /// Whether it is proven that the system has no further solutions.
    pub fn is_complete(&self) -> bool {
        self.completeness == Status::Proven
    }

    /// One finding for each kind of claim, completeness last; or only the one that refutes.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.has_gaps { "Accepted in part" } else { "Accepted" };
        match self.completeness {
            Status::Proven => writeln!(f, "{verdict}, and proven complete.\n"),
            Status::Probable => writeln!(f, "{verdict}, and complete with high probability.\n"),
            Status::Unchecked => writeln!(f, "{verdict}. Completeness is not proven.\n"),
            Status::Refuted => writeln!(f, "Rejected.\n"),
        }?;
        for Finding { status, statement } in &self.findings {
            writeln!(f, "{status:>10}  {statement}")?;
        }
        if self.findings.iter().any(|finding| finding.status == Status::Probable) {
            writeln!(
                f,
                "\nWhat is probable was tested at random points or modulo a random prime."
            )?;
        }
        Ok(())
    }
}

/// The kinds of claims in a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    Critical,
    Stated,
    Symmetry,
    Equations,
    Distinct,
    Stabilizers,
    Multiplicities,
    Enclosures,
    ExactCoordinates,
    AllPoints,
    Reality,
    Values,
    Natures,
    Lowest,
    Feasible,
    FieldOrbits,
    Components,
    Counts,
    Resolution,
    Completeness,
}

impl Topic {
    /// The claim, as a finding that confirms it states it.
    pub fn claim(self) -> &'static str {
        match self {
            Self::Critical => {
                "The result is one of critical points, so the equations are Lagrange's."
            }
            Self::ExactCoordinates => "The exact coordinates are right.",
            Self::AllPoints => "The lists of all points are the orbits.",
            Self::Values => "The values agree with the points, and the exact ones are right.",
            Self::Natures => "The minima, maxima and saddles are right.",
            Self::Stated => {
                "The exact parts do not settle a result of this kind, \
                 so the system was solved again with other primes."
            }
            Self::Lowest => "The lowest orbit is right, and so is any claim of a global minimum.",
            Self::Feasible => {
                "The listed orbits are the feasible ones, and their points meet the inequalities."
            }
            Self::FieldOrbits => "The orbits with a point in the prime field are those listed.",
            Self::Components => {
                "The components have the dimensions, degrees and sizes of a second solve. \
                 Their points fit the system, and their equations define components of those degrees."
            }
            Self::Symmetry => "The group maps solutions to solutions.",
            Self::Equations => "The exact parts satisfy the equations.",
            Self::Distinct => "The orbits differ.",
            Self::Stabilizers => "The sizes and stabilizers are right.",
            Self::Multiplicities => "The multiplicities are right.",
            Self::Enclosures => "A solution lies within the radius of each listed point.",
            Self::Reality => "The real flags and the real counts are right.",
            Self::Counts => "The counts are those of the exact parts.",
            Self::Resolution => "The resolution holds as many solutions as are counted.",
            Self::Completeness => "There are no other solutions.",
        }
    }
}

/// Why the checks ended early.
pub(super) enum Halt {
    Refuted(String),
    Failed(Error),
}

pub(super) type Outcome<T = ()> = Result<T, Halt>;

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Refutes the result, for the reason formatted.
macro_rules! refute {
    ($($reason:tt)*) => {
        return Err($crate::verify::findings::Halt::Refuted(format!($($reason)*)))
    };
}
pub(super) use refute;

/// `None` for a step that could not be done, so that its claim stays unchecked.
pub(super) fn attempt<T>(result: Result<T, Error>) -> Outcome<Option<T>> {
    match result {
        Err(Error::Cancelled) => Err(Error::Cancelled.into()),
        result => Ok(result.ok()),
    }
}

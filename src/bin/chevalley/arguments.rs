//! The commands and their options. The comments here are the text of `--help`.

use std::path::{Path, PathBuf};

use chevalley::{Language, Options};
use clap::builder::RangedU64ValueParser;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;

const OVERVIEW: &str = "\
Examples:
  chevalley solve -e 'x+y+z = 3' -e 'x^2+y^2+z^2 = 5' -e 'x^3+y^3+z^3 = 7'
  chevalley solve system.poly --group E8 --real
  chevalley help solve

Exit status: 0 for any answer, 2 for bad input or a limit passed, 1 otherwise.";

const SOLVE: &str = "\
A system file:
  group: S3                  # optional: without it, a group is detected
  vars: x, y, z              # optional: else in natural order
  let p2 = x^2 + y^2 + z^2   # a shared subexpression
  x + y + z = 3
  p2 = 5
  x^3 + y^3 + z^3 = 7

Examples:
  chevalley solve system.poly --eval 'x^5 + y^5 + z^5'
  chevalley solve system.poly --group B3 --real --digits 50
  chevalley solve system.poly -o result.json --plot orbits.svg
  chevalley solve system.poly --all --format csv | head";

const INVARIANTS: &str = "\
Examples:
  chevalley invariants E8
  chevalley invariants H4 --expand --format singular";

const COMPLETIONS: &str = "\
Examples:
  source <(chevalley completions bash)
  chevalley completions fish > ~/.config/fish/completions/chevalley.fish";

/// Solves symmetric polynomial systems exactly, orbit by orbit
#[derive(Parser)]
#[command(name = "chevalley", version, after_help = OVERVIEW)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find every solution of a system, as a list of orbits
    #[command(after_help = SOLVE)]
    Solve(Solve),
    /// Print the basic invariants of a group
    #[command(after_help = INVARIANTS)]
    Invariants(Invariants),
    /// Print a script that completes these commands in a shell
    #[command(after_help = COMPLETIONS)]
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Source {
    /// A system file, an msolve or PHCpack file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// An equation, or any other line of a system file, in place of FILE (repeatable)
    #[arg(short, long = "equation", value_name = "LINE", allow_hyphen_values = true)]
    pub equations: Vec<String>,
}

/// A system, with the group that may override its own.
#[derive(Args)]
pub struct Problem {
    #[command(flatten)]
    pub source: Source,
    /// A name such as S5, B3, I2(7), S2xB2 or E8; 1 for none; or a FILE.ron
    #[arg(short, long, value_name = "G")]
    pub group: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct Running {
    /// The source of every random choice
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = up_to(Options::MAX_THREADS))]
    pub threads: Option<usize>,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub problem: Problem,
    /// List only the real orbits; the counts stay complete
    #[arg(long)]
    pub real: bool,
    /// Keep only the solutions where the Jacobian has full rank
    #[arg(long)]
    pub regular: bool,
    /// Print every point of every orbit
    #[arg(long)]
    pub all: bool,
    /// Add one exact parametrization of all solutions in the variables
    #[arg(long)]
    pub full: bool,
    /// The most solutions that --full takes on
    #[arg(long, value_name = "N", requires = "full", default_value_t = Options::DEFAULT_FULL_LIMIT)]
    pub full_limit: usize,
    /// Give an expression's value on each orbit, exactly if rational (repeatable)
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub eval: Vec<String>,
    /// The certified digits of each point [default: 16, of which text shows 10]
    #[arg(short, long, value_name = "N", value_parser = up_to(Options::MAX_DIGITS))]
    pub digits: Option<usize>,
    /// Draw the solutions, coloured by orbit
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub destination: Destination,
    /// The engine for the rewritten system; homotopy finds the regular solutions only
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub method: Method,
    #[command(flatten)]
    pub running: Running,
}

#[derive(Args)]
pub struct Invariants {
    /// A name such as S5, I2(7) or E8, or a FILE.ron
    pub group: String,
    /// Expand into monomials, even where shared subexpressions are far shorter
    #[arg(long)]
    pub expand: bool,
    #[command(flatten)]
    pub destination: Destination,
}

#[derive(Args)]
pub struct Destination {
    /// The form of the result [default: by the extension of --output, else text]
    #[arg(short, long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

impl Destination {
    pub fn format(&self) -> chevalley::Format {
        let by_extension = || Format::from_str(extension(self.output.as_deref())?, true).ok();
        match self.format.or_else(by_extension).unwrap_or(Format::Text) {
            Format::Text => chevalley::Format::Text,
            Format::Json => chevalley::Format::Json,
            Format::Csv => chevalley::Format::Csv,
            Format::Sympy => chevalley::Format::Code(Language::Sympy),
            Format::Singular => chevalley::Format::Code(Language::Singular),
            Format::Maple => chevalley::Format::Code(Language::Maple),
            Format::Mathematica => chevalley::Format::Code(Language::Mathematica),
            Format::Latex => chevalley::Format::Code(Language::Latex),
        }
    }
}

/// The aliases include each format's file extensions.
#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
    #[value(aliases = ["sage", "python", "py"])]
    Sympy,
    #[value(alias = "sing")]
    Singular,
    #[value(alias = "mpl")]
    Maple,
    #[value(aliases = ["wolfram", "wl"])]
    Mathematica,
    #[value(alias = "tex")]
    Latex,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Method {
    #[default]
    Auto,
    Homotopy,
    Groebner,
}

impl From<Method> for chevalley::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => Self::Auto,
            Method::Homotopy => Self::Homotopy,
            Method::Groebner => Self::Groebner,
        }
    }
}

pub fn extension(path: Option<&Path>) -> Option<&str> {
    path?.extension()?.to_str()
}

fn up_to(most: usize) -> RangedU64ValueParser<usize> {
    (1..=most as u64).into()
}

//! The spellings of names, and the words that are not variables.

use std::cmp::Ordering;

const ITALIC_CAPITALS: u32 = 0x1d434;
const ITALIC_SMALL: u32 = 0x1d44e;

/// The Greek letters by their names in LaTeX, in lower and upper case.
const GREEK: [(&str, &str); 26] = [
    ("alpha", "αΑ"),
    ("beta", "βΒ"),
    ("gamma", "γΓ"),
    ("delta", "δΔ"),
    ("epsilon", "εϵΕ"),
    ("varepsilon", ""),
    ("zeta", "ζΖ"),
    ("eta", "ηΗ"),
    ("theta", "θΘ"),
    ("vartheta", "ϑ"),
    ("iota", "ιΙ"),
    ("kappa", "κΚ"),
    ("lambda", "λΛ"),
    ("mu", "μΜ"),
    ("nu", "νΝ"),
    ("xi", "ξΞ"),
    ("pi", "πΠ"),
    ("rho", "ρΡ"),
    ("sigma", "σΣ"),
    ("tau", "τΤ"),
    ("upsilon", "υΥ"),
    ("phi", "φϕΦ"),
    ("varphi", ""),
    ("chi", "χΧ"),
    ("psi", "ψΨ"),
    ("omega", "ωΩ"),
];

pub(crate) fn is_greek_word(word: &str) -> bool {
    GREEK.iter().any(|(name, _)| name.eq_ignore_ascii_case(word))
}

/// `alpha` for α, and `Gamma` for Γ.
pub(crate) fn greek_word(letter: char) -> Option<String> {
    let (name, _) = GREEK.iter().find(|(_, letters)| letters.contains(letter))?;
    let (first, rest) = name.split_at(1);
    Some(if letter.is_uppercase() { first.to_uppercase() + rest } else { (*name).into() })
}

/// Latin, Greek and Cyrillic letters, and the italic ones that come out of a PDF. Raised and
/// lowered letters are left out, so that `xⁿ` is no name.
pub(super) fn is_letter(c: char) -> bool {
    c.is_alphabetic() && matches!(c, 'A'..='z' | 'À'..='ɏ' | 'Ά'..='ϵ' | 'Ѐ'..='ӿ' | '𝐴'..='𝑧')
}

pub(super) fn subscript_digit(c: char) -> Option<char> {
    char::from_digit(u32::from(c).checked_sub('₀'.into())?, 10)
}

/// The ASCII form of a raised digit or sign.
pub(super) fn lowered(c: char) -> Option<char> {
    let position = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".chars().position(|raised| raised == c)?;
    Some(b"0123456789-+"[position].into())
}

/// A name without its decoration: `x[1]`, `x(1)`, `x_{1}` and `x₁` are all `x1`. An identifier
/// such as `x_1` stays as it is.
pub(crate) fn plain_name(spelling: &str) -> String {
    let upright = |c: char| match u32::from(c) {
        code @ ITALIC_SMALL.. => char::from(b'a' + (code - ITALIC_SMALL) as u8),
        code @ ITALIC_CAPITALS.. => char::from(b'A' + (code - ITALIC_CAPITALS) as u8),
        _ => subscript_digit(c).unwrap_or(c),
    };
    if let Some(word) = spelling.strip_prefix(r"\[") {
        return word.trim_end_matches(']').to_lowercase();
    }
    let spelling = spelling.trim_start_matches('\\');
    let (base, index) = spelling.split_once(['[', '(', '{']).unwrap_or((spelling, ""));
    let mut name: String = base.chars().map(upright).collect();
    if !index.is_empty() {
        name.truncate(name.trim_end_matches('_').len());
    }
    for part in index.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty()) {
        if name.ends_with(|c: char| c.is_ascii_digit()) || !part.starts_with(char::is_numeric) {
            name.push('_');
        }
        name.push_str(part);
    }
    name
}

/// What all spellings of one name share: its plain form, with `x_1` as `x1` and `α` as `alpha`.
pub(super) fn key(spelling: &str) -> String {
    let name = joined(spelling);
    let mut letters = name.chars();
    match letters.next().and_then(greek_word) {
        Some(word) if !letters.as_str().starts_with(is_letter) => word + letters.as_str(),
        _ => name,
    }
}

/// What two names share if they look alike in print: Cyrillic `х` and Latin `x`, or `φ` and
/// `\varphi`.
pub(crate) fn appearance(name: &str) -> String {
    const FOREIGN: &str = "аеорсухіАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
    const LATIN: &[u8] = b"aeopcyxiABEKMHOPCTXoABEZHIKMNOPTYX";
    let latin = |c| FOREIGN.chars().position(|other| other == c).map_or(c, |i| LATIN[i].into());
    let name: String = name.chars().map(latin).collect();
    joined(&name.replace("varphi", "φ").replace("varepsilon", "ε"))
}

/// The plain form, with `x_1` as `x1`.
fn joined(spelling: &str) -> String {
    let mut name = plain_name(spelling);
    let digit = name.find(|c: char| c.is_ascii_digit()).unwrap_or(0);
    if digit > 1 && name[..digit].ends_with('_') {
        name.remove(digit - 1);
    }
    name
}

/// Orders names with their runs of digits as numbers: `x2` comes before `x10`.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
            let digits = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
            if run[0].is_ascii_digit() { (digits.len(), digits) } else { (usize::MAX, run) }
        })
    }
    runs(&joined(a)).cmp(runs(&joined(b))).then_with(|| a.cmp(b))
}

const FUNCTIONS: &str = "sin cos tan cot sec csc sinh cosh tanh asin acos atan arcsin arccos \
    arctan exp log ln abs min max floor ceil mod conjugate root cbrt";

/// Irrational constants and non-numbers, as SymPy, Sage, Maple and Mathematica print them.
const CONSTANTS: &str = "Catalan catalan ComplexInfinity euler_gamma EulerGamma FAIL False \
    false Glaisher Indeterminate Khinchin khinchin log2 Null TribonacciConstant True true \
    undefined zoo";

/// Why a word that nobody declared should not become a variable.
pub(super) fn objection(name: &str) -> Option<String> {
    let declare = format!("if `{name}` is a variable, list it in a `vars:` line");
    let lower = name.to_lowercase();
    Some(match lower.as_str() {
        "i" | "im" => format!(
            "`{name}` has no value here: the imaginary unit is `I`, and an index needs `for {name} \
             in 1..n`; {declare}"
        ),
        "pi" | "π" => format!("the number π is written `pi`; {declare}"),
        "infinity" | "infty" | "inf" | "nan" | "oo" => {
            format!("`{name}` is not a rational number: write a decimal in its place; {declare}")
        }
        "group" | "field" | "vars" | "variables" => {
            format!("a header needs a line of its own and a colon: `{lower}: ...`")
        }
        "sum" | "prod" => format!("write `{lower}(x[i], i = 1..n)`; {declare}"),
        "let" | "inner" => format!("a definition has the form `{lower} name = expression`"),
        "and" | "or" => format!("`{name}` is not understood: separate equations with commas"),
        _ if CONSTANTS.split(' ').any(|constant| constant == name) => {
            format!("`{name}` is not a rational number; {declare}")
        }
        word if word.strip_prefix("sqrt").is_some_and(|d| d.parse::<u64>().is_ok()) => {
            format!("a root needs brackets, as in `sqrt({})`; {declare}", &name["sqrt".len()..])
        }
        word if FUNCTIONS.split(' ').any(|function| function == word) => not_polynomial(name),
        _ => return None,
    })
}

pub(super) fn not_polynomial(function: &str) -> String {
    format!(
        "`{function}` is used as a function, which cannot be reduced to polynomials: put a new \
         variable in its place and add a polynomial relation for it (for a product, write `*`)"
    )
}

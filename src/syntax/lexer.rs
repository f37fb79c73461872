//! Splits text into tokens, in ASCII, Unicode and LaTeX notation. It allocates nothing.

use super::spelling::{is_letter, lowered, subscript_digit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// At most 18 digits.
    Integer(i64),
    /// Any other literal.
    Decimal,
    Name,
    /// Raised digits, as in `x²`.
    Superscript,
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Equals,
    /// `√`, `\sqrt`, `sqrt` or `Sqrt`.
    Root,
    /// `\frac`.
    Fraction,
    /// A bracket, by the character that closes it.
    Open(u8),
    Close(u8),
    Comma,
    /// `;`, `&&` or `\\`.
    Semicolon,
    Colon,
    Unknown,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    /// The line breaks between the previous token and this one.
    pub breaks: u32,
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    position: usize,
}

const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa \
    lambda mu nu xi pi rho sigma tau upsilon phi varphi chi psi omega";

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, position: usize) -> Self {
        Self { text, position }
    }

    #[inline]
    pub fn next_token(&mut self) -> Token {
        let mut breaks = 0;
        loop {
            let start = self.position;
            let Some(&byte) = self.text.as_bytes().get(start) else {
                return Token { kind: Kind::End, start, end: start, breaks };
            };
            self.position += 1;
            let kind = match byte {
                b' ' | b'\t' => continue,
                b'\n' => {
                    breaks += 1;
                    continue;
                }
                b'0'..=b'9' => self.number(start),
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.name(start),
                b'+' => Kind::Plus,
                b'-' => Kind::Minus,
                b'*' if self.peek() != b'*' => Kind::Times,
                b'/' => Kind::Slash,
                b'^' => Kind::Caret,
                _ => match self.rare(start) {
                    Some(kind) => kind,
                    None => continue,
                },
            };
            return Token { kind, start, end: self.position, breaks };
        }
    }

    #[inline]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.position).copied().unwrap_or(0)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    /// Whether anything was skipped.
    fn skip(&mut self, wanted: impl Fn(char) -> bool) -> bool {
        let length = self.rest().len() - self.rest().trim_start_matches(wanted).len();
        self.position += length;
        length > 0
    }

    #[inline]
    fn number(&mut self, start: usize) -> Kind {
        let mut value = i64::from(self.text.as_bytes()[start] - b'0');
        while self.peek().is_ascii_digit() {
            value = value.wrapping_mul(10).wrapping_add((self.peek() - b'0').into());
            self.position += 1;
        }
        let may_go_on = match self.peek() {
            b'*' => self.text.as_bytes().get(self.position + 1) == Some(&b'^'),
            byte => matches!(byte, b'.' | b'e' | b'E'),
        };
        if may_go_on && self.decimal_tail() || self.position - start > 18 {
            Kind::Decimal
        } else {
            Kind::Integer(value)
        }
    }

    /// Skips a fractional part and a power of ten (`e-3`, or Mathematica's `*^-3`), if any.
    fn decimal_tail(&mut self) -> bool {
        let start = self.position;
        if self.eat(".") {
            self.skip(|c| c.is_ascii_digit());
        }
        let mut ahead = self.clone();
        if ahead.eat("e") || ahead.eat("E") || ahead.eat("*^") {
            let _ = ahead.eat("+") || ahead.eat("-") || ahead.eat("−");
            if ahead.skip(|c| c.is_ascii_digit()) {
                *self = ahead;
            }
        }
        self.position > start
    }

    #[inline]
    fn name(&mut self, start: usize) -> Kind {
        while self.peek().is_ascii_alphanumeric() || self.peek() == b'_' {
            self.position += 1;
        }
        if matches!(&self.text.as_bytes()[start..self.position], b"sqrt" | b"Sqrt" | b"SQRT") {
            return Kind::Root;
        }
        if matches!(self.peek(), b'[' | b'(' | b'{' | 0x80..) {
            self.name_tail(start);
        }
        Kind::Name
    }

    /// Skips further letters, then one index: `₁`, `[1]`, `[1,2]`, `_{1}` or Singular's `(1)`.
    fn name_tail(&mut self, start: usize) {
        self.skip(|c| is_letter(c) || c.is_ascii_digit() || c == '_');
        let base = &self.text[start..self.position];
        let numeric = |c: char| c.is_ascii_digit() || c == ',' || c == ' ';
        let mut ahead = self.clone();
        let indexed = match self.peek() {
            b'[' => ahead.eat("[") && ahead.skip(numeric) && ahead.eat("]"),
            b'(' if base.len() == 1 => {
                ahead.eat("(") && ahead.skip(|c| c.is_ascii_digit()) && ahead.eat(")")
            }
            b'{' if base.ends_with('_') => {
                ahead.eat("{")
                    && ahead.skip(|c| numeric(c) || c.is_ascii_alphabetic())
                    && ahead.eat("}")
            }
            _ => ahead.skip(|c| subscript_digit(c).is_some()),
        };
        if indexed {
            *self = ahead;
        }
    }

    /// The token at `start`, or `None` for a kind of space.
    fn rare(&mut self, start: usize) -> Option<Kind> {
        let first = self.text[start..].chars().next()?;
        self.position = start + first.len_utf8();
        Some(match first {
            '*' if self.eat("*") => Kind::Caret,
            '−' | '–' | '‐' | '‑' | '－' => Kind::Minus,
            '＋' => Kind::Plus,
            '·' | '×' | '⋅' | '∙' | '∗' | '\u{2062}' => Kind::Times,
            '÷' | '∕' | '⁄' => Kind::Slash,
            '√' => Kind::Root,
            '=' | '＝' => {
                self.eat("=");
                Kind::Equals
            }
            '(' => Kind::Open(b')'),
            '[' => Kind::Open(b']'),
            '{' => Kind::Open(b'}'),
            ')' | ']' | '}' => Kind::Close(first as u8),
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            '&' if self.eat("&") => Kind::Semicolon,
            ':' => Kind::Colon,
            '.' if self.peek().is_ascii_digit() => {
                self.position = start;
                self.decimal_tail();
                Kind::Decimal
            }
            '\\' => return self.command(start),
            '&' | '$' | '\u{1a}' | '\u{200b}' | '\u{feff}' => return None,
            c if c.is_whitespace() => return None,
            c if lowered(c).is_some() => {
                self.skip(|c| lowered(c).is_some());
                Kind::Superscript
            }
            c if is_letter(c) => {
                self.name_tail(start);
                Kind::Name
            }
            _ => Kind::Unknown,
        })
    }

    /// What follows a backslash: a LaTeX command, or a line break to ignore.
    fn command(&mut self, start: usize) -> Option<Kind> {
        if !self.skip(|c| c.is_ascii_alphabetic()) {
            return match self.peek() {
                b'{' | b'}' => None,
                _ if self.eat("\\") => Some(Kind::Semicolon),
                _ if self.rest().trim_start_matches(' ').starts_with('\n') => {
                    self.skip(|c| c == ' ');
                    self.eat("\n");
                    None
                }
                _ if [",", ";", "!", " ", "[", "]"].iter().any(|space| self.eat(space)) => None,
                _ => Some(Kind::Unknown),
            };
        }
        match &self.text[start + 1..self.position] {
            "cdot" | "times" | "ast" => Some(Kind::Times),
            "frac" | "dfrac" | "tfrac" => Some(Kind::Fraction),
            "sqrt" if self.peek() != b'[' => Some(Kind::Root),
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "quad"
            | "qquad" | "displaystyle" | "nonumber" => None,
            "begin" | "end" => {
                self.eat("{");
                self.skip(|c| c.is_ascii_alphabetic() || c == '*');
                (!self.eat("}")).then_some(Kind::Unknown)
            }
            word if GREEK.split(' ').any(|letter| letter.eq_ignore_ascii_case(word)) => {
                if self.peek() == b'_' {
                    self.name_tail(start);
                }
                Some(Kind::Name)
            }
            _ => Some(Kind::Unknown),
        }
    }
}

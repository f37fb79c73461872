//! Splits text into tokens, in ASCII, Unicode and LaTeX notation. It allocates nothing.

mod latex;

use super::spelling::{is_letter, lowered, subscript_digit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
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
    Relation(Relation),
    /// `..`.
    Range,
    /// The `for` before `i in` or `i =`.
    For,
    /// `√`, `\sqrt`, `sqrt` or `Sqrt`.
    Root,
    /// `\frac`.
    Fraction,
    /// A bracket, by the character that closes it.
    Open(u8),
    Close(u8),
    Comma,
    /// `;`, `&&`, or the full stop after a typeset formula.
    Semicolon,
    /// `\begin{align}` and its like, with their arguments.
    Begin,
    /// `\end{align}` and its like.
    Finish,
    Colon,
    Unknown,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Differs,
}

impl TokenKind {
    /// Whether it stands between the sides of an equation or an inequality.
    pub fn is_relation(self) -> bool {
        matches!(self, Self::Equals | Self::Relation(_))
    }

    pub fn is_inequality(self) -> bool {
        matches!(self, Self::Relation(relation) if relation != Relation::Differs)
    }

    pub fn is_sign(self) -> bool {
        matches!(self, Self::Plus | Self::Minus)
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer(_) | Self::Decimal)
    }

    pub fn starts_operand(self) -> bool {
        self.is_number() || matches!(self, Self::Name | Self::Open(_) | Self::Root | Self::Fraction)
    }

    pub fn ends_operand(self) -> bool {
        self.is_number() || matches!(self, Self::Name | Self::Close(_) | Self::Superscript)
    }

    /// How it changes the number of open brackets.
    pub fn nesting(self) -> i32 {
        match self {
            Self::Open(_) => 1,
            Self::Close(_) => -1,
            _ => 0,
        }
    }

    /// Whether it stands between statements, or after the last.
    pub fn is_separator(self) -> bool {
        matches!(self, Self::Comma | Self::Semicolon | Self::Begin | Self::Finish | Self::End)
    }
}

/// The marks of LaTeX's layout between two tokens. Any of them may end an equation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    /// `\\`, or the end of one formula and the start of another. The other marks come after it.
    pub row: bool,
    /// `&`.
    pub column: bool,
    /// `\quad` or a wider space.
    pub wide: bool,
    /// The start or the end of a formula, such as `$`.
    pub edge: bool,
}

impl Marks {
    pub fn any(self) -> bool {
        self != Self::default()
    }

    fn end_row(&mut self) {
        *self = Self { row: true, ..Self::default() };
    }

    fn pass_edge(&mut self) {
        if self.edge {
            self.end_row();
        }
        self.edge = true;
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
    /// The line breaks between the previous token and this one.
    pub breaks: u32,
    pub marks: Marks,
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    position: usize,
    /// Those since the last token.
    marks: Marks,
    /// The open environments. In one, `&&` is two columns.
    environments: u32,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, position: usize) -> Self {
        Self { text, position, marks: Marks::default(), environments: 0 }
    }

    /// Goes back into the last token.
    pub fn rewind(&mut self, position: usize) {
        self.position = position;
    }

    /// The tokens before the end of the text.
    pub fn tokens(mut self) -> impl Iterator<Item = Token> + use<'a> {
        std::iter::repeat_with(move || self.next_token()).take_while(|t| t.kind != TokenKind::End)
    }

    #[inline]
    pub fn next_token(&mut self) -> Token {
        let mut breaks = 0;
        loop {
            let start = self.position;
            let Some(&byte) = self.text.as_bytes().get(start) else {
                return self.token(TokenKind::End, start, breaks);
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
                b'+' => TokenKind::Plus,
                b'-' => TokenKind::Minus,
                b'*' if self.peek() != b'*' => TokenKind::Times,
                b'/' => TokenKind::Slash,
                b'^' => TokenKind::Caret,
                _ => match self.rare(start) {
                    Some(kind) => kind,
                    None => continue,
                },
            };
            return self.token(kind, start, breaks);
        }
    }

    #[inline]
    fn token(&mut self, kind: TokenKind, start: usize, breaks: u32) -> Token {
        let mut marks = std::mem::take(&mut self.marks);
        marks.row |= marks.edge && breaks > 0;
        Token { kind, start, end: self.position, breaks, marks }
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
    fn number(&mut self, start: usize) -> TokenKind {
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
            TokenKind::Decimal
        } else {
            TokenKind::Integer(value)
        }
    }

    /// Skips a fractional part and a power of ten (`e-3`, or Mathematica's `*^-3`), if any.
    fn decimal_tail(&mut self) -> bool {
        let start = self.position;
        if !self.rest().starts_with("..") && self.eat(".") {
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
    fn name(&mut self, start: usize) -> TokenKind {
        while self.peek().is_ascii_alphanumeric() || self.peek() == b'_' {
            self.position += 1;
        }
        match &self.text.as_bytes()[start..self.position] {
            b"sqrt" | b"Sqrt" | b"SQRT" => return TokenKind::Root,
            b"for" if self.binds_index() => return TokenKind::For,
            _ => {}
        }
        if matches!(self.peek(), b'[' | b'(' | b'{' | 0x80..) {
            self.name_tail(start);
        }
        TokenKind::Name
    }

    /// Whether a name follows, and then `in` or `=`.
    fn binds_index(&self) -> bool {
        let (mut ahead, is_space) = (self.clone(), |c| matches!(c, ' ' | '\t' | '\u{a0}'));
        let is_word = |c: char| is_letter(c) || c.is_ascii_digit() || c == '_';
        let has_name =
            ahead.skip(is_space) && ahead.rest().starts_with(is_letter) && ahead.skip(is_word);
        ahead.skip(is_space);
        has_name && (ahead.eat("=") || ahead.eat("in") && !ahead.rest().starts_with(is_word))
    }

    /// Skips further letters, then indices: `₁`, `[1]`, `[1,2]`, `_{1}` or Singular's `(1)(2)`.
    fn name_tail(&mut self, start: usize) {
        self.skip(|c| is_letter(c) || c.is_ascii_digit() || c == '_');
        let base = &self.text[start..self.position];
        let numeric = |c: char| c.is_ascii_digit() || c == ',' || c == ' ';
        let mut ahead = self.clone();
        let indexed = match self.peek() {
            b'[' => ahead.indices("[", numeric, "]"),
            b'(' if base.len() == 1 => ahead.indices("(", |c| c.is_ascii_digit(), ")"),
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

    /// Skips any number of indices in brackets, and tells whether there was one.
    fn indices(&mut self, opening: &str, inside: fn(char) -> bool, closing: &str) -> bool {
        let (start, mut ahead) = (self.position, self.clone());
        while ahead.eat(opening) && ahead.skip(inside) && ahead.eat(closing) {
            self.position = ahead.position;
        }
        self.position > start
    }

    /// The token at `start`, or `None` for a kind of space or a mark.
    fn rare(&mut self, start: usize) -> Option<TokenKind> {
        let first = self.text[start..].chars().next()?;
        self.position = start + first.len_utf8();
        Some(match first {
            '*' if self.eat("*") => TokenKind::Caret,
            '−' | '–' | '‐' | '‑' | '－' => TokenKind::Minus,
            '＋' => TokenKind::Plus,
            '·' | '×' | '⋅' | '∙' | '∗' | '\u{2062}' => TokenKind::Times,
            '÷' | '∕' | '⁄' => TokenKind::Slash,
            '√' => TokenKind::Root,
            '=' | '＝' => {
                self.eat("=");
                TokenKind::Equals
            }
            '<' if self.eat(">") => TokenKind::Relation(Relation::Differs),
            '<' if !self.eat("=") => TokenKind::Relation(Relation::Less),
            '>' if !self.eat("=") => TokenKind::Relation(Relation::Greater),
            '<' | '≤' | '⩽' => TokenKind::Relation(Relation::AtMost),
            '>' | '≥' | '⩾' => TokenKind::Relation(Relation::AtLeast),
            '!' if self.eat("=") => TokenKind::Relation(Relation::Differs),
            '≠' => TokenKind::Relation(Relation::Differs),
            '°' => TokenKind::Name,
            '.' if self.eat(".") => TokenKind::Range,
            '(' => TokenKind::Open(b')'),
            '[' => TokenKind::Open(b']'),
            // LaTeX sets an operator at the edge of a column as `{}+{}`.
            '{' if self.eat("}") => return None,
            '{' => TokenKind::Open(b'}'),
            ')' | ']' | '}' => TokenKind::Close(first as u8),
            ',' => TokenKind::Comma,
            ';' => TokenKind::Semicolon,
            '&' if self.environments == 0 && self.eat("&") => TokenKind::Semicolon,
            ':' => TokenKind::Colon,
            '.' if self.peek().is_ascii_digit() => {
                self.position = start;
                self.decimal_tail();
                TokenKind::Decimal
            }
            '.' if self.is_at_formula_end() => TokenKind::Semicolon,
            '\\' => return self.command(start),
            '&' => {
                self.marks.column = true;
                return None;
            }
            '$' => {
                self.eat("$");
                self.marks.pass_edge();
                return None;
            }
            '\u{1a}' | '\u{200b}' | '\u{feff}' => return None,
            c if c.is_whitespace() => return None,
            c if lowered(c).is_some() => {
                self.skip(|c| lowered(c).is_some());
                TokenKind::Superscript
            }
            c if is_letter(c) => {
                self.name_tail(start);
                TokenKind::Name
            }
            _ => TokenKind::Unknown,
        })
    }

    fn is_at_formula_end(&self) -> bool {
        let rest = self.rest().trim_start();
        ["$", r"\]", r"\)", r"\\", r"\end"].iter().any(|end| rest.starts_with(end))
    }
}

//! An equation's text, and the way from a place in it back to the user's source.

use super::super::syntax::Fault;
use super::MAX_NESTING;
use proc_macro2::{Delimiter, Spacing, Span, TokenTree};
use syn::{Error, Lit, Result};

/// A line that is quoted in an error shows at most this many characters on each side of the fault.
const CONTEXT: usize = 60;

const TYPE_SUFFIXES: [&str; 14] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32",
    "f64",
];

pub struct Text {
    pub chars: Vec<char>,
    origin: Origin,
}

enum Origin {
    String(Span),
    /// The token of each character.
    Tokens(Vec<Span>),
}

impl Text {
    pub fn new(tokens: Vec<TokenTree>) -> Result<Self> {
        match &tokens[..] {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
                return Self::new(group.stream().into_iter().collect());
            }
            [TokenTree::Literal(literal)] => {
                if let Lit::Str(string) = Lit::new(literal.clone()) {
                    return Ok(Self {
                        chars: string.value().chars().collect(),
                        origin: Origin::String(literal.span()),
                    });
                }
            }
            _ => {}
        }
        let mut writer = Writer::default();
        writer.tokens(tokens, 0)?;
        Ok(Self { chars: writer.chars, origin: Origin::Tokens(writer.spans) })
    }

    pub fn is_string(&self) -> bool {
        matches!(self.origin, Origin::String(_))
    }

    /// The compiler cannot point inside a string, so there the message quotes the line.
    pub fn error(&self, Fault { place, message }: &Fault) -> Error {
        match &self.origin {
            Origin::Tokens(spans) => {
                let at = |index: usize| {
                    spans.get(index).or(spans.last()).copied().unwrap_or_else(Span::call_site)
                };
                let ends = [place.start, place.end.max(place.start + 1) - 1]
                    .map(|index| TokenTree::Ident(proc_macro2::Ident::new("_", at(index))));
                Error::new_spanned(proc_macro2::TokenStream::from_iter(ends), message)
            }
            Origin::String(span) => {
                let (before, after) = self.chars.split_at(place.start.min(self.chars.len()));
                let on_line = |character: &&char| !matches!(character, '\n' | '\r');
                let indent = before.iter().rev().take_while(on_line).take(CONTEXT).count();
                let rest = after.iter().take_while(on_line).take(2 * CONTEXT).count();
                let line = self.chars[before.len() - indent..before.len() + rest].iter();
                let line: String = line
                    .map(|&character| if character.is_whitespace() { ' ' } else { character })
                    .collect();
                let caret = "^".repeat((place.end - place.start).min(rest).max(1));
                Error::new(
                    *span,
                    format!("{message}\n    {line}\n    {}{caret}", " ".repeat(indent)),
                )
            }
        }
    }
}

#[derive(Default)]
struct Writer {
    chars: Vec<char>,
    spans: Vec<Span>,
}

impl Writer {
    fn write(&mut self, text: &str, span: Span) {
        self.chars.extend(text.chars());
        self.spans.resize(self.chars.len(), span);
    }

    fn word(&mut self, text: &str, span: Span) {
        if self.chars.last().is_some_and(|last| last.is_alphanumeric() || matches!(last, '_' | '.'))
        {
            self.write(" ", span);
        }
        self.write(text, span);
    }

    fn tokens(&mut self, tokens: impl IntoIterator<Item = TokenTree>, depth: usize) -> Result<()> {
        let mut joined = false;
        for token in tokens {
            let span = token.span();
            match &token {
                TokenTree::Ident(name) => {
                    self.word(name.to_string().trim_start_matches("r#"), span)
                }
                TokenTree::Literal(literal) => {
                    let parsed = Lit::new(literal.clone());
                    let (digits, suffix) = match &parsed {
                        Lit::Int(number) => (number.base10_digits(), number.suffix()),
                        Lit::Float(number) => (number.base10_digits(), number.suffix()),
                        _ => {
                            return Err(Error::new(
                                span,
                                "expected a number; an equation is either one string or has no quotes",
                            ));
                        }
                    };
                    // Rust reads `2t` as a number with a suffix.
                    self.word(
                        &format!(
                            "{digits}{}",
                            if TYPE_SUFFIXES.contains(&suffix) { "" } else { suffix }
                        ),
                        span,
                    );
                }
                TokenTree::Punct(punct) => {
                    let (symbol, last) = (punct.as_char(), self.chars.last().copied());
                    let spaced = matches!(symbol, '+' | '-' | '=')
                        && last.is_some_and(|last| !"([{^*/ ".contains(last));
                    if (spaced || last == Some(symbol)) && !(joined && last == Some(symbol)) {
                        self.write(" ", span);
                    }
                    self.write(&symbol.to_string(), span);
                    if spaced && !(symbol == '=' && punct.spacing() == Spacing::Joint) {
                        self.write(" ", span);
                    }
                }
                TokenTree::Group(_) if depth == MAX_NESTING => {
                    return Err(Error::new(
                        span,
                        format!("brackets may be nested at most {MAX_NESTING} deep"),
                    ));
                }
                TokenTree::Group(group) => {
                    // The invisible brackets around a macro's `$e` keep it whole.
                    let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                    let bare = group.delimiter() == Delimiter::None
                        && matches!(inner[..], [TokenTree::Ident(_)]);
                    self.write(if bare { "" } else { "(" }, group.span_open());
                    self.tokens(inner, depth + 1)?;
                    self.write(if bare { "" } else { ")" }, group.span_close());
                }
            }
            joined = matches!(&token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        }
        Ok(())
    }
}

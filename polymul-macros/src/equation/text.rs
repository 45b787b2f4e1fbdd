//! An equation's text, and the way from a place in it back to the user's source.

use crate::rational::TYPE_SUFFIXES;
use polymul_equation::{Fault, MAX_NESTING};
use proc_macro2::{Delimiter, Group, Literal, Spacing, Span, TokenTree};
use syn::{Error, Expr, Lit, Result};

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
    pub fn new(tokens: Vec<TokenTree>, arguments: &[String]) -> Result<Self> {
        match &tokens[..] {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
                return Self::new(group.stream().into_iter().collect(), arguments);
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
        writer.tokens(&tokens, 0)?;
        refuse_run_time_text(&tokens)?;
        writer.refuse_suffixes_that_are_names(arguments)?;
        Ok(Self { chars: writer.chars, origin: Origin::Tokens(writer.spans) })
    }

    pub fn is_string(&self) -> bool {
        matches!(self.origin, Origin::String(_))
    }

    /// The compiler cannot point inside a string, so there the message quotes the line.
    pub fn error(&self, fault @ Fault { place, message }: &Fault) -> Error {
        match &self.origin {
            Origin::Tokens(spans) => {
                let at = |index: usize| {
                    spans.get(index).or(spans.last()).copied().unwrap_or_else(Span::call_site)
                };
                let ends = [place.start, place.end.max(place.start + 1) - 1]
                    .map(|index| TokenTree::Ident(proc_macro2::Ident::new("_", at(index))));
                Error::new_spanned(proc_macro2::TokenStream::from_iter(ends), message)
            }
            Origin::String(span) => Error::new(*span, fault.quoted(&self.chars)),
        }
    }
}

/// Refuses what can only be a Rust value, such as a variable or a constant that holds the text.
fn refuse_run_time_text(tokens: &[TokenTree]) -> Result<()> {
    fn is_value(expr: &Expr) -> bool {
        match expr {
            Expr::Path(path) => !path.path.is_ident("t") && !path.path.is_ident("u"),
            Expr::Paren(inner) => is_value(&inner.expr),
            Expr::Group(inner) => is_value(&inner.expr),
            Expr::Field(_) | Expr::Macro(_) | Expr::Reference(_) => true,
            _ => false,
        }
    }
    const MAX_TOKENS: usize = 16;
    let stream = || tokens.iter().cloned().collect::<proc_macro2::TokenStream>();
    let is_short = tokens.len() <= MAX_TOKENS && stream().to_string().len() <= 16 * MAX_TOKENS;
    if is_short && syn::parse2(stream()).is_ok_and(|expr| is_value(&expr)) {
        return Err(Error::new_spanned(
            stream(),
            "the equation must be written in place, in tokens or as a string: a macro cannot read the text in a variable or a constant",
        ));
    }
    Ok(())
}

/// A number such as `2u8`, whose suffix was taken for its type.
struct Typed {
    digits: String,
    suffix: String,
    span: Span,
}

#[derive(Default)]
struct Writer {
    chars: Vec<char>,
    spans: Vec<Span>,
    typed: Vec<Typed>,
}

fn is_separator(token: Option<&TokenTree>) -> bool {
    token.is_none_or(
        |token| matches!(token, TokenTree::Punct(punct) if ",;=".contains(punct.as_char())),
    )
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

    fn tokens(&mut self, tokens: &[TokenTree], depth: usize) -> Result<()> {
        for (at, token) in tokens.iter().enumerate() {
            let (span, previous) = (token.span(), tokens[..at].last());
            match token {
                TokenTree::Ident(name) => {
                    self.word(name.to_string().trim_start_matches("r#"), span)
                }
                TokenTree::Literal(literal) => self.number(literal)?,
                TokenTree::Punct(punct) => {
                    let joined = matches!(previous, Some(TokenTree::Punct(previous)) if previous.spacing() == Spacing::Joint);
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
                TokenTree::Group(group) => {
                    let stands_alone = is_separator(previous) && is_separator(tokens.get(at + 1));
                    self.group(group, stands_alone, depth)?;
                }
            }
        }
        Ok(())
    }

    fn number(&mut self, literal: &Literal) -> Result<()> {
        let (parsed, text, span) = (Lit::new(literal.clone()), literal.to_string(), literal.span());
        let (digits, suffix) = match &parsed {
            Lit::Int(number) => (number.base10_digits(), number.suffix()),
            // The letter of an exponent keeps its case, since it may be a name.
            Lit::Float(number) => (&text[..text.len() - number.suffix().len()], number.suffix()),
            _ => {
                return Err(Error::new(
                    span,
                    "expected a number; an equation is either one string or has no quotes",
                ));
            }
        };
        // Rust reads `2t` as a number with a suffix.
        let is_type = TYPE_SUFFIXES.contains(&suffix);
        if is_type && !text.ends_with(&format!("_{suffix}")) {
            self.typed.push(Typed { digits: digits.into(), suffix: suffix.into(), span });
        }
        self.word(&format!("{digits}{}", if is_type { "" } else { suffix }), span);
        Ok(())
    }

    /// The invisible brackets around a macro's `$e` keep it whole. They become braces, which only group.
    fn group(&mut self, group: &Group, stands_alone: bool, depth: usize) -> Result<()> {
        if depth == MAX_NESTING {
            let message = format!("brackets may be nested at most {MAX_NESTING} deep");
            return Err(Error::new(group.span(), message));
        }
        let inner: Vec<TokenTree> = group.stream().into_iter().collect();
        let [open, close] = match group.delimiter() {
            Delimiter::None if stands_alone || matches!(inner[..], [TokenTree::Ident(_)]) => {
                ["", ""]
            }
            Delimiter::None | Delimiter::Brace => ["{", "}"],
            Delimiter::Parenthesis => ["(", ")"],
            Delimiter::Bracket => ["[", "]"],
        };
        self.write(open, group.span_open());
        self.tokens(&inner, depth + 1)?;
        self.write(close, group.span_close());
        Ok(())
    }

    fn refuse_suffixes_that_are_names(&self, arguments: &[String]) -> Result<()> {
        let text: String = self.chars.iter().collect();
        let is_name = |suffix: &str| {
            let mut words = text.split(|character: char| !character.is_alphanumeric());
            arguments.iter().any(|argument| argument == suffix)
                || words.any(|word| word == suffix || word.strip_prefix('d') == Some(suffix))
        };
        let names: Vec<&str> = TYPE_SUFFIXES.into_iter().filter(|suffix| is_name(suffix)).collect();
        match self.typed.iter().find(|typed| names.contains(&typed.suffix.as_str())) {
            Some(Typed { digits, suffix, span }) => Err(Error::new(
                *span,
                format!(
                    "`{suffix}` could be this number's type or a factor; write `{digits}` or `{digits}*{suffix}`"
                ),
            )),
            None => Ok(()),
        }
    }
}

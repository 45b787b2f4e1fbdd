//! The parts of an equation's text that errors quote.

/// An error keeps its text as a `&'static str`, which that of an equation read at run time is not.
#[derive(Clone, Copy, Debug)]
pub enum Quoted<'p> {
    /// Written by a macro.
    Fixed(&'static str),
    /// With the function that keeps it for good, which is called only for an error.
    Borrowed(&'p str, fn(&str) -> &'static str),
}

impl Quoted<'_> {
    pub(in crate::ode) fn for_error(self) -> &'static str {
        match self {
            Self::Fixed(text) => text,
            Self::Borrowed(text, keep) => keep(text),
        }
    }
}

impl core::fmt::Display for Quoted<'_> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self {
            Self::Fixed(text) => formatter.write_str(text),
            Self::Borrowed(text, _) => formatter.write_str(text),
        }
    }
}

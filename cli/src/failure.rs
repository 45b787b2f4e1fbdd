//! Why the command stops.

use polymul::Error;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(
        "there is no equation; give one as an argument, with --file, or on standard input, or see --help"
    )]
    NoEquation,
    #[error("cannot read {name}: {cause}")]
    Reading { name: String, cause: String },
    #[error("{0}{hint}", hint = hint(.0))]
    Solving(#[from] Error),
    #[error("`{0}` is a file and no equation; give it after --file")]
    FileAsEquation(String),
    #[error("cannot write the result: {0}")]
    Writing(#[from] std::io::Error),
}

/// The library's messages speak of a call's arguments; this says where the command takes them.
fn hint(error: &Error) -> &'static str {
    match error {
        Error::InitialValueCount { .. } | Error::Undetermined { .. } => {
            "\nInitial values go in the text, as in \"y' = y, y(0) = 1\", or else after --initial."
        }
        Error::InvalidEquation { message, .. }
            if message.contains("= value`") || message.contains("= &terms`") =>
        {
            "\nAn argument is given as --set k=3, and a series as --set g=1,0,2."
        }
        _ => "",
    }
}

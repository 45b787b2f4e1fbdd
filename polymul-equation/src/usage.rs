//! Whether the arguments are what the equation takes them for.

use crate::plan::Plan;
use crate::syntax::{Argument, Fault, Usage};

/// What is wrong with an argument.
#[derive(Clone, Debug)]
pub enum Misuse {
    /// The fault lies with the argument.
    Argument {
        /// Which one.
        position: usize,
        /// The cause and the way out.
        message: String,
    },
    /// It lies in the text.
    Text(Fault),
}

impl Plan {
    /// Checks the arguments that it was compiled with.
    ///
    /// # Errors
    ///
    /// One is not used, or is a series where a number is meant, or the reverse.
    pub fn check_usage(&self, arguments: &[Argument]) -> Result<(), Misuse> {
        for (position, (Argument { name, value, is_series }, usage)) in
            arguments.iter().zip(&self.usage).enumerate()
        {
            let variable = &self.variable;
            let message = match usage {
                Usage::Unused => {
                    format!("the equation does not use the argument `{name}`; remove it")
                }
                Usage::Series if value.is_some() => format!(
                    "`{name}({variable})` is a series, but `{name}` is given a number; pass a slice, or write `{name}*{variable}`"
                ),
                Usage::Scalar { if_series: None } if *is_series => format!(
                    "`{name}` is used as a number, so give it without `&`; a series is written `{name}({variable})`"
                ),
                Usage::Scalar { if_series: Some(fault) } if *is_series => {
                    return Err(Misuse::Text(fault.clone()));
                }
                Usage::Scalar { .. } | Usage::Series => continue,
            };
            return Err(Misuse::Argument { position, message });
        }
        Ok(())
    }
}

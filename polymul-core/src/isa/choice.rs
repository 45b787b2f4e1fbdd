//! The list of instruction sets, and the choice among them, made once at run time.

use super::simd::Simd;

/// Hands the macro `$then` its arguments and every back end, from the narrowest to the widest: its
/// variant, its token, the name that `POLYMUL_BACKEND` takes, and the targets that may have it.
macro_rules! back_ends {
    ($then:ident ! $arguments:tt) => {
        $crate::isa::$then! {
            $arguments
            Scalar, portable::Portable, "scalar", all();
            Neon, neon::Neon, "neon", all(target_arch = "aarch64", target_feature = "neon", target_endian = "little");
            Avx2, avx2::Avx2, "avx2", all(target_arch = "x86_64", target_feature = "sse2");
            Avx512, avx512::Avx512, "avx512", all(target_arch = "x86_64", target_feature = "sse2");
        }
    };
}
pub(crate) use back_ends;

macro_rules! define_enums {
    (() $($variant:ident, $module:ident::$token:ident, $name:literal, $targets:meta;)*) => {
        /// A family of instruction sets, from the narrowest to the widest.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Backend {
            $(#[doc = $name] $variant,)*
        }

        /// A back end, with the proof that this processor has it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Isa {
            $(#[cfg($targets)] $variant(super::$module::$token),)*
        }

        impl Backend {
            /// Every back end, whether or not this processor has it.
            pub const ALL: [Self; [$($name),*].len()] = [$(Self::$variant),*];

            /// The name that `POLYMUL_BACKEND` takes.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            fn detect(self) -> Option<Isa> {
                $(#[cfg($targets)] if self == Self::$variant {
                    return super::$module::$token::detect().map(Isa::$variant);
                })*
                None
            }
        }

        impl Isa {
            #[inline]
            pub fn backend(self) -> Backend {
                match self {
                    $(#[cfg($targets)] Self::$variant(_) => Backend::$variant,)*
                }
            }

            /// The words in a vector.
            #[cfg(feature = "bigint")]
            pub fn lanes(self) -> usize {
                match self {
                    $(#[cfg($targets)] Self::$variant(_) => <super::$module::$token as Simd>::LANES,)*
                }
            }
        }
    };
}

pub(crate) use define_enums;

back_ends!(define_enums!());

impl Backend {
    const WIDEST: Self = Self::ALL[Self::ALL.len() - 1];

    /// Whether this processor has the back end.
    pub fn is_available(self) -> bool {
        self.detect().is_some()
    }
}

impl Isa {
    /// The widest instruction set that the processor has and `cap` allows.
    pub fn at_most(cap: Backend) -> Self {
        let mut allowed = Backend::ALL.into_iter().rev().filter(|&backend| backend <= cap);
        allowed.find_map(Backend::detect).unwrap_or(Self::Scalar(super::portable::Portable))
    }

    #[cfg(feature = "std")]
    #[inline]
    pub fn selected() -> Self {
        static SELECTED: std::sync::LazyLock<Isa> =
            std::sync::LazyLock::new(|| Isa::at_most(cap_from_environment()));
        *SELECTED
    }

    #[cfg(not(feature = "std"))]
    pub fn selected() -> Self {
        Self::at_most(Backend::WIDEST)
    }
}

/// A misspelt value cannot change any result, so it gets a warning and not an error.
#[cfg(feature = "std")]
fn cap_from_environment() -> Backend {
    use std::io::Write;
    let value = std::env::var_os("POLYMUL_BACKEND").unwrap_or_default();
    let value = value.to_string_lossy();
    let named =
        Backend::ALL.into_iter().find(|backend| backend.name().eq_ignore_ascii_case(value.trim()));
    if named.is_none() && !value.trim().is_empty() {
        let _ = writeln!(
            std::io::stderr(),
            "polymul: ignoring POLYMUL_BACKEND={value}; set it to one of {}",
            Backend::ALL.map(Backend::name).join(", ")
        );
    }
    named.unwrap_or(Backend::WIDEST)
}

/// Names the instruction set in use: `"avx512"`, `"avx2"`, `"neon"` or `"scalar"`.
///
/// It is the widest that the processor has, unless the environment variable `POLYMUL_BACKEND` names
/// a narrower one. Without the `std` feature it is the widest enabled at build time.
pub fn backend() -> &'static str {
    Isa::selected().backend().name()
}

macro_rules! match_isa {
    (($isa:expr, $simd:ident, $body:expr) $($variant:ident, $token:path, $name:literal, $targets:meta;)*) => {
        match $isa {
            $(#[cfg($targets)] $crate::isa::Isa::$variant($simd) => $body,)*
        }
    };
}
pub(crate) use match_isa;

/// Evaluates `$body` with `$simd` bound to the token of `$isa`.
macro_rules! with_token {
    ($isa:expr, |$simd:ident| $body:expr) => {
        $crate::isa::back_ends!(match_isa!($isa, $simd, $body))
    };
}
pub(crate) use with_token;

/// The same, with `$body` compiled for the instruction set.
macro_rules! with_simd {
    ($isa:expr, |$simd:ident| $body:expr) => {
        $crate::isa::with_token!($isa, |$simd| $simd.enter(
            #[inline(always)]
            || $body,
        ))
    };
}
pub(crate) use with_simd;

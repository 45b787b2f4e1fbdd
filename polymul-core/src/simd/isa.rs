//! The choice of instruction set, made once at run time.

#[cfg(target_arch = "x86_64")]
pub use super::{avx2::Avx2, avx512::Avx512};

/// A family of instruction sets, from the narrowest to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Backend {
    /// Portable Rust.
    Scalar,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512 with IFMA.
    Avx512,
}

impl Backend {
    /// Every back end, whether or not this processor has it.
    pub const ALL: [Self; 3] = [Self::Scalar, Self::Avx2, Self::Avx512];

    /// The name that `POLYMUL_BACKEND` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    /// Whether this processor has the back end.
    pub fn is_available(self) -> bool {
        Isa::at_most(self).backend() == self
    }
}

/// A back end, with the proof that this processor has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Isa {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

impl Isa {
    /// The widest instruction set that the processor has and `cap` allows.
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    pub fn at_most(cap: Backend) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(token) = Avx512::detect().filter(|_| cap >= Backend::Avx512) {
            return Self::Avx512(token);
        } else if let Some(token) = Avx2::detect().filter(|_| cap >= Backend::Avx2) {
            return Self::Avx2(token);
        }
        Self::Portable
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
        Self::at_most(Backend::Avx512)
    }

    pub fn backend(self) -> Backend {
        match self {
            Self::Portable => Backend::Scalar,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => Backend::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => Backend::Avx512,
        }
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
            "polymul: ignoring POLYMUL_BACKEND={value}; set it to scalar, avx2 or avx512"
        );
    }
    named.unwrap_or(Backend::Avx512)
}

/// Names the instruction set in use: `"avx512"`, `"avx2"` or `"scalar"`.
///
/// It is the widest that the processor has, unless the environment variable `POLYMUL_BACKEND` names
/// a narrower one. Without the `std` feature it is the widest enabled at build time.
pub fn backend() -> &'static str {
    Isa::selected().backend().name()
}

/// Whether the processor has all of these features.
#[cfg(target_arch = "x86_64")]
macro_rules! has_features {
    ($($feature:tt),*) => {{
        #[cfg(feature = "std")]
        let present = $(std::arch::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(feature = "std"))]
        let present = cfg!(all($(target_feature = $feature),*));
        present
    }};
}
#[cfg(target_arch = "x86_64")]
pub(crate) use has_features;

/// Evaluates `$body`, compiled for the instruction set `$isa`, with `$simd` bound to its token.
macro_rules! with_simd {
    ($isa:expr, |$simd:ident| $body:expr) => {
        match $isa {
            $crate::simd::Isa::Portable => {
                let $simd = $crate::simd::portable::Portable;
                $simd.enter(
                    #[inline(always)]
                    || $body,
                )
            }
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Isa::Avx2($simd) => $simd.enter(
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Isa::Avx512($simd) => $simd.enter(
                #[inline(always)]
                || $body,
            ),
        }
    };
}
pub(crate) use with_simd;

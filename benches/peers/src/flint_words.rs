//! FLINT's other functions, modulo one word.

use crate::flint::{Flint, Terms};
use flint3_sys::*;

/// A result, the operand and its length, the length of the result, and the modulus.
pub type Function = unsafe extern "C" fn(*mut u64, *const u64, slong, slong, nmod_t);

/// # Safety
///
/// `fill` must set `len` words.
unsafe fn filled(len: usize, fill: impl FnOnce(*mut u64)) -> Terms {
    let mut out = Vec::with_capacity(len);
    fill(out.as_mut_ptr());
    // SAFETY: the caller's promise.
    unsafe { out.set_len(len) };
    out
}

/// Each series function gives as many terms as its operands have.
impl Flint {
    pub fn function(&self, function: Function, a: &[u64]) -> Terms {
        let n = a.len() as slong;
        // SAFETY: here and below, the lengths are those of the operands, and the function fills its results.
        unsafe { filled(a.len(), |out| function(out, a.as_ptr(), n, n, self.word())) }
    }

    pub fn sinh(&self, a: &[u64]) -> Terms {
        // SAFETY: as above.
        unsafe {
            filled(a.len(), |out| {
                _nmod_poly_sinh_series(out, a.as_ptr(), a.len() as _, self.word())
            })
        }
    }

    pub fn pow(&self, a: &[u64], exponent: u64) -> Terms {
        // SAFETY: as above.
        unsafe {
            filled(a.len(), |out| {
                _nmod_poly_pow_trunc(out, a.as_ptr(), exponent, a.len() as _, self.word())
            })
        }
    }

    pub fn compose(&self, a: &[u64], b: &[u64]) -> Terms {
        let n = a.len() as slong;
        // SAFETY: as above.
        unsafe {
            filled(a.len(), |out| {
                _nmod_poly_compose_series(out, a.as_ptr(), n, b.as_ptr(), n, n, self.word())
            })
        }
    }

    /// `a` is not shorter than `b`.
    pub fn div_rem(&self, a: &[u64], b: &[u64]) -> (Terms, Terms) {
        let mut remainder = Vec::new();
        // SAFETY: as above.
        let quotient = unsafe {
            filled(a.len() - b.len() + 1, |quotient| {
                remainder = filled(b.len() - 1, |remainder| {
                    _nmod_poly_divrem(
                        quotient,
                        remainder,
                        a.as_ptr(),
                        a.len() as _,
                        b.as_ptr(),
                        b.len() as _,
                        self.word(),
                    );
                });
            })
        };
        while remainder.pop_if(|last| *last == 0).is_some() {}
        (quotient, remainder)
    }
}

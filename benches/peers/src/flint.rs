//! FLINT's series arithmetic on flat arrays of words.

use flint3_sys::*;
use num_bigint::BigUint;
use std::cell::UnsafeCell;

unsafe extern "C" {
    fn gr_ctx_init_mpn_mod(context: *mut gr_ctx_struct, modulus: *const fmpz) -> c_int;
}

/// `nmod_poly` for a modulus of one word, and `gr_poly` over `mpn_mod` for a longer one.
pub struct Flint {
    backend: Backend,
    pub modulus: BigUint,
    /// The words of one coefficient.
    pub width: usize,
}

enum Backend {
    Word(nmod_t),
    Big(Box<UnsafeCell<gr_ctx_struct>>),
}

pub type Terms = Vec<u64>;

/// Calls the `nmod` or the `gr` function with a fresh result of `$len` terms as its first argument.
macro_rules! call {
    ($self:ident, $len:expr, $word:ident($($word_argument:expr),*), $big:ident($($big_argument:expr),*)) => {{
        let words = $len * $self.width;
        let mut out: Terms = Vec::with_capacity(words);
        // SAFETY: each caller passes lengths that its operands have, and the function fills `$len` terms.
        unsafe {
            match &$self.backend {
                Backend::Word(modulus) => $word(out.as_mut_ptr(), $($word_argument as _,)* nmod_t { ..*modulus }),
                Backend::Big(context) => assert_eq!($big(out.as_mut_ptr().cast(), $($big_argument as _,)* context.get()), 0),
            }
            out.set_len(words);
        }
        out
    }};
    ($self:ident, $len:expr, $word:ident, $big:ident, $($argument:expr),*) => {
        call!($self, $len, $word($($argument),*), $big($($argument),*))
    };
}

pub fn to_fmpz(number: &BigUint) -> fmpz {
    let (mut value, mut words) = (0, number.to_u64_digits());
    words.push(0);
    // SAFETY: 0 is a valid `fmpz`, and the length is that of `words`.
    unsafe { fmpz_set_ui_array(&mut value, words.as_ptr(), words.len() as _) };
    value
}

impl Flint {
    pub fn new(modulus: impl Into<BigUint>) -> Self {
        let modulus: BigUint = modulus.into();
        let words = modulus.to_u64_digits();
        // SAFETY: both contexts are plain data that their `init` fills.
        let backend = unsafe {
            if let [word] = words[..] {
                let mut context = std::mem::zeroed();
                nmod_init(&mut context, word);
                Backend::Word(context)
            } else {
                let context = Box::new(UnsafeCell::new(gr_ctx_struct::default()));
                assert_eq!(gr_ctx_init_mpn_mod(context.get(), &to_fmpz(&modulus)), 0);
                Backend::Big(context)
            }
        };
        Self { backend, modulus, width: words.len() }
    }

    pub fn word(&self) -> nmod_t {
        let Backend::Word(modulus) = &self.backend else {
            panic!("the modulus is wider than a word")
        };
        nmod_t { ..*modulus }
    }

    pub fn len(&self, a: &[u64]) -> usize {
        a.len() / self.width
    }

    pub fn head<'a>(&self, a: &'a [u64], len: usize) -> &'a [u64] {
        &a[..a.len().min(len * self.width)]
    }

    pub fn int(&self, value: i64) -> Terms {
        if let Backend::Word(modulus) = &self.backend {
            return vec![if value < 0 { modulus.n - value.unsigned_abs() } else { value as u64 }];
        }
        let mut words = if value < 0 {
            (&self.modulus - value.unsigned_abs()).to_u64_digits()
        } else {
            vec![value as u64]
        };
        words.resize(self.width, 0);
        words
    }

    /// Degrees `lo..hi` of a product, cut where the product ends. The same slice twice is a square.
    pub fn range(&self, a: &[u64], b: &[u64], lo: usize, hi: usize) -> Terms {
        let (a, b) = (self.head(a, hi), self.head(b, hi));
        let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        let (long_len, short_len, long, short) =
            (self.len(long), self.len(short), long.as_ptr(), short.as_ptr());
        let total = long_len + short_len - 1;
        match (lo, hi.min(total)) {
            (lo, hi) if lo >= hi => Vec::new(),
            (0, hi) if hi == total => {
                call!(self, total, _nmod_poly_mul, _gr_poly_mul, long, long_len, short, short_len)
            }
            (0, hi) => call!(
                self,
                hi,
                _nmod_poly_mullow,
                _gr_poly_mullow,
                long,
                long_len,
                short,
                short_len,
                hi
            ),
            (lo, hi) => call!(
                self,
                hi - lo,
                _nmod_poly_mulmid,
                _gr_poly_mulmid,
                long,
                long_len,
                short,
                short_len,
                lo,
                hi
            ),
        }
    }

    pub fn inv(&self, a: &[u64], n: usize) -> Terms {
        call!(
            self,
            n,
            _nmod_poly_inv_series,
            _gr_poly_inv_series,
            a.as_ptr(),
            self.len(a).min(n),
            n
        )
    }

    pub fn div(&self, a: &[u64], b: &[u64], n: usize) -> Terms {
        call!(
            self,
            n,
            _nmod_poly_div_series,
            _gr_poly_div_series,
            a.as_ptr(),
            self.len(a).min(n),
            b.as_ptr(),
            self.len(b).min(n),
            n
        )
    }

    pub fn sqrt(&self, a: &[u64], n: usize) -> Terms {
        call!(
            self,
            n,
            _nmod_poly_sqrt_series,
            _gr_poly_sqrt_series,
            a.as_ptr(),
            self.len(a).min(n),
            n
        )
    }

    pub fn log(&self, a: &[u64], n: usize) -> Terms {
        call!(
            self,
            n,
            _nmod_poly_log_series,
            _gr_poly_log_series,
            a.as_ptr(),
            self.len(a).min(n),
            n
        )
    }

    pub fn exp(&self, a: &[u64], n: usize) -> Terms {
        call!(
            self,
            n,
            _nmod_poly_exp_series,
            _gr_poly_exp_series,
            a.as_ptr(),
            self.len(a).min(n),
            n
        )
    }

    pub fn integral(&self, a: &[u64]) -> Terms {
        call!(
            self,
            self.len(a) + 1,
            _nmod_poly_integral,
            _gr_poly_integral,
            a.as_ptr(),
            self.len(a) + 1
        )
    }

    pub fn derivative(&self, a: &[u64]) -> Terms {
        call!(
            self,
            self.len(a) - 1,
            _nmod_poly_derivative,
            _gr_poly_derivative,
            a.as_ptr(),
            self.len(a)
        )
    }

    /// Degrees `lo..hi` of a sum.
    pub fn sum(&self, lo: usize, hi: usize, parts: &[Part<'_>]) -> Terms {
        let mut out = vec![0; (hi - lo) * self.width];
        for &Part(weight, first, terms) in parts {
            let (from, to) = (first.max(lo), hi.min(first + self.len(terms)));
            if from >= to {
                continue;
            }
            let (out, terms) = (
                out[(from - lo) * self.width..].as_mut_ptr(),
                terms[(from - first) * self.width..].as_ptr(),
            );
            let len = (to - from) as slong;
            // SAFETY: both slices have `len` terms from these pointers on.
            unsafe {
                match (&self.backend, weight) {
                    (Backend::Word(modulus), 1) => {
                        _nmod_vec_add(out, out, terms, len, nmod_t { ..*modulus })
                    }
                    (Backend::Word(modulus), _) => _nmod_vec_scalar_addmul_nmod(
                        out,
                        terms,
                        len,
                        self.int(weight)[0],
                        nmod_t { ..*modulus },
                    ),
                    (Backend::Big(context), 1) => assert_eq!(
                        _gr_vec_add(out.cast(), out.cast(), terms.cast(), len, context.get()),
                        0
                    ),
                    (Backend::Big(context), _) => assert_eq!(
                        _gr_vec_addmul_scalar(
                            out.cast(),
                            terms.cast(),
                            len,
                            self.int(weight).as_ptr().cast(),
                            context.get()
                        ),
                        0
                    ),
                }
            }
        }
        out
    }
}

/// A weight, the degree of the first term, and the terms.
#[derive(Clone, Copy)]
pub struct Part<'a>(pub i64, pub usize, pub &'a [u64]);

//! GF(p^2) for a prime p = 3 (mod 4), from five scalar operations.

use polymul::{Ring, Zp};

/// `real + imaginary * i`, where `i^2 = -1`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element {
    pub real: u64,
    pub imaginary: u64,
}

/// The field of such elements over the prime field inside.
pub struct Gaussian(pub Zp);

impl Ring for Gaussian {
    type Elem = Element;

    fn int(&self, n: i64) -> Element {
        Element { real: self.0.int(n), imaginary: 0 }
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        Element {
            real: self.0.add(&a.real, &b.real),
            imaginary: self.0.add(&a.imaginary, &b.imaginary),
        }
    }

    fn sub(&self, a: &Element, b: &Element) -> Element {
        Element {
            real: self.0.sub(&a.real, &b.real),
            imaginary: self.0.sub(&a.imaginary, &b.imaginary),
        }
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        let base = &self.0;
        Element {
            real: base.sub(&base.mul(&a.real, &b.real), &base.mul(&a.imaginary, &b.imaginary)),
            imaginary: base.add(&base.mul(&a.real, &b.imaginary), &base.mul(&a.imaginary, &b.real)),
        }
    }

    fn inv(&self, a: &Element) -> Option<Element> {
        let conjugate = Element { real: a.real, imaginary: self.0.neg(&a.imaginary) };
        let norm = self.mul(a, &conjugate).real;
        Some(self.mul(&conjugate, &Element { real: self.0.inv(&norm)?, imaginary: 0 }))
    }
}

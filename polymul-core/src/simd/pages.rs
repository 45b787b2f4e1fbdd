//! Huge pages for long buffers.

/// Asks for huge pages behind a long, still untouched buffer. A transform strides across its whole
/// spectrum, and runs about a tenth faster with fewer address translations.
pub fn prefer_huge_pages<T>(buffer: &mut [T]) {
    #[cfg(all(feature = "std", target_os = "linux", not(miri)))]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let (start, bytes) = (buffer.as_mut_ptr().cast::<u8>(), size_of_val(buffer));
        let skip = start.addr().wrapping_neg() % HUGE_PAGE;
        if bytes >= 2 * HUGE_PAGE {
            // SAFETY: the range is within `buffer` and aligned, and this advice changes no contents. If the
            // kernel declines it, nothing is lost.
            unsafe {
                libc::madvise(
                    start.add(skip).cast(),
                    (bytes - skip) / HUGE_PAGE * HUGE_PAGE,
                    libc::MADV_HUGEPAGE,
                )
            };
        }
    }
    let _ = buffer;
}

//! What the operating system says and does about memory.

/// Asks for huge pages behind a long, still untouched buffer. A transform strides across its whole
/// spectrum, and runs about a tenth faster with fewer address translations.
#[inline]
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

/// The bytes of memory and swap, where they are known. Linux grants requests that add up to more than
/// that, and kills the process once it uses them.
pub fn physical_memory() -> Option<u64> {
    #[cfg(all(feature = "std", target_os = "linux", not(miri)))]
    {
        let mut info = core::mem::MaybeUninit::<libc::sysinfo>::uninit();
        // SAFETY: `sysinfo` fills the structure if it returns 0.
        let info = unsafe { (libc::sysinfo(info.as_mut_ptr()) == 0).then(|| info.assume_init()) }?;
        #[allow(clippy::useless_conversion, reason = "the fields are narrower on some targets")]
        Some((u64::from(info.totalram) + u64::from(info.totalswap)) * u64::from(info.mem_unit))
    }
    #[cfg(not(all(feature = "std", target_os = "linux", not(miri))))]
    None
}

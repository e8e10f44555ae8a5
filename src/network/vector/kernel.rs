//! The choice of instruction set, made at run time.

use std::sync::LazyLock;

#[cfg(target_arch = "x86_64")]
use pulp::x86::{V3, V4};

use super::floats::FloatWork;

/// An instruction set. The token in a variant is proof that this processor has it.
#[derive(Debug, Clone, Copy)]
pub enum Kernel {
    /// x86-64 of level 4.
    #[cfg(target_arch = "x86_64")]
    Avx512(V4),
    /// x86-64 of level 3.
    #[cfg(target_arch = "x86_64")]
    Avx2(V3),
    /// Whatever the compiler makes of plain loops.
    Portable,
}

impl Kernel {
    /// The kernels that this processor can run, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let candidates = [
            #[cfg(target_arch = "x86_64")]
            V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            V3::try_new().map(Self::Avx2),
            Some(Self::Portable),
        ];
        candidates.into_iter().flatten()
    }

    /// The fastest kernel of this processor, unless `WANGNET_KERNEL` names another that it has.
    pub fn fastest() -> Self {
        static CHOICE: LazyLock<Kernel> = LazyLock::new(|| {
            let wanted = std::env::var("WANGNET_KERNEL").unwrap_or_default();
            let named = Kernel::available().find(|it| it.name().eq_ignore_ascii_case(&wanted));
            named.or(Kernel::available().next()).unwrap_or(Kernel::Portable)
        });
        *CHOICE
    }

    /// What to call it in a report.
    pub fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "AVX-512",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "AVX2",
            Self::Portable => "portable",
        }
    }

    /// Runs plain Rust compiled for this instruction set. Only code that is inlined gains from it,
    /// so mark the closure and what it calls `#[inline(always)]`, and `move` numbers into it so
    /// that stores cannot alias them. Results do not change.
    #[inline(always)]
    pub fn vectorise<T>(self, work: impl FnOnce() -> T) -> T {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(token) => token.vectorize(work),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(token) => token.vectorize(work),
            Self::Portable => work(),
        }
    }

    /// Runs `work` on this instruction set's vectors of floats.
    pub fn with_floats<W: FloatWork>(self, work: W) -> W::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(token) => token.vectorize(
                #[inline(always)]
                move || work.run(token),
            ),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(token) => token.vectorize(
                #[inline(always)]
                move || work.run(token),
            ),
            Self::Portable => work.run(pulp::Scalar512b),
        }
    }
}

#pragma once

/// Compiles a function for several instruction sets, of which the loader picks the best that the processor has.
/// Fused multiply-add is left out, so that results are the same on every processor.
#if defined(__x86_64__) && defined(__linux__) && defined(__GNUC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define DEPTHLENS_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define DEPTHLENS_VECTORISED
#endif

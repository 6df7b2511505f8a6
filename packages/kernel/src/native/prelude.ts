/**
 * Of two forms of a shift by lanes, `SHIFT` takes the faster. The first Zen cores hold a vector as two halves, and take three
 * cycles of microcode to cross them; later ones and Intel's would lose by the further loads.
 */
const SHIFT = `#if defined(__tune_znver1__)
#define SHIFT(whole, byHalves) byHalves
typedef float half __attribute__((vector_size(16), aligned(4)));
INLINE vector halves(float *low, float *high) {
  vector a;
  __asm__("vmovups %1, %x0; vinsertf128 $1, %2, %0, %0" : "=x"(a) : "m"(*(half *)low), "m"(*(half *)high));
  return a;
}
#else
#define SHIFT(whole, byHalves) whole
#endif
`;

/**
 * The types and functions that printed C relies on. Subnormal numbers, which fill the grid ahead of a wavefront, are flushed
 * to zero while a kernel runs.
 */
export const prelude = (lanes: number): string => `#include <stdint.h>
typedef float vector __attribute__((vector_size(${4 * lanes}), aligned(4)));
typedef int32_t mask __attribute__((vector_size(${4 * lanes}), aligned(4)));
#define INLINE static inline __attribute__((always_inline))
#define EACH_LANE for (int i = 0; i < ${lanes}; i++)
#if defined(__clang__)
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (mask){__VA_ARGS__})
#endif
INLINE vector splat(float x) { return (vector){${Array(lanes).fill("x")}}; }
INLINE vector choose(mask m, vector a, vector b) { return (vector)((m & (mask)a) | (~m & (mask)b)); }
INLINE float total(vector a) {${halvings(lanes)} return a[0]; }
#if defined(__x86_64__)
#define ENTER uint32_t saved = __builtin_ia32_stmxcsr(); __builtin_ia32_ldmxcsr(saved | 0x8040)
#define LEAVE __builtin_ia32_sfence(); __builtin_ia32_ldmxcsr(saved)
#define BINARY(name, op) INLINE vector name(vector a, vector b) { __asm__(op : "+v"(a) : "v"(b)); return a; }
${x86(lanes)}
#else
#if defined(__aarch64__)
#define ENTER uint64_t saved; __asm__ volatile("mrs %0, fpcr" : "=r"(saved)); __asm__ volatile("msr fpcr, %0" :: "r"(saved | 1 << 24))
#define LEAVE __asm__ volatile("msr fpcr, %0" :: "r"(saved))
#else
#define ENTER
#define LEAVE
#endif
INLINE vector least(vector a, vector b) { return choose(a < b, a, b); }
INLINE vector most(vector a, vector b) { return choose(a > b, a, b); }
INLINE vector root(vector a) { EACH_LANE a[i] = __builtin_sqrtf(a[i]); return a; }
INLINE void stream(float *p, vector a) { *(vector *)p = a; }
#endif
${lanes === 8 ? SHIFT : ""}`;

/** Single instructions that vector extensions cannot name; immintrin.h would triple the time to compile. */
function x86(lanes: number): string {
  const [v, sources] = lanes > 4 ? ["v", "%1, %0, %0"] : ["", "%1, %0"];
  return `BINARY(least, "${v}minps ${sources}")
BINARY(most, "${v}maxps ${sources}")
INLINE vector root(vector a) { __asm__("${v}sqrtps %0, %0" : "+v"(a)); return a; }
INLINE void stream(float *p, vector a) { __asm__("${v}movntps %1, %0" : "=m"(*(vector *)p) : "v"(a)); }`;
}

function halvings(lanes: number): string {
  let steps = "";
  for (let half = lanes / 2; half >= 1; half /= 2)
    steps += ` a += SHUFFLE(a, a, ${Array.from({ length: lanes }, (_, lane) => lane ^ half)});`;
  return steps;
}

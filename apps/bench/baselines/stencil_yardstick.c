/* The yardstick, Y: a plain 8th-order leapfrog loop on the padded T1 grid,
 * with no absorbing boundary, sources or receivers. Prints its best time of five.
 *   cc -O3 -march=native -ffast-math stencil_yardstick.c -o stencil_yardstick */
#include <stdio.h>
#include <time.h>

enum { NX = 807, NZ = 291, R = 4, LD = 304, STEPS = 3334 };
static float a[(NX + 2 * R) * LD], b[(NX + 2 * R) * LD], c[(NX + 2 * R) * LD];

static void step(float *restrict next, const float *restrict u) {
  for (int x = R; x < NX + R; x++)
    for (int i = x * LD + R; i < x * LD + R + NZ; i++) {
#define RING(r) (u[i - r] + u[i + r] + u[i - r * LD] + u[i + r * LD])
      float laplacian = -5.6944444f * u[i] + 1.6f * RING(1) - 0.2f * RING(2) + 0.02539683f * RING(3) - 0.00178571f * RING(4);
      next[i] = 2 * u[i] - next[i] + c[i] * laplacian;
    }
}

int main(void) {
  double best = 1e9;
  for (int run = 0; run < 5; run++) {
    for (int i = 0; i < (NX + 2 * R) * LD; i++) a[i] = b[i] = (i * 7 % 13) * 0.1f, c[i] = 0.1f;
    struct timespec t0, t1;
    clock_gettime(CLOCK_MONOTONIC, &t0);
    for (int s = 0; s < STEPS; s += 2) step(a, b), step(b, a);
    clock_gettime(CLOCK_MONOTONIC, &t1);
    double seconds = t1.tv_sec - t0.tv_sec + 1e-9 * (t1.tv_nsec - t0.tv_nsec);
    if (seconds < best) best = seconds;
  }
  printf("{\"seconds\": %.4f, \"checksum\": %g}\n", best, a[NX / 2 * LD + 100]);
}

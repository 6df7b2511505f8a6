/* The Helmholtz baseline, M: MUMPS, complex single precision, symmetric, on a
 * nine-point matrix. Prints the best factorisation and the best solve of two; analysis is not counted.
 *   apt-get install libmumps-seq-dev libopenblas-dev
 *   cc -Ofast mumps_baseline.c -I/usr/include/mumps_seq -lcmumps_seq -o mumps_baseline
 *   OPENBLAS_NUM_THREADS=1 ./mumps_baseline 2140 400 70 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include "cmumps_c.h"

enum { INITIALISE = -1, ANALYSE = 1, FACTOR = 2, SOLVE = 3, SCOTCH = 3 };

static double run(CMUMPS_STRUC_C *solver, int job) {
  struct timespec t0, t1;
  solver->job = job;
  clock_gettime(CLOCK_MONOTONIC, &t0);
  cmumps_c(solver);
  clock_gettime(CLOCK_MONOTONIC, &t1);
  if (solver->infog[0] < 0) fprintf(stderr, "MUMPS error %d\n", solver->infog[0]), exit(1);
  return t1.tv_sec - t0.tv_sec + 1e-9 * (t1.tv_nsec - t0.tv_nsec);
}

int main(int argc, char **argv) {
  if (argc != 4) return fprintf(stderr, "usage: %s NX NZ SHOTS\n", argv[0]), 2;
  int nx = atoi(argv[1]), nz = atoi(argv[2]), shots = atoi(argv[3]);
  size_t n = (size_t)nx * nz, entries = 0;
  int *row = malloc(5 * n * sizeof *row), *column = malloc(5 * n * sizeof *column);
  mumps_complex *value = malloc(5 * n * sizeof *value), *rhs = malloc(n * shots * sizeof *rhs);
  const int dx[] = {0, 0, 1, 1, 1}, dz[] = {0, 1, -1, 0, 1};
  const float stiffness[] = {-3.1235f, .5617f, .21913f, .5617f, .21913f}, mass[] = {.6287f, .0928f, 0, .0928f, 0};
  for (int x = 0; x < nx; x++)
    for (int z = 0; z < nz; z++)
      for (int s = 0; s < 5; s++) {
        if (x + dx[s] >= nx || z + dz[s] < 0 || z + dz[s] >= nz) continue;
        float kh = .5f - .25f * z / nz, m = mass[s] * kh * kh;
        row[entries] = x * nz + z + 1;
        column[entries] = (x + dx[s]) * nz + z + dz[s] + 1;
        value[entries++] = (mumps_complex){stiffness[s] + m, .01f * m};
      }

  CMUMPS_STRUC_C solver = {.comm_fortran = -987654, .par = 1, .sym = 2};
  run(&solver, INITIALISE);
  solver.icntl[0] = solver.icntl[1] = solver.icntl[2] = -1;
  solver.icntl[6] = SCOTCH;
  solver.icntl[26] = shots;
  solver.n = solver.lrhs = n, solver.nnz = entries, solver.nrhs = shots;
  solver.irn = row, solver.jcn = column, solver.a = value, solver.rhs = rhs;
  run(&solver, ANALYSE);

  double factor = 1e9, solve = 1e9;
  for (int repeat = 0; repeat < 2; repeat++) {
    double f = run(&solver, FACTOR);
    memset(rhs, 0, n * shots * sizeof *rhs);
    for (int s = 0; s < shots; s++) rhs[s * n + (size_t)(20 + s * (nx - 40) / shots) * nz + 22].r = 1;
    double t = run(&solver, SOLVE);
    if (f < factor) factor = f;
    if (t < solve) solve = t;
  }
  printf("{\"factor\": %.3f, \"solve\": %.3f, \"seconds\": %.3f}\n", factor, solve, factor + solve);
}

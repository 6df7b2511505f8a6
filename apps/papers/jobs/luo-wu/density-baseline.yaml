# This starts from a good velocity, which is given with --start.
title: Luo and Wu's second stage, from all angles
data: shots.sgy
density: start-density.rsf
wavelet: { ricker: 10 }
# Every other shot, which halves the cost.
preprocess:
  killShots: [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39, 41, 43, 45]
plan:
  - objective: time-domain
    band: [4, 5, 6, 8]
    iterations: 12
    optimizer: lbfgs
    offsetPower: 0.5
    parameters: [velocity, density]

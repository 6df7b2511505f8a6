# This goes on from a result in the low band, which is given with --start.
title: Kazei and others, the whole band at 32 m
data: shots.sgy
wavelet: wavelet.txt
plan:
  - objective: time-domain
    scheme: pseudo-spectral
    spacing: 32
    band: [0, 0, 10, 14]
    iterations: 4
    optimizer: steepest-descent
    illumination: false

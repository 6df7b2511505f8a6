title: Kazei and others, as published
data: shots.sgy
start: start-velocity.rsf
wavelet: wavelet.txt
plan:
  - <<: &stage
      objective: time-domain
      scheme: pseudo-spectral
      band: [0, 0, 5, 7]
      iterations: 15
      optimizer: steepest-descent
      illumination: false
    filter: { kind: frequency-scaling, frequency: 2.5 }
  - *stage

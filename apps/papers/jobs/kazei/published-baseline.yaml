title: The baseline of Kazei and others, as published
data: shots.sgy
start: start-velocity.rsf
wavelet: wavelet.txt
plan:
  - objective: time-domain
    scheme: pseudo-spectral
    band: [0, 0, 5, 7]
    iterations: 30
    optimizer: steepest-descent
    illumination: false

title: The baseline of Kazei and others, with L-BFGS and offset weights
data: shots.sgy
start: start-velocity.rsf
wavelet: wavelet.txt
plan:
  - objective: time-domain
    scheme: pseudo-spectral
    band: [0, 0, 5, 7]
    iterations: 30
    optimizer: lbfgs
    illumination: false
    offsetPower: 0.5

title: Luo and Wu's baseline, with L-BFGS and offset weights
data: shots.sgy
start: start-velocity.rsf
density: start-density.rsf
wavelet: { ricker: 10 }
# Every other shot, which halves the cost.
preprocess:
  killShots: [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39, 41, 43, 45]
plan:
  - objective: time-domain
    band: [4, 5, 6, 8]
    iterations: 24
    optimizer: lbfgs
    offsetPower: 0.5
    illumination: false
    parameters: [velocity, density]

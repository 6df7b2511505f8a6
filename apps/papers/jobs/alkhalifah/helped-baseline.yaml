title: Alkhalifah's baseline, with L-BFGS and offset weights
data: 5-hz.csv
start: start-velocity.rsf
wavelet: { sweep: 5, duration: 2, taper: 1 }
# The spacing is that for water, which the start does not show.
plan:
  - { frequencies: [5], spacing: 75, iterations: 120, optimizer: lbfgs, illumination: false, offsetPower: 0.5 }

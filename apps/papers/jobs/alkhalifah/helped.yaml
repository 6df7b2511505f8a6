title: Alkhalifah, with L-BFGS and offset weights
data: 5-hz.csv
start: start-velocity.rsf
wavelet: { sweep: 5, duration: 2, taper: 1 }
# The spacing is that for water, which the start does not show.
plan:
  - <<:
      &stage { frequencies: [5], spacing: 75, iterations: 20, optimizer: lbfgs, illumination: false, offsetPower: 0.5 }
    filter: { kind: time-lag, scatteringAngle: [0, 1] }
  - { <<: *stage, filter: { kind: time-lag, scatteringAngle: [0, 2] } }
  - { <<: *stage, filter: { kind: time-lag, scatteringAngle: [0, 5] } }
  - { <<: *stage, filter: { kind: time-lag, scatteringAngle: [0, 10] } }
  - { <<: *stage, filter: { kind: time-lag, scatteringAngle: [0, 20] } }
  - *stage

title: Alkhalifah, as published, in small steps
data: 5-hz.csv
start: start-velocity.rsf
wavelet: { sweep: 5, duration: 2, taper: 1 }
# The spacing is that for water, which the start does not show.
plan:
  - <<:
      &stage {
        frequencies: [5],
        spacing: 75,
        iterations: 20,
        optimizer: steepest-descent,
        illumination: false,
        maxChange: 0.005,
      }
    filter: { kind: time-lag, scatteringAngle: [0, 1] }
  - { <<: *stage, filter: { kind: time-lag, scatteringAngle: [0, 2] } }
  - { <<: *stage, filter: { kind: time-lag, scatteringAngle: [0, 5] } }
  - { <<: *stage, filter: { kind: time-lag, scatteringAngle: [0, 10] } }
  - { <<: *stage, filter: { kind: time-lag, scatteringAngle: [0, 20] } }
  - *stage

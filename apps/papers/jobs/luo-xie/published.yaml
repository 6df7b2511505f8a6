title: Luo and Xie, as published
data: shots.sgy
start: start-velocity.rsf
wavelet: wavelet.txt
plan:
  - <<: &stage { frequencies: [5], iterations: 10, optimizer: steepest-descent, illumination: false }
    filter: { kind: slant-stack, scatteringAngle: [0, 10] }
  - { <<: *stage, filter: { kind: slant-stack, scatteringAngle: [0, 30] } }
  - { <<: *stage, filter: { kind: slant-stack, scatteringAngle: [0, 60] } }
  - { <<: *stage, filter: { kind: slant-stack, scatteringAngle: [0, 120] } }
  - *stage
  - { <<: *stage, frequencies: [7], iterations: 20 }
  - { <<: *stage, frequencies: [10], iterations: 20 }

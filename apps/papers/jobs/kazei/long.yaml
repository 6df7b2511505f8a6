title: Kazei and others, with many iterations in the frequency domain
data: shots.sgy
start: start-velocity.rsf
wavelet: wavelet.txt
plan:
  - <<: &stage
      frequencies: [4, 4.7, 5.5]
      iterations: 100
      optimizer: lbfgs
      illumination: false
      offsetPower: 0.5
    filter: { kind: frequency-scaling, frequency: 2.5 }
  - *stage
  - { <<: *stage, frequencies: [6.5, 7.5, 8.5], iterations: 50 }

title: The baseline of Kazei and others, with many iterations in the frequency domain
data: shots.sgy
start: start-velocity.rsf
wavelet: wavelet.txt
plan:
  - &stage
    frequencies: [4, 4.7, 5.5]
    iterations: 200
    optimizer: lbfgs
    illumination: false
    offsetPower: 0.5
  - { <<: *stage, frequencies: [6.5, 7.5, 8.5], iterations: 50 }

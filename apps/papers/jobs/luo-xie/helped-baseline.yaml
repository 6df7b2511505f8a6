title: Luo and Xie's baseline, with L-BFGS, illumination and offset weights
data: shots.sgy
start: start-velocity.rsf
wavelet: wavelet.txt
plan:
  - &stage { frequencies: [5], iterations: 50, optimizer: lbfgs, offsetPower: 0.5 }
  - { <<: *stage, frequencies: [7], iterations: 20 }
  - { <<: *stage, frequencies: [10], iterations: 20 }

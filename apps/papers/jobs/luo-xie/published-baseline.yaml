title: Luo and Xie's baseline, as published
data: shots.sgy
start: start-velocity.rsf
wavelet: wavelet.txt
plan:
  - &stage { frequencies: [5], iterations: 50, optimizer: steepest-descent, illumination: false }
  - { <<: *stage, frequencies: [7], iterations: 20 }
  - { <<: *stage, frequencies: [10], iterations: 20 }

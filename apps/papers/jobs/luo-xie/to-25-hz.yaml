# This goes on from a result at 10 Hz, which is given with --start.
title: Luo and Xie, 13 to 25 Hz
data: shots.sgy
wavelet: wavelet.txt
plan:
  - &stage { frequencies: [13], iterations: 20, optimizer: steepest-descent, illumination: false }
  - { <<: *stage, frequencies: [16] }
  - { <<: *stage, frequencies: [20] }
  - { <<: *stage, frequencies: [25] }

title: The survey of Kazei and others
wavelet: wavelet.txt
simulate:
  velocity: true-velocity.rsf
  sources: { first: 1152, spacing: 2304, count: 4, depth: 32 }
  receivers: { first: 192, spacing: 32, count: 276, depth: 32 }
  duration: 6
  interval: 0.008

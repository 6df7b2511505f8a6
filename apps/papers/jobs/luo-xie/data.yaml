title: The survey of Luo and Xie
wavelet: wavelet.txt
simulate:
  velocity: true-velocity.rsf
  sources: { first: 60, spacing: 120, count: 70, depth: 14 }
  receivers: { first: 24, spacing: 48, count: 175, depth: 14 }
  duration: 7
  interval: 0.008
  spacing: 10

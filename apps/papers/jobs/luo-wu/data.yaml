title: The survey of Luo and Wu
density: true-density.rsf
wavelet: { ricker: 10 }
simulate:
  velocity: true-velocity.rsf
  sources: { first: 96, spacing: 200, count: 46, depth: 24 }
  receivers: { first: 16, spacing: 40, count: 230, depth: 24 }
  duration: 3
  interval: 0.008

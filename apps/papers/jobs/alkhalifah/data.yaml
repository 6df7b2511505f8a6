title: Alkhalifah's survey, with a sweep at 5 Hz
wavelet: { sweep: 5, duration: 2, taper: 1 }
simulate:
  velocity: true-velocity.rsf
  sources: { first: 50, spacing: 100, count: 92, depth: 24 }
  receivers: { first: 0, spacing: 25, count: 368, depth: 24 }
  duration: 9
  spacing: 24

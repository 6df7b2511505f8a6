title: Ewald's default plan on Alkhalifah's data
data: 5-hz.csv
start: start-velocity.rsf
wavelet: { sweep: 5, duration: 2, taper: 1 }

title: Ewald's default plan for velocity, on the data of Luo and Wu
data: shots.sgy
start: start-velocity.rsf
density: start-density.rsf
wavelet: { ricker: 10 }
# A frequency needs whole traces, and the far ones are cut off at 3 s.
preprocess: { bandPass: [4, 5, 30, 40], offsets: [0, 4500] }
maxFrequency: 8

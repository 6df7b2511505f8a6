title: Ewald's default plan on the data of Kazei and others
data: shots.sgy
start: start-velocity.rsf
wavelet: wavelet.txt
maxFrequency: 7

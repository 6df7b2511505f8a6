title: Ewald's cautious plan on the data of Luo and Xie
data: shots.sgy
start: start-velocity.rsf
wavelet: wavelet.txt
maxFrequency: 10
strategy: cautious

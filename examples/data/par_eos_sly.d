110 LORENE's piecewise polytrope
SLy (Read et al. 2009)
7 pieces
1.58425 Gamma
1.28733 Gamma
0.62223 Gamma
1.35692 Gamma
3.005 Gamma
2.988 Gamma
2.851 Gamma
6.8011e-09 K of the first piece, cgs
3.53614736 log10(p/c^2) at the first dividing density
7.38745034 log10 of a dividing density, cgs
11.57790292 log10 of a dividing density, cgs
12.41959231 log10 of a dividing density, cgs
14.16503767 log10 of a dividing density, cgs
14.70000000 log10 of a dividing density, cgs
15.00000000 log10 of a dividing density, cgs
0 no smoothing
0 no smoothing
0 no smoothing
0 no smoothing
0 no smoothing
0 no smoothing

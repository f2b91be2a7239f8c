scenarios: {path: gul_S1_splt.csv, ord: {periods: 2, samples: 2}}
bounds: {max: 1}
lines: {1: {premium: 2}, 2: {premium: 3}}
limits: [{alpha: 0.75, max: 1}]

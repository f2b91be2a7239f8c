# Section 4.2.2, Figures 6 to 9: the Gaussian case with x1, x3 and x5 on a bound.
model: gaussian.yaml
problem:
  limits: [{name: capital, alpha: 0.99, max: 100}]
  bounds: {min: 0, max: 30}
  lines:
    x1: {max: 10}
    x3: {min: 15}
    x5: {min: 6}
sizes: [1000, 10000, 100000]
runs: 1000
seed: 2

# Section 4.2.1, Figures 1 to 5: the Gaussian case where no bound is reached.
model: gaussian.yaml
problem:
  limits: [{name: capital, alpha: 0.99, max: 100}]
sizes: [1000, 10000, 100000]
runs: 2000
seed: 1

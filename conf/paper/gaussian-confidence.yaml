# Beyond the paper: the free Gaussian case, where the true CVaR must hold with probability 95%.
model: gaussian.yaml
problem:
  limits: [{name: capital, alpha: 0.99, max: 100, confidence: 0.95}]
sizes: [1000, 10000, 100000]
runs: 2000
seed: 4

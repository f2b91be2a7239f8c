# Remark 2.2 on the Gaussian case: capital above 50 costs 5%. The paper gives no figures for it.
model: gaussian.yaml
problem:
  limits: [{name: capital, alpha: 0.99, max: 100}]
  objective:
    cost_of_capital: {rate: 0.05, above: 50}
sizes: [1000, 10000, 100000]
runs: 1000
seed: 3

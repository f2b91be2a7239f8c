# How many scenarios does this book need, and does a confidence of 90% keep the true CVaR in bounds?
#
#   jobs/tailbound study conf/study.yaml --out out/study

model: model.yaml
problem:
  bounds: {min: 0, max: 5}
  limits:
    - {name: capital, alpha: 0.99, max: 100, confidence: 0.9}
sizes: [5000, 20000, 80000]
runs: 200
seed: 1

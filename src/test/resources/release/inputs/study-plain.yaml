format_version: 1
model: model-gaussian.yaml
problem: {limits: [{name: capital, alpha: 0.9, max: 10}]}
sizes: [500, 1000]
runs: 50
seed: 3

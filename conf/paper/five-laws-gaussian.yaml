# The model of section 4.3, with its five losses joined by a Gaussian copula.
# The lognormals have the parameters that fit the paper's tables, not those in its text.
lines:
  x1: {law: generalized-pareto, shape: 0.45, scale: 1, expected_result: 1}
  x2: {law: generalized-pareto, shape: 0.25, scale: 1, expected_result: 1}
  x3: {law: lognormal, mu: 0, sigma: 1.7, expected_result: 1}
  x4: {law: lognormal, mu: 0, sigma: 1.3, expected_result: 1}
  x5: {law: normal, mean: 2, sd: 6, expected_result: 1}
copula:
  kind: gaussian
  correlation:
    - [ 1,      -0.1285,  0.3979, -0.4731,  0.3879]
    - [-0.1285,  1,      -0.0574, -0.2253, -0.3532]
    - [ 0.3979, -0.0574,  1,      -0.5363,  0.12]
    - [-0.4731, -0.2253, -0.5363,  1,       0.0999]
    - [ 0.3879, -0.3532,  0.12,    0.0999,  1]

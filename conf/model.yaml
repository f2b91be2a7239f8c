# A model with every law. Each law describes a loss Y, and the table holds the result
# expected_result - (Y - E Y).
#
#   jobs/tailbound simulate conf/model.yaml --rows 1000000 --out out/scenarios

lines:
  catastrophe: {law: generalized-pareto, shape: 0.3, scale: 4, expected_result: 3}
  liability:   {law: lognormal, mu: 2, sigma: 0.6, expected_result: 2}
  motor:       {law: gamma, shape: 25, scale: 0.8, expected_result: 1}
  credit:      {law: student-t, df: 5, scale: 3, expected_result: 1.2}
  health:      {law: normal, sd: 3, expected_result: 0.7}

# Every pair has the same correlation, and large losses tend to come together.
copula: {kind: t, df: 6, correlation: 0.2}

# The 1 January renewal: how much of each of 27 catastrophe layers and 9 quota shares to write.
#
#   jobs/tailbound solve conf/renewal.yaml --out out/renewal
#
# Exposures are in millions: of our line on a layer, or of the gross premium of a quota share.

scenarios:
  path: ../data-samples/renewal   # 20,000 simulated years
  values: losses
  exclude: [batch]                # the partition column

# One row per contract: its region and peril, the least and most that we can write, the premium per
# million net of expenses, and what we write today.
lines: ../data-samples/renewal-terms.csv

limits:
  # Solvency: the mean loss of the whole book in the worst 1 year in 200.
  - {name: capital, alpha: 0.995, max: 45_000_000}
  # The peak peril alone, in the worst 1 year in 100.
  - {name: us_wind, alpha: 0.99, max: 28_000_000, lines: {where: {region: US, peril: wind}}}
  # Earnings: the shortfall against the plan in the worst 1 year in 10.
  - {name: earnings, alpha: 0.9, max: 34_000_000, above_mean: true}

constraints:
  - {name: us, sum: {where: {region: US}}, max: 150}
  - {name: europe, sum: {where: {region: Europe}}, min: 90, max: 130}
  - {name: asia_pacific, sum: {where: {region: Asia-Pacific}}, max: 110}

# The underwriters can move 100 million of the 340 in force, at a cost of 0.3% of what they move.
turnover: {max: 100, cost: 3_000}

objective:
  kind: max-result
  cost_of_capital:
    - {rate: 6%}                      # on all of the capital
    - {rate: 4%, above: 40_000_000}   # and more on what must be raised

# A year-loss table as a catastrophe model writes it: one row per year, event and contract, and no row
# for a year without loss. Which lines on seven US layers earn the most within 25 million of capital?
#
#   jobs/tailbound solve conf/year-losses.yaml

scenarios:
  path: ../data-samples/year-losses.csv
  values: losses
  long: {scenario: [year], line: contract, value: loss, count: 5000}

bounds: {min: 0, max: 15}   # in millions of line

lines:                      # premiums are per million of line, net of expenses
  florida_wind_1:     {premium: 303100}
  florida_wind_2:     {premium: 157300}
  florida_wind_3:     {premium:  85500}
  florida_wind_4:     {premium:  45700}
  california_quake_1: {premium: 102800}
  california_quake_2: {premium:  51000}
  california_quake_3: {premium:  28100}

limits:
  - {name: capital, alpha: 0.99, max: 25_000_000}

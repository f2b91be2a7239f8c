# A catastrophe renewal under a whole risk appetite: capital, the largest event by peril and zone, and
# a PML. Which shares of 48 layers earn the most, in lines that can be signed and with few changes?
#
#   jobs/tailbound solve conf/cat-renewal.yaml --out out/cat-renewal

scenarios:
  path: ../data-samples/cat-renewal.parquet   # a row for each year, event and contract, with peril and zone
  values: losses
  long: {scenario: [year], event: [event], line: contract, value: loss, count: 10000}

lines: ../data-samples/cat-renewal-terms.csv  # each layer's premium, and our share today

# A share is a multiple of 0.5%, and is nothing or from 2.5% to 25%.
bounds: {min: 0, max: 0.25, step: 0.005, min_line: 0.025}

limits:
  # The year's losses net of premium: their mean in the worst 1 year in 200 (AEP TVaR).
  - {name: capital, return_period: 200, max: 9_000_000}
  # The largest event of the year in each peak region: its mean in the worst 1 year in 100 (OEP TVaR).
  - {name: north_wind, return_period: 100, basis: occurrence,
     events: {where: {peril: wind, zone: north}}, max: 4_500_000}
  - {name: quake, return_period: 100, basis: occurrence,
     events: {where: {peril: quake}}, max: 1_000_000}
  - {name: southern, return_period: 100, basis: occurrence,
     events: {where: {zone: [south, islands]}}, max: 2_500_000}
  # The largest event anywhere, which only 1 year in 250 may exceed (OEP PML). It is blind to how far
  # those years exceed it, which the limits above are not.
  - {name: pml, return_period: 250, basis: occurrence, measure: var, max: 5_500_000}

# The team can renegotiate 15 of the layers.
turnover: {max_changes: 15}

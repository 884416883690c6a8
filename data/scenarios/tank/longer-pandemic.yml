format: 1
chapter: tank
description: What if the pandemic's shocks had a half-life of a year, not four months?
parameters:
  pandemic.demand.persistence: 0.84
  pandemic.supply.persistence: 0.84

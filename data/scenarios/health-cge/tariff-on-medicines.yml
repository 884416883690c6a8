format: 1
chapter: health-cge
description: Who gains and who pays if a tariff makes imported medicines 20% dearer?
parameters:
  shocks.tariff.medicines: 20
  # With the trade balance fixed and consumption free, welfare shows the gain or loss.
  closure: annex-5

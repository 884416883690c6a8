format: 1
chapter: microsim
description: Would the drug be worth buying at half its price?
parameters:
  drug.treatment_cost: 6000

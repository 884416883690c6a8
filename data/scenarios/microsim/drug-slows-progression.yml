format: 1
chapter: microsim
description: What if the drug halved the risk that a sick person gets worse?
parameters:
  drug.progression_risk_ratio: 0.5

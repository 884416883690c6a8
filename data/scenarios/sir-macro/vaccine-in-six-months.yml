format: 1
chapter: sir-macro
description: How hard should states lock down if a vaccine is expected in six months, not a year?
parameters:
  vaccine_probability: 0.03846  # 1/26 a week
  # With a vaccine this likely, the model rewards subsidies that worsen the epidemic.
  minimum_containment: 0

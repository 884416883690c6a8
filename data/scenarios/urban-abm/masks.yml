format: 1
chapter: urban-abm
description: What if masks had cut the chance of infection in each contact by a fifth?
parameters:
  infection_probability: 0.02

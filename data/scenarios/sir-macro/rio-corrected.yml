format: 1
chapter: sir-macro
description: What would the study's tables be if Rio de Janeiro had its own transmission shares?
parameters:
  region.RJ.consumption_share: 0.123  # fitted to its α1 and α3 in Table 2
  region.RJ.work_share: null  # from its own workers and students
  region.RJ.kappa: null  # solved again for its fatality rate

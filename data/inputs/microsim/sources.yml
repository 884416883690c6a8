- name: Transition matrices of the worked examples
  files: [example_chains.csv]
  origin: Souza and Lima (FGV CLEAR), sections 3.1 and 3.2; model-labelled transcription.
  rights: Printed figures, credited to the guide.
  included: true
- name: Targets of the synthetic population
  files: [population_moments.csv, work_coefficients.csv]
  origin: >-
    Souza and Lima (FGV CLEAR), Table 4 and the coefficients of Table 6; model-labelled
    transcription. They shape the synthetic population, whose results earn no verdict.
  rights: Printed figures, credited to the guide.
  included: true
- name: Burdens from which we work back to purchases
  files: [target_burdens.csv]
  origin: >-
    Souza and Lima (FGV CLEAR), Table 1; model-labelled transcription. Used only to find the
    purchases that Table 1 implies, never to compute Tables 1 to 3.
  rights: Printed figures, credited to the guide.
  included: true
- name: PNAD Contínua, fourth quarter of 2023 (pnadc-2023-q4)
  files: []
  origin: IBGE's public microdata. `compendium data` downloads it and records its vintage.
  rights: Public data, credited to IBGE.
  included: false
- name: PNAD Contínua 2023, fifth visit (pnadc-2023-visit-5)
  files: []
  origin: IBGE's public microdata. `compendium data` downloads it and records its vintage.
  rights: Public data, credited to IBGE.
  included: false

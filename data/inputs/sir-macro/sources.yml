- name: Population, income, work and fatality targets of five states and Brazil
  files: [regions.csv]
  origin: >-
    A model-labelled transcription of Table 1 of Góes and Borelli (2021), who credit IBGE (SIDRA
    tables 983, 4093, 6373 and 6579, and PNAD Contínua 2019) and, for the fatality rates, Mellan et
    al. (2020). Three columns come from their Table 2. `kappa` is as printed. `consumption_share` is
    fitted, as the middle of the range that gives the printed π1 (for CE and RJ, the range that gives
    both). RJ's `work_share` is Ceará's, which is what its printed π2 implies.
  rights: >-
    Facts taken from a publication under CC BY-NC-SA 4.0 (Enap), which allows its data to be
    reproduced with credit and forbids commercial reproduction.
  included: true
- name: Housework, household size and commuting time
  files: [time-use.csv]
  origin: >-
    A model-labelled transcription of Table 1 of Góes and Borelli (2021), who credit IBGE (SIDRA
    tables 3422, 6578 and 6730). Shown in Table 1, and not used by the model.
  rights: As for the other rows of Table 1 (CC BY-NC-SA 4.0, Enap).
  included: true

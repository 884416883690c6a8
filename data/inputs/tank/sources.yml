- name: Priors and posterior intervals of the 31 estimated parameters
  files: [priors.csv, posterior_intervals.csv]
  origin: >-
    A model-labelled transcription of Table 1.2 of Linhares (2023). The priors' standard deviations
    are that table's last column. The intervals set the spread of the draws behind Figures 1.1 to 1.4
    and the quoted responses; the estimation never sees them.
  rights: Facts taken from a doctoral thesis of the Universidade Federal do Ceará, with credit.
  included: true
- name: Averages on which the thesis calibrates
  files: [calibration_targets.csv]
  origin: >-
    A model-labelled transcription of Sections 1.3.2 and 2.3.2 of Linhares (2023), who credits IBGE,
    Banco Central do Brasil, Receita Federal and Tesouro Nacional. In %.
  rights: Facts taken from a doctoral thesis of the Universidade Federal do Ceará, with credit.
  included: true
- name: Brazilian quarterly macroeconomic series (brazil-macro)
  files: []
  origin: >-
    IBGE's quarterly national accounts (SIDRA table 1846); the IPCA, the Selic rate and gross public
    debt from Banco Central do Brasil (SGS 433, 4390 and 4537); and six taxes on consumption, from
    Receita Federal and CONFAZ through Ipeadata. `compendium data download brazil-macro` fetches them.
    Quarterly general-government investment is not among them.
  rights: Public official statistics, under each publisher's terms. We do not redistribute them.
  included: false

title: Health consumption in general equilibrium
method: Computable general equilibrium
authors: Motta (2011)
citation: motta2011
question: What happens to the economy when households shift their spending towards health?
finding: >-
  Consuming 1% more health, and less of everything else, raises GDP by 0.074% through investment.
tolerances:
  vintage:
    relative: 0.25
    same_sign: true
    reason: >-
      The dissertation's database is unpublished. Ours is built from IBGE's later revision of the
      same year's accounts, with its own split of health.
errata:
  - id: health-twice
    where: Table 1
    title: The totals count health twice
    text: >-
      Health and the other activities add up to an output of 181,809 + 3,604,874 = 3,786,683. The
      printed total, 3,968,492, is larger by exactly the health row, and so are the totals of
      inputs and value added. The percentages use the right totals.
    proof: tests/health_cge/test_errata.py::test_table_1_counts_health_twice
  - id: value-added
    where: Section 2.1.1
    title: The text misreports Table 1 in two places
    text: >-
      It gives health 5.8% of value added, where the table has 97,327 / 1,842,253 = 5.28%. It also
      says that value added exceeds output in six of the eight health industries. That cannot be;
      in those six it exceeds intermediate inputs.
    proof: tests/health_cge/test_errata.py::test_the_text_misreports_table_1
  - id: columns
    where: Table 5
    title: The simulations of Table 5 are its columns
    text: >-
      Rows and columns carry the same labels, and "simulations" heads the column of row names. With real consumption fixed, 1% more of a
      group with budget share s takes about s / (1 − s) per cent from the others. Read by columns,
      the table implies shares that add up to 100.4% and keeps consumption fixed; read by rows it
      does not. The text also reads it by columns, and so do we.
    proof: tests/health_cge/test_errata.py::test_the_simulations_of_table_5_are_its_columns
  - id: gdp-in-reais
    where: Section 5.1
    title: The gain in GDP is overstated in reais
    text: >-
      Section 5.2 turns 0.081% into R\$ 1,738.22 million and −0.0045% into R\$ −96 million, so GDP is
      about R\$ 2,146 billion. The health simulation's 0.0741% is then about R\$ 1,590 million, and
      not R\$ 2,196.17 million.
    proof: tests/health_cge/test_errata.py::test_the_gain_in_reais_implies_another_gdp
  - id: lost-zeros
    where: Section 5.2
    title: The text drops a zero from two results of Table 6
    text: >-
      It gives 0.02% for investment under health services and −0.007% for GDP under devices; the
      table has 0.00208 and −0.0007. The table is right: in all eleven simulations GDP is the same
      weighted sum of investment, exports and imports, and the text's numbers break that sum.
    proof: tests/health_cge/test_errata.py::test_the_text_drops_two_zeros
  - id: table-10-closure
    where: Table 10
    title: The sensitivity analysis is of another closure
    text: >-
      The text says that every simulation uses the long run, where employment is fixed. In Table 10
      employment moves, and all four changes in GDP have the opposite sign to those of Table 6:
      health plans give −0.0021% in one and +0.081% in the other. So Table 10 does not test the
      results that the dissertation reports.
    proof: tests/health_cge/test_errata.py::test_table_10_is_not_the_closure_of_table_6
  - id: annex-5
    where: Annex 5
    title: The annex lists another closure than the text
    text: >-
      The annex fixes the trade balance and leaves real consumption free. Sections 4.4 and 5 do the
      reverse, and Tables 4 and 6 show consumption unchanged, which the annex's closure does not
      give. We follow the text, and offer the annex's closure as an option.
    proof: tests/health_cge/test_errata.py::test_the_closure_of_annex_5_moves_real_consumption
  - id: missing-row
    where: Tables 3.2 to 3.4
    title: One of the 117 products has no elasticities
    text: >-
      The tables have 116 rows; health trade is missing. In Tables 3.3 and 3.4 its label seems to
      have been dropped and its value kept: as printed, freight has the export elasticity of trade,
      and the post has that of transport. The shift is our inference, so it is a switch.
    proof: tests/health_cge/test_errata.py::test_the_tables_of_elasticities_lack_a_row
exhibits:
  [table-1, table-2, table-3, table-3.1, table-3.2, table-3.3, table-3.4, table-4, table-5, table-6,
   table-7, table-8, table-9, table-10, quadro-1, quadro-2, quadro-3, figure-1, figure-2, figure-3,
   figure-4, figure-5, figure-6, figure-7, figure-8, figure-9, figure-10, figure-11, figure-12,
   annex-1, annex-2, annex-3, annex-4, annex-5, annex-6, annex-7, annex-8]
not_rebuilt:
  quadro-1: A review of the literature, with no result of the model.
  quadro-2: >-
    A list of the new industries. It is an input, kept in industries.csv, except that we take medical
    devices from IBGE's electronics and instruments, and not from pharmaceuticals.
  quadro-3: A list of the new products. It is an input, kept in products.csv.
  figure-2: Another author's diagram of the health industries, with no data.
  figure-4: Health spending in three countries, from WHO data that the model does not use.
  figure-5: Age pyramids, from IBGE's population projections, which the model does not use.
  figure-6: People aged 80 and over, from the same projections.
  figure-7: Another author's diagram of the steps in building a CGE model, with no data.
  annex-1: The sizes of the model's sets. Ours are in Figure 8.
  annex-2: The names of the parameters. Ours are in Tables 3 to 3.4.
  annex-3: The names of the variables. The manual lists ours beside them.
  annex-4: The equations, which are the model itself.
  annex-5: A closure. It is the option closure=annex-5.
  annex-6: A list of the industries. It is an input, kept in industries.csv.
  annex-7: IBGE's description of the health products, with no numbers.
  annex-8: The groups of products. They are an input, kept in products.csv.
glossary:
  agropecuária (AGP): farm goods
  aparelhos e materiais: devices and materials
  bem estar: welfare
  bens de luxo: spending above subsistence
  choque: shock
  consumo durável (CD): durables
  consumo intermediário (CI): intermediate inputs
  consumo não-durável (CND): non-durables
  consumo semi-durável (CSD): semi-durables
  elasticidade de dispêndio: expenditure elasticity
  equilíbrio geral computável (EGC): computable general equilibrium (CGE)
  estoques: stocks
  famílias: households
  farmoquímicos: active ingredients
  fechamento: closure
  limite inferior, limite superior: lower limit, upper limit
  margens: trade and transport margins
  matriz de absorção: absorption matrix
  matriz insumo-produto (MIP): input-output table
  ótica da renda: income side
  ótica do dispêndio: spending side
  plano de saúde: health plan
  produto interno bruto (PIB): gross domestic product (GDP)
  saúde mercantil: private health care
  serviços industriais de utilidade pública (SIUP): utilities
  termos de troca: terms of trade
  valor adicionado (VA): value added
  valor bruto da produção (VBP): output
  variação compensadora (VC): compensating variation
  variação equivalente (VE): equivalent variation

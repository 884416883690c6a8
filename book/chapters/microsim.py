# %% [markdown]
# # Evaluating a policy before it exists

# %% tags=["parameters"]
overrides = {}
full = False

# %%
from analysis import open_chapter

chapter = open_chapter("microsim", overrides, full)
parameters, results = chapter.parameters, chapter.results

# %% [markdown]
# ## The question and the findings
#
# A policy that has not been tried leaves no data to evaluate. *Microsimulation* fills the gap: it
# takes a sample of people, applies the new rule to each, and adds up who gains and who loses. The
# FGV CLEAR guide edited by {cite:t}`souzalima` teaches the method with three Brazilian questions.
#
# | Question | Kind of model | The guide's answer |
# |---|---|---|
# | Who pays a 20% tax on small purchases from abroad? | Static: nobody reacts | It takes 3.63% of the average income |
# | Would R\$200 more of Bolsa Família change who works? | Behavioural: people choose | Little, but work becomes more formal |
# | Should the public health system buy a new drug? | Dynamic: people age | It costs R\$108,047 a quality-adjusted life year (QALY) |

# %%
chapter.say(
    r"""
    In this run the drug costs R\${icer:,.0f} a QALY. The tax is computed on {taxed}, and the
    benefit on {assisted}.
    """,
    icer=results.drug.comparison.icer,
    taxed=results.tax_source.description,
    assisted=results.benefit_source.description,
)
if not chapter.is_scenario:
    drug_cells = chapter.ledger[chapter.ledger["exhibit"].str.match("table-[789]")]
    chapter.say(
        "Of the {printed} numbers in the drug's three tables, {matched} match at every digit.",
        printed=len(drug_cells),
        matched=(drug_cells["verdict"] == "match").sum(),
    )
if results.tax_source.synthetic or results.benefit_source.synthetic:
    chapter.say("""
        **Results marked synthetic show how a method works, and are no evidence about Brazil.** The
        guide uses IBGE's household survey, PNAD Contínua, which is too large to ship with this
        book. The last section shows how to install it.
        """)
chapter.headline()

# %% [markdown]
# Two of the guide's answers are in doubt on its own numbers, whatever the data. The purchases that
# it states are far too few to cost 3.63% of income, and its coefficients imply that a higher
# benefit goes with *less* formal work, not more.
#
# ### Resumo em português
#
# O guia do FGV CLEAR ensina a avaliar políticas antes de sua adoção com três exemplos: o imposto
# sobre pequenas compras internacionais, um aumento do Bolsa Família e a oferta de um remédio na
# rede pública. Refazemos os três e todos os exemplos de cadeias de Markov. Os dois primeiros pedem
# os microdados da PNAD Contínua; sem eles, usamos uma população sintética, que ilustra o método e
# nada prova sobre o Brasil. Pelos números do próprio guia, as compras declaradas não bastam para
# um impacto de 3,63% da renda, e os efeitos sobre o trabalho formal e o informal parecem trocados.

# %%
chapter.say_in_portuguese(
    r"Nesta execução, o remédio custa R\${icer:,.0f} por ano de vida ajustado pela qualidade.",
    icer=results.drug.comparison.icer,
)

# %% [markdown]
# ## The model
#
# Each application compares an outcome under today's policy with the same person's outcome under a
# new one {cite:p}`figari2015`. They differ in what is allowed to change in between.
#
# ### Markov chains
#
# A person is in one of a few states. Entry $(i, j)$ of the matrix $P_t$ is the probability of
# moving from state $i$ to state $j$ at step $t$, whatever came before. If the row vector $\alpha_0$
# holds the shares at the start, then after $n$ steps they are
#
# $$
# \alpha_n = \alpha_0 P_1 P_2 \cdots P_n ,
# $$ (microsim-marginal)
#
# or $\alpha_0 P^n$ if the matrix never changes. The probability of a whole history is the product
# of the probabilities of its legs. To *simulate* a history, draw each next state from the row of
# the present one. An event that happens at a constant rate $r$ has probability $1 - e^{-r}$ within
# one step; rates can be multiplied by a relative risk, and probabilities cannot.
#
# ### The import tax
#
# A purchase worth $V$ pays the import tax at rate $\tau$, and then the states' sales tax, ICMS, at
# rate $s$. The guide levies ICMS in two ways, so the import tax adds to the price either
#
# $$
# \Delta = \tau V (1 + s) \quad \text{(on top)}
# \qquad \text{or} \qquad
# \Delta = \frac{\tau V}{1 - s} \quad \text{(inside)} .
# $$ (microsim-price)
#
# No survey records these purchases. The country's $Q$ purchases a month are therefore shared out
# by survey weight $w_i$ and by the propensity to buy, $k_i$, of the person's income class. The
# *burden* is the extra cost as a share of income $y_i$:
#
# $$
# q_i = Q \, \frac{k_i}{\sum_j w_j k_j} , \qquad b_i = \frac{q_i \Delta}{y_i} .
# $$ (microsim-burden)
#
# ### Work and Bolsa Família
#
# A person takes the alternative $j$ with the highest utility, $x'\beta_j + z_j'\gamma +
# \varepsilon_j$. The traits $x$ belong to the person, and include the benefit received. The
# attributes $z_j$, such as a wage, belong to the alternative. With extreme-value errors,
#
# $$
# p_j = \frac{\exp(x'\beta_j + z_j'\gamma)}{\sum_l \exp(x'\beta_l + z_l'\gamma)} .
# $$ (microsim-logit)
#
# This is the *conditional logit*. Without attributes it is the *multinomial logit*, and with two
# alternatives the *logit*; normal errors give the *probit*. Coefficients are hard to read, so the
# guide also reports the *average marginal effect* (AME), the mean over people of
#
# $$
# \frac{\partial p_j}{\partial x} = p_j \Big( \beta_j - \sum_l p_l \beta_l \Big) .
# $$ (microsim-effect)
#
# To evaluate the policy, raise each recipient's benefit and average the change in $p_j$.
#
# ### The drug
#
# The disease follows {cite:t}`krijkamp2018`. Each year a person is healthy, sick, sicker or dead.
# The sick may recover and the sicker may not. After $d$ years of illness the probability of death is
#
# $$
# 1 - \exp\!\big(-r \, m \, (1 + g d)\big) ,
# $$ (microsim-death)
#
# where $r$ is the death rate of the healthy, $m$ the state's mortality ratio and $g$ its growth.
# Doctors cannot tell the sick from the sicker, so both get the drug. It helps only the sick, whose
# utility becomes $\mu_i (u - \delta d)$: the gain fades by $\delta$ a year, and the *effect
# modifier* $\mu_i$ differs between people. With $C$ the mean discounted cost and $E$ the mean
# discounted utility, in QALYs, the *incremental cost-effectiveness ratio* is
#
# $$
# \text{ICER} = \frac{C_\text{drug} - C_\text{none}}{E_\text{drug} - E_\text{none}} .
# $$ (microsim-icer)
#
# Each person meets the same random numbers with the drug and without it. Luck then cancels in the
# difference, which is why the QALYs gained are known far more precisely than either total.
#
# ## Parameters
#
# Where the guide is silent, the last column says what we assumed. First the drug:

# %%
chapter.parameter_table("seed", "drug.")

# %% [markdown]
# The tax, the benefit and the people to whom they apply:

# %%
chapter.parameter_table("synthetic_people", "tax.", "benefit.")

# %% [markdown]
# And those of our additions:

# %%
chapter.parameter_table("markov.", "sensitivity.")

# %% [markdown]
# ## Tables and figures
#
# ### The Markov examples (section 3)
#
# Squaring and cubing a matrix gives the probabilities two and three steps ahead.

# %%
chapter.table("text-two-states")

# %% [markdown]
# The main example is a hospital whose patients are checked once a day. We multiply its matrix as
# printed, although one row sums to 1.0009.

# %%
chapter.figure("state-graph")
chapter.table("text-two-days")

# %% [markdown]
# Equation {eq}`microsim-marginal` then gives the shares on each day. What the guide prints for
# day 2 is the row for day 1, and the slip carries into the probability of a history.

# %%
chapter.table("text-marginal")
chapter.table("text-joint")

# %% [markdown]
# The last examples let the matrix change from step to step, and simulate one patient.

# %%
chapter.table("text-time-varying")
chapter.table("text-walks")

# %% [markdown]
# ### The import tax (section 4.1)
#
# The cost of a purchase, equation {eq}`microsim-price`, needs no survey. The burdens of equation
# {eq}`microsim-burden` do.

# %%
chapter.table("text-tax-arithmetic")
chapter.table("text-average-burden")
chapter.table("table-1")
chapter.table("table-2")
chapter.table("table-3")

# %% [markdown]
# To see what sets the size of the burden, look at how few purchases there are to share out. Then
# work backwards, and ask how many it would take to produce the guide's Table 1.

# %%
chapter.table("purchases")
chapter.table("implied-purchases")

# %% [markdown]
# ### Bolsa Família (section 4.2)
#
# These models compare different people at one date. Families get the benefit *because* they are
# poor, and income is both a regressor and a result of working. The estimates are therefore
# associations, not the effects of the programme.

# %%
if results.benefit_source.synthetic:
    chapter.say("""
        The synthetic people are drawn to resemble Table 4, and choose their work by the
        coefficients of Table 6. Agreement with those two tables is built in, and proves nothing.
        """)
chapter.table("table-4")
chapter.table("table-5")
chapter.table("text-benefit-effect")
chapter.table("table-6")
chapter.table("text-higher-benefit")

# %% [markdown]
# ### The drug (section 4.3)
#
# Equation {eq}`microsim-death` at $d = 0$ completes the first matrix.

# %%
chapter.table("text-rates")
chapter.table("text-first-year")

# %% [markdown]
# A simulation can be matched digit for digit only with the same random numbers. The guide names no
# seed here, but its counts are those of R's generator when person $i$ gets the seed $1 + i$, and
# that is our default.

# %%
chapter.table("table-7")
chapter.table("table-7-errors")
chapter.table("table-8")
chapter.table("table-8-errors")
chapter.table("text-dearer-drug")
chapter.table("table-9")

# %% [markdown]
# ## Verdicts

# %%
chapter.verdicts()

# %% [markdown]
# ## Errata and omissions

# %%
chapter.errata()

# %% [markdown]
# The guide also leaves out things that a replication needs. Our defaults fill them as follows.
#
# - **The utility of a treated sick person** is never printed. We take 0.95, the value in
#   {cite:t}`krijkamp2018`.
# - **The effect modifiers** of Tables 7 and 8 must be different draws, since the ICER is not
#   proportional to the price between them. For Table 8 we continue the last person's random
#   stream, as a second run in the same R process would. Table 7's draws cannot be recovered, so
#   there we set every modifier to its mean. With Table 8's draws instead, the replication's ICER
#   would miss Table 7's by 0.06%, just outside the tolerance of 0.05%.
# - **A year's QALYs** are written as utility times the number of cycles so far. We read that as the
#   length of one cycle, a year, as Table 7 requires.
# - **The tax** has no stated income concept, and class E is only said to buy "less". We use the
#   usual earnings of those who have any, and half the propensity of class D. Section 4.1 adds ICMS
#   on top, while the guide's equation (2) levies it inside the price; the tables show both.
# - **The sample** of Tables 5 and 6 has 20,112 fewer people than Table 4, for no stated reason.
#   Formal work and the children's share of income are not defined. We call informal those
#   employed privately or in a home without a contract, unpaid family workers, and owners of an
#   unregistered business.
#
# ## Do the conclusions hold?

# %%
chapter.claims()

# %% [markdown]
# ## What we add
#
# ### The drug without sampling
#
# Mortality depends on the length of the illness, so the four states alone are not a Markov chain.
# The pairs (state, years ill) are. Equation {eq}`microsim-marginal` on those pairs gives the exact
# value that the simulation estimates, and so checks it.

# %%
chapter.table("exact-expectation")
chapter.figure("cohort")
chapter.figure("convergence")

# %% [markdown]
# ### Is the drug worth buying?
#
# An ICER decides nothing until it is compared with what the health system would pay for a QALY.
# The guide sets no such threshold, so ours is an assumption.

# %%
chapter.say(
    r"""
    At R\${threshold:,.0f} a QALY the drug breaks even at R\${even:,.0f} a year, against a price
    of R\${price:,.0f}.
    """,
    threshold=parameters.drug.willingness_to_pay,
    even=results.drug.break_even_price,
    price=parameters.drug.treatment_cost,
)

# %% [markdown]
# The guide's standard errors measure only the noise of the simulation, which more people would
# remove. They say nothing about how well the parameters are known. A *probabilistic sensitivity
# analysis* draws the parameters themselves, and computes the exact result for each draw. Our
# probabilities and utilities vary as if measured in a modest trial (beta and Dirichlet
# distributions), and our costs and mortality ratios follow gamma distributions.

# %%
chapter.table("uncertainty")
chapter.figure("cost-effectiveness-plane")
chapter.figure("acceptability")

# %% [markdown]
# The *tornado chart* moves one parameter at a time. It shows the net benefit: the value of the
# QALYs gained, less the extra cost. Probabilities, utilities and the risk ratio stop at 1, which
# can cut a bar short.

# %%
chapter.figure("tornado")

# %% [markdown]
# ### A drug that slows the disease
#
# The guide introduces the drug as one that keeps the sick from getting sicker, but its model
# changes only their utility. Here treatment also multiplies the risk of progression by a ratio.

# %%
chapter.table("progression")
icers = results.drug.progression["ICER"]
chapter.say(
    r"Halving the risk takes the ICER from R\${none:,.0f} to R\${half:,.0f}.",
    none=icers[1.0],
    half=icers[0.5],
)

# %% [markdown]
# ### Buyers who respond, and a population that ages
#
# With a constant price elasticity $\epsilon$, purchases change by the factor $(1 + \tau)^\epsilon$.
# The burden is then the loss of consumer surplus, which counts the purchases given up as well as
# the tax paid.

# %%
chapter.table("demand-response")
chapter.figure("tax-burden")

# %% [markdown]
# *Static ageing* makes today's survey stand for a later population by changing only its weights.
# We change the share of older people, hold the totals by sex and by urban or rural area, and let
# each person buy as before.

# %%
chapter.table("static-ageing")

# %% [markdown]
# ### The benefit, group by group
#
# All groups share one set of coefficients. Their responses differ only because they start from
# different probabilities, as equation {eq}`microsim-effect` shows.

# %%
chapter.table("benefit-by-group")
chapter.figure("benefit-response")

# %% [markdown]
# ### Any chain
#
# By default this projects the guide's chronic disease. Set `markov.matrix` to project your own.

# %%
chapter.table("projection")
chapter.figure("projected-chain")

# %% [markdown]
# ## Try it
#
# The drug is worth buying to the right of the point where the lines cross, which is the ICER.

# %%
chapter.panel()

# %% [markdown]
# ## Exercises
#
# **1.** The two-state chain leaves state 1 with probability 0.3 and state 2 with probability 0.4.
# What share of people is in state 1 in the long run?
#
# ```{admonition} Solution
# :class: dropdown
# The shares settle when the two flows are equal: $0.3\,a = 0.4\,(1 - a)$, so $a = 4/7 = 0.571$.
# After three steps the two rows, 0.583 and 0.556, already bracket it.
# ```
#
# **2.** Using only the published Table 7, find the yearly price at which the drug would cost
# R\$40,000 a QALY.
#
# ```{admonition} Solution
# :class: dropdown
# The drug changes no transition, so the extra cost is the price times the discounted years of
# treatment: $54{,}787 / 12{,}000 = 4.566$ years. The gain is worth $40{,}000 \times 0.507 =
# 20{,}280$, and the price is $20{,}280 / 4.566$, about R\$4,440.
# ```
#
# **3.** A recipient has probabilities of 0.60 of not working, 0.35 of informal work and 0.05 of
# formal work. The published Table 6 gives the benefit a coefficient of 0.0004 for informal work and
# −0.0029 for formal work. What are the probabilities after a rise of R\$200?
#
# ```{admonition} Solution
# :class: dropdown
# By equation {eq}`microsim-logit`, multiply them by $1$, $e^{0.08} = 1.083$ and $e^{-0.58} = 0.560$,
# and rescale to sum to one: 0.596, 0.376 and 0.028. Formal work falls and informal work rises,
# the opposite of what the guide's text reports.
# ```
#
# ## Rerun this chapter
#
# Change a parameter, or sweep over several values:
#
# ```bash
# compendium run microsim -p drug.treatment_cost=6000 -p drug.recovery_probability=0.4
# compendium sweep microsim drug.progression_risk_ratio=1,0.75,0.5
# ```
#
# Install PNAD Contínua, and the chapter uses it and judges Tables 1 to 6:
#
# ```bash
# compendium data download microsim
# compendium run microsim
# ```
#
# [The manual](../guide/microsim.md) shows how to use your own survey, chain or disease model.

# %%
chapter.finish()

# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # State and federal lockdowns

# %% tags=["parameters"]
overrides = {}
full = False

# %%
from analysis import open_chapter
from analysis.sir_macro import findings

chapter = open_chapter("sir-macro", overrides, full)
results = chapter.results

# %% [markdown]
# ## The question and the findings
#
# What does a state lose when it must follow one national lockdown instead of its own?
# {cite:t}`goes2021` ask this of Covid-19 in five Brazilian states: São Paulo (SP), Amazonas (AM),
# Ceará (CE), Rio de Janeiro (RJ) and Pernambuco (PE). They compare two extremes.
#
# - **Coordinated:** each state follows the path of containment that is best for it.
# - **Uncoordinated:** every state follows the *national path*, which is best for Brazil (BR) taken
#   as one economy.
#
# They find that the national path is too weak and too late. More people die and recessions drag
# on, most of all in Amazonas, Pernambuco and Ceará.

# %%
chapter.say(
    """
    In our run, the states' own containment rates peak at {state_peaks}%, in week {state_weeks}.
    The national path peaks at {national_peak:.0f}% in week {national_week:.0f}. Imposing it
    changes a state's deaths by {deaths} per 100,000 people, and costs as much welfare as {losses}%
    of a year's consumption. {most_hurt} loses most. The table averages over the states' people.
    """,
    **findings.overview(results),
)
chapter.headline()
if subsidised := findings.subsidised(results):
    chapter.say(
        """
        **Caution:** the planner pays large subsidies in {regions}. That is an artefact, explained
        under *A limit of the model*. Set `minimum_containment` to 0 to rule it out.
        """,
        regions=", ".join(subsidised),
    )

# %% [markdown]
# The study's ranking of the states rests on a slip: Rio was run with Ceará's transmission shares.
# We reproduce it as published and then correct it. We also ask why states differ, how much rests on
# the way in which the epidemics are started, and how well a single path could do.
#
# ### Resumo em português
#
# O que um estado perde quando segue uma quarentena nacional em vez da sua própria? Góes e Borelli
# aplicam a cinco estados um modelo em que consumir e trabalhar espalham o vírus. Concluem que a
# trajetória ótima para o Brasil é branda e tardia demais para todos eles. No estudo, o Rio de
# Janeiro foi simulado com as parcelas de transmissão do Ceará, o que afeta a ordem dos estados mais
# prejudicados. Refazemos as tabelas e as figuras, corrigimos esse ponto, repartimos a perda de cada
# estado entre as suas características e calculamos a melhor trajetória única.

# %%
chapter.say_in_portuguese(
    """
    Nesta execução, a contenção ótima dos estados chega a um pico de {state_peaks}%, e a nacional,
    de {national_peak:.0f}%. Impor a trajetória nacional altera as mortes em {deaths} por 100 mil
    habitantes. A maior perda de bem-estar ocorre em {most_hurt}.
    """,
    **findings.overview(results, word="a"),
)

# %% [markdown]
# ## The model
#
# The model is that of {cite:t}`eichenbaum2020`, who put households into the epidemic model of
# {cite:t}`kermack1927`. Shopping and working spread the virus, so people cut back on both. They do
# so to protect themselves and not others, which leaves a task for the government.
#
# ### The epidemic
#
# A period is a week. Of a population that starts at one, $S_t$ are susceptible, $I_t$ infected,
# $R_t$ recovered and $D_t$ dead. A person of type $j \in \{s, i, r\}$ consumes $c^j_t$ and works
# $n^j_t$ hours. The susceptible catch the virus while consuming, at work or elsewhere, with chance
#
# $$
# \tau_t = \left(\pi_1 c^s_t c^i_t + \pi_2 n^s_t n^i_t + \pi_3\right) I_t .
# $$ (sir-macro-risk)
#
# The infected recover with chance $\pi_r$. They die with chance $\pi_{d,t} = \pi_d + \kappa I_t^2$,
# which rises as hospitals fill. From $I_0 = \varepsilon$ and $S_0 = 1 - \varepsilon$,
#
# $$
# \begin{aligned}
# S_{t+1} &= S_t - \tau_t S_t, \\
# I_{t+1} &= I_t + \tau_t S_t - (\pi_r + \pi_{d,t}) I_t, \\
# R_{t+1} &= R_t + \pi_r I_t, \\
# D_{t+1} &= D_t + \pi_{d,t} I_t .
# \end{aligned}
# $$ (sir-macro-people)
#
# With $\pi_1 = \pi_2 = \kappa = 0$, this is the classic SIR model.
#
# ### Households
#
# A week's utility is $u(c, n) = \ln c - \theta n^2 / 2$. An hour's work yields $A$, or the fraction
# $\phi^i$ of that for the infected ($\phi^s = \phi^r = 1$). Containment is a tax $\mu_t$ on
# consumption, and its revenue comes back as a transfer $\Gamma_t$:
#
# $$
# (1 + \mu_t)\, c^j_t = \phi^j A n^j_t + \Gamma_t .
# $$ (sir-macro-budget)
#
# Each week a vaccine is found with chance $\delta_v$ and a cure with chance $\delta_c$. The dead
# have no utility. With $u^j_t = u(c^j_t, n^j_t)$, lifetime utilities are
#
# $$
# \begin{aligned}
# U^s_t &= u^s_t + \beta \delta_v U^r_{t+1}
#   + \beta (1 - \delta_v) \left[(1 - \tau_t) U^s_{t+1} + \tau_t U^i_{t+1}\right], \\
# U^i_t &= u^i_t + \beta \delta_c U^r_{t+1}
#   + \beta (1 - \delta_c) \left[(1 - \pi_r - \pi_{d,t}) U^i_{t+1} + \pi_r U^r_{t+1}\right], \\
# U^r_t &= u^r_t + \beta U^r_{t+1} .
# \end{aligned}
# $$ (sir-macro-values)
#
# The vaccine and the cure shape what people expect. On the simulated path, neither ever arrives.
#
# The infected and the recovered have nothing more to fear, and set
# $\theta n^j_t = \phi^j A / [(1 + \mu_t) c^j_t]$. The susceptible also weigh the cost of falling
# ill, $\lambda_{\tau,t} = \beta (1 - \delta_v)(U^i_{t+1} - U^s_{t+1})$, which is negative. With
# $\lambda_{b,t}$ the multiplier on their budget,
#
# $$
# \begin{aligned}
# 1 / c^s_t + \lambda_{\tau,t} \pi_1 I_t c^i_t &= (1 + \mu_t) \lambda_{b,t}, \\
# \theta n^s_t - \lambda_{\tau,t} \pi_2 I_t n^i_t &= A \lambda_{b,t} .
# \end{aligned}
# $$ (sir-macro-choice)
#
# ### Equilibrium and policy
#
# In a competitive equilibrium, all of this holds and the government's budget balances:
#
# $$
# \mu_t \left(S_t c^s_t + I_t c^i_t + R_t c^r_t\right) = \Gamma_t \left(S_t + I_t + R_t\right).
# $$ (sir-macro-government)
#
# The optimal path $\mu_0, \dots, \mu_{H-1}$ is the one whose equilibrium has the highest welfare,
#
# $$
# W = S_0 U^s_0 + I_0 U^i_0 .
# $$ (sir-macro-welfare)
#
# We solve all weeks at once by Newton's method. One more linear solve then gives the exact slope of
# $W$ in every $\mu_t$, and the optimiser climbs it. That is why seconds suffice where the study
# reports five hours. [The manual](../guide/sir-macro.md) has the method and its checks.

# %%
chapter.say(
    "In this run, no equilibrium condition is out by more than {residual:.0e} in any week.",
    residual=results.residual,
)

# %% [markdown]
# ## Parameters
#
# These are common to all regions. Those that the study does not state are *assumed* or *ours*.

# %%
chapter.parameter_table(*findings.common_parameters(results))

# %% [markdown]
# Regions differ in the inputs of Table 1, whose fatality rates come from {cite:t}`mellan2020`.
# Calibration takes four steps.
#
# 1. Income and hours give weekly consumption $C$ and hours $N$, so $A = C/N$ and $\theta = 1/N^2$.
# 2. Infections are shared among consumption, work and the rest:
#    $\pi_1 C^2 : \pi_2 N^2 : \pi_3 = \alpha_1 : \alpha_2 : \alpha_3$. The numbers of workers and
#    students give $\alpha_2$. The study gets $\alpha_3$ by a rule that we could not recover, and
#    $\alpha_1$ as the remainder. So our $\alpha_1$ is **fitted** to the printed $\pi_1$.
# 3. The three are scaled so that, if nobody reacted, `final_infected_share` would be infected.
# 4. $\kappa$ makes mortality peak at the region's fatality rate when there is no containment. By
#    default we use the printed $\kappa$, and solve for it as a check.

# %%
chapter.table("table-1")
chapter.table("table-2")

# %% [markdown]
# Here is what those parameters imply if the government does nothing. The study does not print this
# table.

# %%
chapter.table("no-containment")

# %% [markdown]
# ## Tables and figures
#
# The study gives dates as the *progress* of the epidemic: the week, in per cent of
# `reported_weeks`.
#
# ### The optimal paths
#
# An "error" is the national path less the state's own.

# %%
chapter.figure("figure-1")
chapter.table("table-3")
chapter.table("table-4")
chapter.table("table-5")

# %% [markdown]
# ### The epidemic and the recession
#
# Hours are weighted by productivity, so they move exactly as consumption does.

# %%
chapter.figure("figure-2")
chapter.figure("figure-3")
chapter.figure("figure-4")
chapter.table("table-6")
chapter.table("table-7")

# %% [markdown]
# ### State by state
#
# Look at consumption. Fear of the virus depresses it when infections peak, and containment does so
# when $\mu_t$ peaks. If the two dates are far apart, the recession is drawn out or comes twice.

# %%
for number in range(5, 10):
    chapter.figure(f"figure-{number}")

# %% [markdown]
# ### The effects of non-coordination

# %%
chapter.table("table-8")
chapter.table("table-9")
chapter.table("table-10")
chapter.table("table-11")

# %% [markdown]
# ## Verdicts
#
# We count no input, nor the diagonal of Table 11, which is zero by construction.

# %%
chapter.verdicts()

# %% [markdown]
# ## Errata and omissions

# %%
chapter.errata()
chapter.table("text-peak-delay")

# %% [markdown]
# ### Rio de Janeiro with its own shares
#
# Containment works only on infections at the shops and at work. Rio's own shares put far fewer
# there than Ceará's do, so its epidemic is harder to slow. They also change the $\kappa$ that meets
# its fatality target. We show the correction both ways, and rank Rio with $\kappa$ solved again.

# %%
if results.rio_optima:
    chapter.say(
        """
        With its own shares, Rio's extra deaths under the national path go from {deaths_before:.0f}
        to {deaths_after:.0f} per 100,000, and its loss from {loss_before:.2f}% to {loss_after:.2f}%
        of a year's consumption. It moves up the ranking on {moved_up} of {measures} measures.
        """,
        **findings.rio(results),
    )
chapter.figure("rio-paths")
chapter.table("rio-runs")
chapter.table("rio-ranking")

# %% [markdown]
# ### What the study leaves out
#
# | Not stated | What we use | Why |
# |---|---|---|
# | The rule for $\alpha_3$, which leaves $\alpha_1$ | A fit to $\pi_1$ | It is in {cite:t}`borelli2020`, which we have not seen |
# | The period and the length of an infection | A week; 18 days | As in {cite:t}`eichenbaum2020`; it gives the printed $\pi_2$ and $\pi_3$ |
# | Weekly hours and income | 5 working days; a quarter of a month | It gives the printed $A$ and $\theta$ |
# | The length of the epidemic | The first 150 of the 250 weeks solved | Every printed date is a multiple of 1/150 |
# | Limits on containment | It may be negative | Table 5 is not reproduced otherwise |
#
# Our copy of the text lacks the figures and equations 16 to 21, the problem of the susceptible. We
# take those equations from {cite:t}`eichenbaum2020`. Our figures follow the captions and the text,
# and have not been compared with the originals.
#
# ## Do the conclusions hold?

# %%
chapter.claims()

# %% [markdown]
# ## What we add
#
# The study compares peaks and troughs, one at a time. We add one measure of the whole cost, the
# **welfare loss**: the fall in {eq}`sir-macro-welfare` when a state gives up its own optimum. With
# log utility, a small loss $\Delta W$ is worth about $\Delta W / 52$ of a year's consumption.
#
# ### Why do states differ?
#
# The study leaves this open. A state that was just like the nation would lose nothing. So we start
# from the nation, give it the state's characteristics one at a time, and solve for the optimum at
# each step. A characteristic's part is what it adds to the loss, averaged over all orders: its
# Shapley value. The parts add up to the whole.

# %%
if results.decomposition is not None:
    chapter.say("The largest part of the loss is due to {largest}.", **findings.causes(results))
chapter.figure("loss-parts")
chapter.table("loss-decomposition")
chapter.table("death-decomposition")

# %% [markdown]
# Two rows need a word. **Population** matters only because every region starts with the same
# *number* of cases. That is a larger share of a small population, whose epidemic therefore comes
# sooner. This part of the loss comes from a convention of the calibration, and not from anything
# measured about the states. **Hours** have no part at all, because $A$, $\theta$ and $\pi_2$ are
# calibrated to cancel them.
#
# To see how much rests on that convention, we start every state from the nation's *share* of cases.

# %%
if results.same_start_effects is not None:
    chapter.say(
        """
        The mean loss then goes from {before:z.2f}% to {after:z.2f}% of a year's consumption, and
        {most_hurt} loses most.
        """,
        **findings.same_start(results),
    )
chapter.table("same-start")

# %% [markdown]
# ### The best single path
#
# The national path is the optimum of an average economy, in which none of the states lives. A
# government that had to set one path for these states could instead maximise their total welfare,
#
# $$
# \max_{\mu_0, \dots, \mu_{H-1}} \; \sum_k \text{population}_k \, W_k(\mu) .
# $$ (sir-macro-single)

# %%
chapter.say(
    """
    That path peaks at {peak:.0f}% in week {week:.0f}. The mean loss is {single_loss:z.2f}% of a
    year's consumption, against {national_loss:z.2f}% under the national path. So {remaining} of
    the loss remains as the price of a uniform policy. The rest comes from choosing the wrong one.
    """,
    **findings.single_path(results),
)
chapter.figure("single-paths")
chapter.table("best-single-path")

# %% [markdown]
# ### Lives against output
#
# We scale the nation's optimal path down and up. A stronger path need not save more lives: it can
# put the epidemic off until containment has eased, and any subsidy at its end is scaled up too.

# %%
chapter.say(
    """
    The optimum averts {deaths:z.0f}% of deaths and costs {output:z.1f}% of output. Doubling it
    averts {double_deaths:z.0f}% and costs {double_output:z.1f}%.
    """,
    **findings.trade_off(results),
)
chapter.figure("trade-off")
chapter.table("lives-and-output")

# %% [markdown]
# ### A limit of the model
#
# In {eq}`sir-macro-values`, people who are vaccinated get $U^r$: the utility of the recovered in an
# economy where the epidemic and its policy *go on*. The recovered gain from a subsidy to
# consumption, since they consume more than the fearful and everyone pays the same lump sum for it.
# In late weeks a vaccine has probably arrived, so the planner counts that gain heavily and the
# epidemic hardly at all. With the study's parameters, subsidies stay below 3%. With a vaccine
# expected in nine months, they reach the bound that we set, and more people die on the simulated
# path than with no policy. For such questions, set `minimum_containment` to 0.
#
# ### Your own path
#
# Set `containment_path` or `containment_file`, and this section evaluates that path in every state.

# %%
chapter.figure("own-path-effects")
chapter.table("own-path")

# %% [markdown]
# ## Try it
#
# A possible vaccine is a reason to buy time early, and a reason to care less about the later
# weeks. The discount factor sets the value of a life.

# %%
chapter.panel()

# %% [markdown]
# ## Exercises
#
# The solutions refer to the default parameters.
#
# **1.** Suppose that there is no epidemic and containment is fixed at $\mu$. Find hours and
# consumption. How deep a recession does $\mu = 0.4$ cause?
#
# ```{admonition} Solution
# :class: dropdown
# The transfer returns the tax, so {eq}`sir-macro-budget` gives $c = A n$. The condition
# $\theta n = A / [(1 + \mu) c]$ becomes $n^2 = N^2 / (1 + \mu)$. Hours and consumption both fall by
# the factor $1 / \sqrt{1 + \mu}$, which at $\mu = 0.4$ is a fall of 15.5%.
# ```
#
# **2.** Give Brazil the population of Amazonas, and change nothing else. What happens to the date
# of the national peak, and to the loss of Amazonas?
#
# ```{admonition} Solution
# :class: dropdown
# Run with `-p region.BR.population=4144597`. The two epidemics now start from the same share of
# cases. The national peak moves from week 91 to week 65, and the loss of Amazonas falls from 1.60%
# to 0.12% of a year's consumption.
# ```
#
# **3.** With no hope of a vaccine, would the national planner contain more, or less?
#
# ```{admonition} Solution
# :class: dropdown
# Less at first and more later. Run with `-p vaccine_probability=0`, or move the first slider. Delay
# is now worth little, so the first week's rate falls from 12% to 2%. But the wave is now sure to
# come, and flattening it spares the hospitals, so the peak rises from 34% to 76%.
# ```
#
# ## Rerun this chapter
#
# ```bash
# compendium run sir-macro -p vaccine_probability=0 --out no-vaccine
# compendium run sir-macro -f data/scenarios/sir-macro/vaccine-in-six-months.yml --out vaccine
# compendium sweep sir-macro annual_discount_factor=0.94,0.966,0.98 --out patience
# ```
#
# In the notebook, set `overrides` in the first cell, such as `{"regions": ["AM", "PE"]}`.
# [The manual](../guide/sir-macro.md) shows how to add a region and how to evaluate your own path.

# %%
chapter.finish()

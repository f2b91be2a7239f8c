# Databricks notebook source
# MAGIC %md
# MAGIC # A renewal, from the book in force to a checked plan
# MAGIC
# MAGIC A reinsurer writes catastrophe layers and quota shares. How much of each should it write
# MAGIC next year, within its limits on capital, on US wind and on earnings?
# MAGIC
# MAGIC Open this notebook from a Git folder, on **dedicated** compute. The next cell installs the
# MAGIC wheel: change its path to where you put it. Standard and serverless compute run tailbound
# MAGIC as a JAR task instead, as `docs/databricks.md` shows.

# COMMAND ----------

# MAGIC %pip install --no-deps /Volumes/main/default/tailbound/tailbound-0.2.0-py3-none-any.whl

# COMMAND ----------

# MAGIC %md
# MAGIC ## The scenarios and the terms
# MAGIC
# MAGIC Each row is a simulated year, and each column a contract's loss. Any DataFrame will do, such
# MAGIC as `spark.table("risk.renewal.year_losses")`. The limits, the regional caps and the terms
# MAGIC are in `conf/renewal.yaml`.

# COMMAND ----------

from pathlib import Path

from pyspark.sql import SparkSession

import tailbound

spark = SparkSession.builder.getOrCreate()
project = Path.cwd().parents[1]
problem = f"file:{project}/conf/renewal.yaml"
years = spark.read.parquet(f"file:{project}/data-samples/renewal")

# COMMAND ----------

# MAGIC %md
# MAGIC ## Where does the book in force stand?

# COMMAND ----------

in_force = tailbound.evaluate(years, problem)
in_force.limits[["alpha", "var", "cvar", "max", "breached"]]

# COMMAND ----------

# MAGIC %md
# MAGIC ## What is the best book?
# MAGIC
# MAGIC `solve` returns only a proven optimum. Its report leads with the decision.

# COMMAND ----------

best = tailbound.solve(years, problem)
best

# COMMAND ----------

# MAGIC %md
# MAGIC ## What should the underwriters change first?

# COMMAND ----------

moves = best.lines.sort_values("change", key=abs, ascending=False)
moves[["current", "exposure", "change", "std_error", "return_on_capital"]].head(10)

# COMMAND ----------

# MAGIC %md
# MAGIC ## What would more capital earn?
# MAGIC
# MAGIC The multiplier is what one more unit of the limit is worth, after the cost of capital.

# COMMAND ----------

curve = tailbound.frontier(years, problem, points=6)
curve.points[["status", "capital", "expected_result", "multiplier"]]

# COMMAND ----------

# MAGIC %md
# MAGIC ## Could we live on a tenth of the capital?
# MAGIC
# MAGIC A problem with no answer raises an error that says what conflicts, and what must give.

# COMMAND ----------

try:
    tailbound.solve(years, problem, overrides={"limits.capital.max": best.capital / 10})
except tailbound.InfeasibleError as error:
    print(error)

# COMMAND ----------

# MAGIC %md
# MAGIC ## Does the plan hold on years that it has not seen?
# MAGIC
# MAGIC An optimiser flatters its own sample. Solve on half of the years, and measure that mix on
# MAGIC the other half. If the gap matters, simulate more years or give the limit a `confidence`.

# COMMAND ----------

trial = tailbound.solve(years, problem, filter="batch % 2 = 0")
held_out = tailbound.evaluate(years, problem, filter="batch % 2 = 1", exposures=trial)
trial.limits[["max", "cvar"]].join(held_out.limits[["cvar", "std_error"]].add_prefix("held_out_"))

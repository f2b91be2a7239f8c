"""A problem on a year-event loss table as a mixed-integer program, for HiGHS.

It shares nothing with the solver: each CVaR has a variable for each year, each VaR a binary one,
and each line a binary for staying as it is and one for being written afresh.
"""

import numpy as np
from program import UndecidedError
from scipy import sparse
from scipy.optimize import linprog

INF = np.inf


class Program:
    """Collects variables, and rows of the form: the sum of matrix @ variables <= side."""

    def __init__(self):
        self.low, self.high, self.whole, self.blocks, self.sides = [], [], [], [], []

    def add(self, count, low, high, whole=False):
        self.low += np.broadcast_to(low, count).tolist()
        self.high += np.broadcast_to(high, count).tolist()
        self.whole += [whole] * count
        return np.arange(len(self.low) - count, len(self.low))

    def cap(self, side, *terms):
        if np.all(np.isinf(side)):
            return
        for matrix, variables in terms:
            block = sparse.coo_array(matrix if sparse.issparse(matrix) else np.atleast_2d(matrix))
            self.blocks.append((block.data, block.row + len(self.sides), variables[block.col]))
        self.sides += np.broadcast_to(side, block.shape[0]).tolist()

    def minimise(self, *terms, presolve):
        costs = np.zeros(len(self.low))
        for rate, variables in terms:
            costs[variables] += rate
        values, rows, columns = map(np.concatenate, zip(*self.blocks, strict=True))
        matrix = sparse.csr_array((values, (rows, columns)), (len(self.sides), len(costs)))
        options = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
        options = (
            {"mip_rel_gap": 1e-7, "presolve": presolve, "time_limit": 20}
            if any(self.whole)
            else options
        )
        bounds = np.column_stack([self.low, self.high])
        found = linprog(
            1e3 * costs, matrix, self.sides, bounds=bounds, integrality=self.whole, options=options
        )
        if found.status not in (0, 2):
            raise UndecidedError(found.message)
        return found.fun / 1e3 if found.status == 0 else INF


class EventProblem:
    """Amounts are in units of the largest loss, so that HiGHS's tolerances mean something."""

    def __init__(self, posed):
        self.posed, self.kind, self.turnover = posed, posed["kind"], posed["turnover"]
        self.year, event, self.zone, self.line, amount = map(
            np.array, zip(*posed["losses"], strict=True)
        )
        self.event = np.unique(np.column_stack([self.year, event]), axis=0, return_inverse=True)[
            1
        ].ravel()
        self.money = np.abs(amount).max()
        self.amount = amount / self.money
        self.shares = np.array(posed["weights"]) / sum(posed["weights"])
        self.low, self.high, premium, self.current, self.step, self.least = (
            np.array([line[key] for line in posed["lines"]], float)
            for key in ("min", "max", "premium", "current", "step", "minLine")
        )
        self.premium, self.width = premium / self.money, len(premium)
        self.mean = self.premium - np.bincount(
            self.line, self.amount * self.shares[self.year], self.width
        )
        self.limits = [(limit, *self.rows(limit)) for limit in posed["limits"]]
        self.counts = [c for c in posed["constraints"] if c["counts"]]
        self.sums = [c for c in posed["constraints"] if not c["counts"]]
        self.has_var = any(limit["measure"] == "VAR" for limit in posed["limits"])
        self.is_signed = bool(
            self.step.any() or self.least.any() or self.counts or self.turnover["maxChanges"] < INF
        )

    def rows(self, limit):
        """Losses per unit of each line, and each row's year. A year loses the most of its rows."""
        years = len(self.shares)
        kept = np.isin(
            self.zone, limit["events"]["where"]["zone"] if "events" in limit else self.zone
        )
        owners, row = np.arange(years), self.year
        if limit["basis"] == "OCCURRENCE":
            owners = np.r_[owners, self.year[np.unique(self.event, return_index=True)[1]]]
            row = years + self.event
        rows = np.zeros((len(owners), self.width))
        np.add.at(rows, (row[kept], self.line[kept]), self.amount[kept])
        if limit["aboveMean"]:
            rows -= self.shares @ rows
        elif limit["basis"] == "AGGREGATE" and "events" not in limit:
            rows -= self.premium
        return rows * np.isin(np.arange(self.width), limit["lines"]), owners

    def tails(self, mix):
        """Each limit's VaR and CVaR, by sorting."""
        tails = []
        for limit, rows, owners in self.limits:
            losses = np.full(len(self.shares), -INF)
            np.maximum.at(losses, owners, rows @ mix)
            order = np.argsort(-losses)
            tail = 1 - limit["alpha"]
            var = losses[order][np.argmax(np.cumsum(self.shares[order]) > tail + 1e-12)]
            tails.append((var, var + self.shares @ np.maximum(losses - var, 0) / tail))
        return tails

    def cost(self, mix, price=0):
        capital = self.tails(mix)[0][1]
        cost = self.turnover["cost"] / self.money * np.abs(mix - self.current).sum()
        for tier in self.posed["costOfCapital"]:
            cost += tier["rate"] * max(capital - tier["above"] / self.money, 0)
        return cost + (capital if self.kind == "min-cvar" else price * capital - self.mean @ mix)

    def broken_rules(self, mix):
        moved = mix != self.current
        steps = np.round(mix / np.where(self.step > 0, self.step, 1)) * self.step
        holds = {
            "bounds": np.all((self.low <= mix) & (mix <= self.high)),
            "step": np.all(~moved | (self.step == 0) | (mix == np.round(steps, 10))),
            "min_line": np.all(~moved | (mix == 0) | (np.abs(mix) >= self.least)),
            "max_changes": moved.sum() <= self.turnover["maxChanges"],
            "turnover": np.abs(mix - self.current).sum() <= self.turnover["max"] + 1e-8,
            "min_result": self.mean @ mix >= self.posed["minResult"] / self.money - 1e-8,
        }
        for c in self.counts:
            holds[c["name"]] = np.dot(c["coefficients"], mix != 0) <= c["max"]
        for c in self.sums:
            holds[c["name"]] = c["min"] - 1e-8 <= np.dot(c["coefficients"], mix) <= c["max"] + 1e-7
        for (limit, _, _), (var, cvar) in zip(self.limits, self.tails(mix), strict=True):
            figure = var if limit["measure"] == "VAR" else cvar
            holds[limit["name"]] = figure <= limit["max"] / self.money + 1e-8 * max(1, abs(figure))
        return [rule for rule, held in holds.items() if not held]

    def minimum(self, price=0, *, cvar_for_var=False, most_capital=INF, presolve=True):
        """The least cost with the capital at a price; infinite if no mix is allowed."""
        program, eye = Program(), sparse.eye_array(self.width)
        mix, moves = program.add(self.width, self.low, self.high), program.add(self.width, 0, INF)
        cvars = [self.add_limit(program, mix, *limit, cvar_for_var) for limit in self.limits]
        program.cap(most_capital, (1, cvars[0]))
        for sign in (1, -1):
            program.cap(sign * self.current, (sign * eye, mix), (-eye, moves))
        program.cap(self.turnover["max"], (np.ones(self.width), moves))
        program.cap(-self.posed["minResult"] / self.money, (-self.mean, mix))
        for c in self.sums:
            program.cap(c["max"], (c["coefficients"], mix))
            program.cap(-c["min"], (-np.array(c["coefficients"]), mix))
        if self.is_signed:
            self.add_whole_numbers(program, mix)
        costs = [(self.turnover["cost"] / self.money, moves)]
        costs += (
            [(1, cvars[0])] if self.kind == "min-cvar" else [(price, cvars[0]), (-self.mean, mix)]
        )
        for tier in self.posed["costOfCapital"]:
            beyond = program.add(1, 0, INF)
            program.cap(tier["above"] / self.money, (1, cvars[0]), (-1, beyond))
            costs.append((tier["rate"], beyond))
        return program.minimise(*costs, presolve=presolve)

    def add_limit(self, program, mix, limit, rows, owners, cvar_for_var):
        years, most, tail = len(self.shares), limit["max"] / self.money, 1 - limit["alpha"]
        on_var = limit["measure"] == "VAR" and not cvar_for_var
        owned = sparse.csr_array((np.ones(len(owners)), (np.arange(len(owners)), owners)))
        threshold, excesses = program.add(1, -INF, INF), program.add(years, 0, INF)
        cvar = program.add(1, -INF, INF if on_var else most)
        program.cap(0, (rows, mix), (-np.ones((len(rows), 1)), threshold), (-owned, excesses))
        program.cap(0, (1, threshold), (self.shares / tail, excesses), (-1, cvar))
        if on_var:
            reach = np.maximum(np.maximum(rows * self.low, rows * self.high).sum(1) - most, 0)
            excused = program.add(years, 0, 1, whole=True)
            program.cap(most, (rows, mix), (-sparse.diags_array(reach) @ owned, excused))
            program.cap(years * (tail + 1e-9), (years * self.shares, excused))
        return cvar

    def add_whole_numbers(self, program, mix):
        """A line stays as it is, or is written afresh long or short, or is 0."""
        eye, diagonal, ones = sparse.eye_array(self.width), sparse.diags_array, np.ones(self.width)
        stays = program.add(self.width, 0, (self.current != 0) * 1, whole=True)
        written = [program.add(self.width, 0, 1, whole=True) for _ in range(2)]
        sizes = [program.add(self.width, 0, 1) for _ in range(2)]
        program.cap(1, (eye, stays), (eye, written[0]), (eye, written[1]))
        for sign in (1, -1):
            parts = [(-sign * eye, sizes[0]), (sign * eye, sizes[1])]
            program.cap(0, (sign * eye, mix), (-sign * diagonal(self.current), stays), *parts)
        stepped = np.flatnonzero(self.step)
        for size, chosen in zip(sizes, written, strict=True):
            program.cap(0, (eye, size), (-eye, chosen))
            program.cap(0, (-eye, size), (diagonal(self.least), chosen))
            steps = program.add(len(stepped), 0, 100, whole=True)
            for sign in (1, -1) if len(stepped) else ():
                each = np.eye(len(stepped))
                program.cap(
                    0, (sign * each, size[stepped]), (-sign * each * self.step[stepped], steps)
                )
        held = 1.0 * (self.current != 0)
        fresh = [(ones - held, chosen) for chosen in written]
        program.cap(self.turnover["maxChanges"] - held.sum(), (-held, stays), *fresh)
        for c in self.counts:
            program.cap(c["max"], *[(c["coefficients"], chosen) for chosen in (stays, *written)])

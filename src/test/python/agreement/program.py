"""A drawn problem as Rockafellar and Uryasev's linear program, solved by HiGHS.

It shares no code with tailbound. Exposures are in units of their usual size, and amounts in units
of the problem's money. Curved costs enter as tangents, which lie below them.
"""

import base64

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

INF = np.inf


class UndecidedError(Exception):
    """HiGHS or the tangents could not settle the question."""


def unpack(text):
    return np.frombuffer(base64.b64decode(text), ">f8").astype(float)


class Problem:
    def __init__(self, drawn):
        self.usual, self.money = np.array(drawn["usual"]), drawn["money"]
        shares = unpack(drawn["shares"])
        table = np.column_stack([unpack(column) for column in drawn["columns"]])
        self.x, self.w = (table * self.usual / self.money)[shares > 0], shares[shares > 0]
        self.mean = self.w @ self.x
        self.low, self.high, self.current = (
            np.array([line[key] for line in drawn["lines"]]) / self.usual
            for key in ("min", "max", "current")
        )
        self.limits = [
            (self.losses(limit), limit["alpha"], limit["max"] / self.money)
            for limit in drawn["limits"]
        ]
        self.sums = [
            (np.array(each["coefficients"]) * self.usual, each["min"], each["max"])
            for each in drawn["constraints"]
        ] + [(self.mean, drawn["minResult"] / self.money, INF)]
        turnover = drawn.get("turnover", {"max": INF, "cost": 0})
        self.changes = self.usual / self.usual.max()
        self.most_change = turnover["max"] / self.usual.max()
        self.change_cost = turnover["cost"] * self.usual / self.money
        self.tiers = [
            (
                tier["rate"] * self.money ** (tier["exponent"] - 1),
                tier["above"] / self.money,
                tier["exponent"],
            )
            for tier in drawn["costOfCapital"]
        ]
        self.kind, self.utility = drawn["kind"], drawn.get("utility")
        if self.utility and "wealth" in self.utility:
            # A level of 1 is the worst scenario, which must leave 1e-8 of the wealth.
            self.limits.append((-self.x, 1, self.utility["wealth"] / self.money * (1 - 1e-8)))

    def losses(self, limit):
        covered = np.isin(np.arange(len(self.mean)), limit["lines"])
        return ((self.mean if limit["aboveMean"] else 0) - self.x) * covered

    def cvar(self, k, mix):
        losses, alpha, _ = self.limits[k]
        loss = losses @ mix
        if alpha == 1:
            return loss.max()
        order = np.argsort(-loss)
        return (
            np.diff(np.minimum(np.cumsum(self.w[order]) / (1 - alpha), 1), prepend=0) @ loss[order]
        )

    def utility_loss(self, mix):
        """The mean loss and its gradient."""
        results, aversion = self.x @ mix, self.utility["riskAversion"]
        if "wealth" in self.utility:
            wealth = self.utility["wealth"] / self.money
            ratio = 1 + results / wealth
            gain = (
                np.log(ratio) if aversion == 1 else (ratio ** (1 - aversion) - 1) / (1 - aversion)
            )
            loss, slope = -wealth * gain, -(ratio**-aversion)
        else:
            aversion *= self.money
            loss, slope = np.expm1(-aversion * results) / aversion, -np.exp(-aversion * results)
        return self.w @ loss, (self.w * slope) @ self.x

    def cost(self, mix, capital_price=0):
        """The objective, before any division by the capital."""
        capital = self.cvar(0, mix)
        cost = self.change_cost @ np.abs(mix - self.current) + capital_price * capital
        cost += sum(rate * max(capital - above, 0) ** power for rate, above, power in self.tiers)
        if self.utility:
            return cost + self.utility_loss(mix)[0]
        return cost + (capital if self.kind == "min-cvar" else -self.mean @ mix)

    def breach(self, mix):
        """The furthest that the mix is beyond a side, relative to that side."""
        figures = [(self.cvar(k, mix), -INF, limit[2]) for k, limit in enumerate(self.limits)]
        figures += [(row @ mix, low, high) for row, low, high in self.sums]
        figures.append((self.changes @ np.abs(mix - self.current), -INF, self.most_change))
        return max(
            [0]
            + [(value - high) / abs(high) for value, _, high in figures if value > high]
            + [(low - value) / abs(low) for value, low, _ in figures if value < low]
        )

    def minimise(self, capital_price=0, tangents=(), box=None, priced=True, rays=False):
        """The least cost and its mix: infinity if none is allowed, minus infinity if unbounded.

        With `rays` every finite side is 0 and the box is of size 1, so the mix is a direction.
        """
        lp = Builder()

        def side(value):
            return np.where(np.isfinite(value), 0, value) if rays else value

        low, high = (-1, 1) if rays else box or (-INF, INF)
        mix = lp.variables(np.maximum(side(self.low), low), np.minimum(side(self.high), high))
        cvars = [self.add_limit(lp, mix, limit, side(limit[2])) for limit in self.limits]
        for row, least, most in self.sums:
            lp.at_most(side(most), (row, mix))
            lp.at_most(-side(least), (-row, mix))
        changes = lp.variables(np.zeros(len(mix)), INF)
        if self.most_change < INF or self.change_cost.any():
            unit = sparse.eye(len(mix))
            lp.at_most(side(self.current), (unit, mix), (-unit, changes))
            lp.at_most(-side(self.current), (-unit, mix), (-unit, changes))
            lp.at_most(side(self.most_change), (self.changes, changes))
        if rays and (self.utility or any(power > 1 for _, _, power in self.tiers)):
            self.forbid_charges(lp, mix, cvars[0], changes)
        if rays and self.utility:
            lp.charge(-self.mean, mix)
        elif priced:
            lp.charge(self.change_cost, changes)
            lp.charge(capital_price + (self.kind == "min-cvar"), cvars[0])
            lp.charge(0 if self.utility or self.kind == "min-cvar" else -self.mean, mix)
            self.add_tangents(lp, mix, cvars[0], tangents, rays)
        value, solution = lp.solve()
        return value, None if solution is None else solution[mix]

    def add_limit(self, lp, mix, limit, most):
        losses, alpha, _ = limit
        cvar, ones = lp.variables([-INF], most), np.ones((len(self.w), 1))
        if alpha == 1:
            lp.at_most(0, (losses, mix), (-ones, cvar))
            return cvar
        threshold, excess = lp.variables([-INF], INF), lp.variables(np.zeros(len(self.w)), INF)
        # What every year of a sparse book shares, its premium, is summed once.
        shared = np.median(losses, axis=0) * (np.mean(losses == np.median(losses, axis=0)) > 0.5)
        level = lp.variables([-INF], INF)
        lp.at_most(0, (shared, mix), (-1, threshold), (-1, level))
        lp.at_most(0, (losses - shared, mix), (ones, level), (-sparse.eye(len(self.w)), excess))
        lp.at_most(0, (1, threshold), (np.minimum(self.w / (1 - alpha), 1), excess), (-1, cvar))
        return cvar

    def forbid_charges(self, lp, mix, capital, changes):
        """No ray outruns a curved cost. A utility's ray may also never lose, nor pay anything."""
        if self.tiers:
            lp.at_most(0, (1, capital))
        if self.utility:
            lp.at_most(0, (-self.x, mix))
            lp.at_most(0, (self.change_cost, changes))

    def add_tangents(self, lp, mix, capital, tangents, rays):
        for rate, above, power in self.tiers:
            cost = lp.variables([0], INF)
            lp.charge(1, cost)
            overs = [1] if power == 1 else [max(self.cvar(0, at) - above, 0) for at in tangents]
            for over in overs:
                slope = rate * power * over ** (power - 1)
                offset = 0 if rays else slope * (above + over) - rate * over**power
                lp.at_most(offset, (slope, capital), (-1, cost))
        if self.utility:
            loss = lp.variables([-INF], INF)
            lp.charge(1, loss)
            for at in tangents:
                value, gradient = self.utility_loss(at)
                lp.at_most(gradient @ at - value, (gradient, mix), (-1, loss))


class Builder:
    """Collects a linear program's variables, rows and costs."""

    def __init__(self):
        self.bounds, self.costs, self.sides, self.cells = [], [], [], []

    def variables(self, low, high):
        first = len(self.bounds)
        self.bounds += zip(*np.broadcast_arrays(low, high), strict=True)
        return np.arange(first, len(self.bounds))

    def charge(self, prices, variables):
        self.costs.append((prices, variables))

    def at_most(self, side, *terms):
        if np.all(np.isfinite(side)):
            for matrix, variables in terms:
                block = sparse.coo_matrix(
                    matrix if sparse.issparse(matrix) else np.atleast_2d(matrix)
                )
                self.cells.append((block.data, block.row + len(self.sides), variables[block.col]))
            self.sides += list(np.broadcast_to(side, block.shape[0]))

    def solve(self):
        costs = np.zeros(len(self.bounds))
        for prices, variables in self.costs:
            costs[variables] += prices
        data, rows, columns = (np.concatenate(part) for part in zip(*self.cells, strict=True))
        matrix = sparse.csr_matrix((data, (rows, columns)), (len(self.sides), len(costs)))
        for method, tolerance in (("highs-ds", 1e-10), ("highs-ipm", 1e-10), ("highs-ds", 1e-9)):
            options = {
                "presolve": False,
                "primal_feasibility_tolerance": tolerance,
                "dual_feasibility_tolerance": tolerance,
                "time_limit": 30,
            }
            found = linprog(
                costs, matrix, self.sides, bounds=self.bounds, method=method, options=options
            )
            if found.status in (0, 2, 3):
                return {0: (found.fun, found.x), 2: (INF, None), 3: (-INF, None)}[found.status]
        raise UndecidedError(found.message)

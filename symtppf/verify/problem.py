"""The problem as the user gave it, and the factors of its characteristic function (Lemma 16)."""

import re
from collections import Counter
from functools import partial, reduce
from typing import NamedTuple

from flint import acb, acb_mat, arb, fmpq

from . import formulas
from .design import Design, Observer, Plant
from .formulas import NO_VALUE, PARAMETER, ZERO, Formula, Matrix, enclose, evaluate, read, total
from .functions import Determinant, Loop, Monomials, Quasipolynomial, leverrier, remainder
from .models import UNIT, Model, identity, quotient
from .reading import MAX_SIZE, Field, require
from .roots import Function, Modes, Sparse, blocks, eigenvalues, sparse

STATIC, PREDICTORS = ("gain", "tpf", "tppf"), ("ppf", "model_reduction", "ppf_integral")
_AROUND = "observer", "network"  # These take a static gain only.
Term = tuple[Matrix, Formula]  # a matrix with its delay
_ONE = acb(1)


class Cell(NamedTuple):
    """The values of the parameter from ``low`` to ``high``, which is None for infinity."""

    low: fmpq
    high: fmpq | None
    order: int

    def parameter(self) -> Model:
        if self.high is None:
            return NO_VALUE
        middle, half = acb((self.low + self.high) / 2), acb((self.high - self.low) / 2)
        return Model([middle] if self.low == self.high else [middle, half], self.order)


class Problem:
    """A system x′ = Σ Aₖ x(t − τₖ), an equation in s, or plants under a controller."""

    kind = "system"
    expanded = Quasipolynomial  # The search for evidence puts a faster subclass here.
    design: Design | None = None
    observer: Observer | None = None
    from_zero = False  # whether γ is the parameter, so that its value 0 is left out
    negative_delay = False  # whether a cell may have held values that make a delay negative

    def __init__(self, field: Field, evidence: Field) -> None:
        self.name = field["parameter"].text() if "parameter" in field else None
        if self.name is not None and not re.fullmatch(rf"(?!pi$){formulas.NAME}", self.name):
            raise field["parameter"].error("a name other than pi")
        self._matrix = partial(formulas.read_matrix, parameter=self.name)
        self.form = evidence["form"].text("expanded", "determinant")
        if "rows" in field:
            field.only("rows", "delays", "divisor", "parameter")
            self.kind, rows = "equation", field["rows"].some()
            self._rows = self._matrix(field["rows"], len(rows), len(rows[0].some()))
            self._delays = tuple(read(h, self.name) for h in field["delays"].items(len(rows)))
            self._divisor = [read(c, self.name) for c in field["divisor"].some()]
            return
        self.states = n = len(field["A"].some()[0].some())
        if "B" not in field:
            field.only("A", "delays", "parameter")
            matrices, self._delays = zip(*self._terms(field, "A", n), strict=True)
            self._blocks = blocks(n, list(map(sparse, matrices)), evidence["blocks"])
            self._entries = {entry for A in matrices for entry in sparse(A).values()}
            return
        field.only("A", "B", "delays", "controller", "parameter", *_AROUND, "true_plant")
        self.inputs = m = len(field["B"].some()[0].some()[0].some())
        self.plant = self.true = Plant(self._matrix(field["A"], n, n), self._terms(field, "B", m))
        if "true_plant" in field:
            (true := field["true_plant"]).only("A", "B", "delays")
            self.true = Plant(self._matrix(true["A"], n, n), self._terms(true, "B", m))
        controller = field["controller"]
        alone = not any(key in field for key in _AROUND)
        self.kind = controller["kind"].text(*STATIC, *(PREDICTORS if alone else ()))
        if "observer" in field:
            self.observer = Observer(field, self.plant.A, self.name, evidence)
        self.scales = _network(field["network"], evidence) if "network" in field else [(_ONE, 1)]
        if self.kind == "gain":
            controller.only("kind", "K")
            self.K = self._matrix(controller["K"], m, n)
            return
        controller.only("kind", "gamma", "slower_than", *["horizon"] * (self.kind == "tppf"))
        self.gamma = read(controller["gamma"], self.name)
        self.from_zero = self.gamma == PARAMETER
        horizon = total([delay for _, delay in self.plant.inputs]) if "ppf" in self.kind else ZERO
        horizon = read(controller["horizon"], self.name) if "horizon" in controller else horizon
        line = -controller["slower_than"].number() if "slower_than" in controller else None
        self.design = Design(self.plant, horizon, line, evidence)

    def _terms(self, field: Field, key: str, columns: int) -> tuple[Term, ...]:
        pairs = zip(field[key].some(), field["delays"].items(len(field[key].some())), strict=True)
        return tuple((self._matrix(M, self.states, columns), read(d, self.name)) for M, d in pairs)

    def _delay(self, formula: Formula, p: Model) -> Model:
        """A delay is real. Values inside a cell that make it negative are left out of the claim."""
        delay, middle = evaluate(formula, p), evaluate(formula, Model(p.terms[:1], p.order))
        require(delay.is_real() and middle.least() >= 0, "a delay may be complex or negative")
        self.negative_delay |= not delay.least() >= 0
        return delay

    def _require_defined(self, design: Design, p: Model) -> None:
        require(all(evaluate(x, p).is_real() for x in design.entries), "the plant may not be real")
        for delay in (design.horizon, *(delay for _, delay in self.plant.inputs)):
            self._delay(delay, p)

    def factors(self, cell: Cell) -> list[tuple[Function, int]]:
        """The functions whose product, with these powers, is the characteristic function."""
        if self.kind == "equation":
            return self._equation(cell.parameter(), cell.order)
        found: list[tuple[Function, int]] = []
        loops = self._system if self.kind == "system" else self._feedback
        for loop, scales in self._observed(self.observer, cell) if self.observer else loops(cell):
            if self.form == "determinant" and loop.inputs:
                found += [(Determinant(loop, g, cell.order), k) for g, k in scales]
            else:
                c, lags = [step for step, _ in leverrier(loop)], [lag for _, lag in loop.inputs]
                found += [(self.expanded(lags, c, g, cell.order), k) for g, k in scales]
        return found

    def _equation(self, p: Model, order: int) -> list[tuple[Function, int]]:
        """Lemma 18: N − R and the divisor D, each over its leading coefficient."""
        *rows, D = ([evaluate(c, p) for c in row] for row in (*self._rows, self._divisor))
        require(self._delays[0] == ZERO and len(D) <= len(rows[0]) + 1, "there is no leading term")
        lags, found = [self._delay(h, p) for h in self._delays], list[tuple[Function, int]]()
        for power, r in enumerate(remainder(rows, lags, D) if D[1:] else []):
            require(r.hull().contains(0), "a singularity is not removable")
            rows[0][-1 - power] -= r
        for table, k in (rows, 1), ([D], -1):
            columns = ([quotient(x, table[0][0]) for x in xs] for xs in zip(*table, strict=True))
            c: list[Monomials] = [{(i,): x for i, x in enumerate(column)} for column in columns]
            found.append((self.expanded(lags, c, _ONE, order), k))
        return found

    def _system(self, cell: Cell) -> list[tuple[Loop, Modes]]:
        """Loops, each with the numbers that multiply its K and the powers of those factors."""
        p, found = cell.parameter(), []
        for entry in self._entries:  # Those outside the blocks must have values too.
            evaluate(entry, p)
        for matrices, copies in self._blocks.items():
            unit, pairs = identity(len(matrices[0])), zip(matrices, self._delays, strict=True)
            terms = [(enclose(A, p), self._delay(delay, p)) for A, delay in pairs]
            A = sum((A for A, delay in terms if delay.is_zero()), unit * 0)
            delayed = [(B, delay) for B, delay in terms if not delay.is_zero()]
            found.append((Loop(A, delayed, unit), [(_ONE, copies)]))
        return found

    def _feedback(self, cell: Cell) -> list[tuple[Loop, Modes]]:
        """The same under a controller."""
        p, design = cell.parameter(), self.design
        A, inputs = enclose(self.true.A, p), self._inputs(Counter(self.true.inputs), p)
        if design is None:
            return [(Loop(A, inputs, enclose(self.K, p)), self.scales)]
        require(self.kind != "ppf_integral" or self.true == self.plant, "it has no true plant")
        K, horizon = self._gain(design, cell), evaluate(design.horizon, p)
        if self.true.A != self.plant.A:
            loop = Loop(A, inputs, K * design.T)
            return [(loop, self.scales)] if self.kind in STATIC else self._lifted(loop, horizon, p)
        A, terms, jump = design.T * A * design.Y, Counter(self.true.inputs), []
        if self.kind in PREDICTORS:  # Lemma 16(b)
            jump = [(self.plant.input_matrix(A, design.T, horizon, p), horizon)]
            terms.subtract(self.plant.inputs)
        inputs = [(design.T * B, delay) for B, delay in self._inputs(terms, p)]
        found = [(Loop(A, inputs + jump, K), self.scales)] if design.size else []
        if self.kind == "ppf_integral":  # Lemma 16(d)
            placed = -A - identity(A.rows()) * evaluate(self.gamma, p)
            return [*found, (Loop(placed, [], K), [(_ONE, -1)])] if found else []
        copies = sum(count for _, count in self.scales)
        for ball, count in design.left_alone:  # Lemma 16(a)
            found.append((Loop(identity(1) * ball, [], K), [(_ONE, count * copies)]))
        return found

    def _observed(self, observer: Observer, cell: Cell) -> list[tuple[Loop, Modes]]:
        """Lemma 17(a) and (b): the same with an observer, in the state (x, e)."""
        p, design = cell.parameter(), self.design
        error, copies = observer.error(p), observer.spare_copies
        if self.true == self.plant:
            found, copies = self._feedback(cell), copies + sum(count for _, count in self.scales)
        else:
            K = enclose(self.K, p) if design is None else self._gain(design, cell) * design.T
            A, true = enclose(self.plant.A, p), enclose(self.true.A, p)
            x, e = _halves(self.states)
            inputs = [((x + e) * B, lag) for B, lag in self._inputs(Counter(self.true.inputs), p)]
            inputs += [(-e * B, lag) for B, lag in self._inputs(Counter(self.plant.inputs), p)]
            whole = (x * true + e * (true - A)) * x.transpose() + e * error * e.transpose()
            found = [(Loop(whole, inputs, K * (x - e).transpose()), self.scales)]
        return [*found, (Loop(error, [], error), [(_ONE, copies)])] if copies else found

    def _inputs(self, terms: Counter[Term], p: Model) -> list[tuple[Model, Model]]:
        return [(enclose(B, p) * k, self._delay(delay, p)) for (B, delay), k in terms.items() if k]

    def _lifted(self, true: Loop, horizon: Model, p: Model) -> list[tuple[Loop, Modes]]:
        """Lemma 16(c): a predictor's loop in the state (y, w), where w is its integral."""
        A, n = enclose(self.plant.A, p), self.states
        y, w = _halves(n)
        jumps = [(-B, delay) for B, delay in self._inputs(Counter(self.plant.inputs), p)]
        jumps.append((self.plant.input_matrix(A, identity(n), horizon, p), horizon))
        inputs = [(y * B, delay) for B, delay in true.inputs]
        inputs += [((y + w) * B, delay) for B, delay in jumps]
        whole = y * true.A * (y - w).transpose() + (y + w) * A * w.transpose()
        loop = Loop(whole, inputs, true.K * y.transpose())
        return [(loop, [(_ONE, 1)]), (Loop(A, [], A), [(_ONE, -1)])]

    def _gain(self, design: Design, cell: Cell) -> Model:
        self._require_defined(design, p := cell.parameter())
        if not design.size:
            return Model([acb_mat(self.inputs, self.states)])
        if self.from_zero and (cell.low == 0 or cell.high is None):
            bound = design.gain_near_zero(cell.high) if cell.high else design.gain_beyond(cell.low)
            return Model([acb_mat([[UNIT * bound] * design.size] * self.inputs)])
        return design.gain(evaluate(self.gamma, p), p)

    def require_small_gain(self, low: fmpq, high: fmpq) -> None:
        """Lemma 14: the loop is stable for all γ > 0 in [low, high]."""
        if (design := self.design) is None or not self.from_zero or self.true != self.plant:
            return require(False, "theory needs a designed gain around its own plant")
        self._require_defined(design, NO_VALUE)
        require(all(ball.real < 0 for ball, _ in design.left_alone), "a mode may be unstable")
        require(not self.observer or self.observer.is_stable, "the observer may be unstable")
        bound = design.loop_gain(low, high, self.kind in PREDICTORS) if design.size else None
        rooms = (1 - abs(1 - 1 / g) for g, _ in self.scales)
        require(bound is None or all(bound < room for room in rooms), "the gain is not small")


def _halves(size: int) -> list[Model]:
    """The left and the right half of the identity of twice this size."""
    rows = identity(2 * size).hull().tolist()
    return [Model([acb_mat(half)]).transpose() for half in (rows[:size], rows[size:])]


def laplacian(network: Field) -> Sparse:
    """L, from the edges [i, j, weight] by which agent i listens to agent j. Its rows sum to 0."""
    parts: dict[tuple[int, int], list[Formula]] = {}
    for *ends, weight in (edge.items(3) for edge in network["edges"].items()):
        i, j = (end.integer(1, network["agents"].integer(2, MAX_SIZE)) - 1 for end in ends)
        parts.setdefault((i, i), []).append(read(weight, None))
        parts.setdefault((i, j), []).append(formulas.negative(read(weight, None)))
    return {place: total(terms) for place, terms in parts.items()}


def _network(field: Field, evidence: Field) -> Modes:
    """Lemma 16(e): μλ for the eigenvalues λ of the Laplacian, with one 0 left out."""
    field.only("agents", "edges", "mu")
    agents = field["agents"].integer(2, MAX_SIZE)
    modes = [m for m in eigenvalues(agents, laplacian(field), evidence["network"]) if m[0].real > 0]
    require(sum(count for _, count in modes) == agents - 1, "a mode of the network is missing")
    least = reduce(arb.min, (ball.real for ball, _ in modes))
    mu = evaluate(read(field["mu"], None)).hull() if "mu" in field else 1 / least
    return [(mu * ball, count) for ball, count in modes]

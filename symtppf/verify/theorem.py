"""Puts a claim that has been checked into words, with the numbers as the file gives them."""

from .claims import pieces
from .problem import Problem
from .reading import Field

_LONGEST = 2000  # characters of a value; for more, the reader is sent to the file
_EQUATION = """the roots of (N - R)/divisor, where N is the sum of rows[k] exp(-s delays[k]),
the powers of s fall, and R is N modulo the divisor (the check cannot tell R from 0)"""
_PARTS = {
    "controller": "under the controller",
    "observer": "acting on the estimate of an observer for y = C x (in a network, of the sum\n"
    "below, and the roots of the estimates' mean count too), whose L is given or set by a rate:",
    "true_plant": "which is designed for that plant, and acts on one with",
    "network": "in a network, whose disagreement is meant. Agent i feeds back mu times the sum of\n"
    "w (x_i - x_j) over its edges [i, j, w], and mu is 1 / min Re(eigenvalue) unless it is given:",
}
_REMARKS = {
    "gain": "The gain acts as u = +K x.",
    "tppf": "The horizon is the sum of the delays.",
    "ppf_integral": "What follows is not about x, but about the PPF's integral delay system.",
}


def _shown(field: Field) -> str:
    text = str(field.value).replace("'", "")
    return text if len(text) <= _LONGEST else f"(see {field.place})"


def _data(field: Field) -> list[str]:
    keys = ["A", "B", "rows", "delays", "divisor", "kind", "K", "gamma", "horizon", "agents"]
    keys += ["edges", "mu", *(["C", "L", "rate", "slower_than"] if "C" in field else [])]
    return [f"  {key} = {_shown(field[key])}" for key in keys if key in field]


def theorem(problem: Problem, field: Field, claim: Field) -> str:
    right = "A x(t) + sum of B[k] u" if "B" in field else "sum of A[k] x"
    subject = _EQUATION if "rows" in field else f"x'(t) = {right}(t - delays[k])"
    lines = [f"Theorem. Consider {subject}, with", *_data(field)]
    lines += [line for key in _PARTS if key in field for line in (_PARTS[key], *_data(field[key]))]
    if problem.design is not None:
        lines.append(f"The design controls {problem.design.size} of A's {problem.states} modes.")
        if "slower_than" in (controller := field["controller"]):
            lines.append(f"They are those with Re s > -({controller['slower_than'].value}).")
    if problem.kind in _REMARKS and "horizon" not in field["controller"]:
        lines.append(_REMARKS[problem.kind])
    lines += _statement(problem, claim)
    if problem.negative_delay:
        lines.append(f"A value of {problem.name} that makes a delay negative, if any, is left out.")
    return "\n".join(lines)


def _statement(problem: Problem, claim: Field) -> list[str]:
    kind, name, enclosure = claim["kind"].value, problem.name, _shown(claim["enclosure"])

    def between(low: Field, high: Field) -> str:
        sign = "<" if problem.from_zero and low.number() == 0 else "<="
        return f"{low.value} {sign} {name}" + ("" if high.end() is None else f" <= {high.value}")

    if kind == "roots":
        pairs = zip(claim["discs"].items(), claim["multiplicities"].items(), strict=True)
        return [
            f"Its spectral abscissa lies in {enclosure}.",
            f"Its roots with Re s >= {claim['right_of'].value} are, in discs [Re, Im, radius]:",
            *(f"  {count.value} in {_shown(disc)}" for disc, count in pairs),
        ]
    if kind == "stability_intervals":
        words = {True: "asymptotically stable", False: "unstable"}
        return [f"It is {words[stable]} for {between(*ends)}." for *ends, stable in pieces(claim)]
    whole = between(*claim["range"].items())
    if kind == "gamma_sup":
        stable = f"It is asymptotically stable for {whole}."
        lost = f"Above that range, stability is first lost at a value of {name} in {enclosure}."
        return [stable] if claim["enclosure"].interval()[1] is None else [stable, lost]
    return [
        f"The least spectral abscissa for {whole} lies in {enclosure}.",
        "The abscissa falls below that upper bound before stability is first lost in the range,",
        f"and is above it for each {name} in the range outside {_shown(claim['gamma_enclosure'])}.",
        *["Stability is lost within the range."] * (claim["end"].value == "unstable"),
    ]

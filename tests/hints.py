"""Asks for a certificate with hints of the test's own choosing, which may be wrong."""

from functools import partial

from symtppf.proving import proposals
from symtppf.proving.groundwork import groundwork
from symtppf.proving.problems import problem_of
from symtppf.tuning.proofs import _rightmost_root
from symtppf.tuning.subject import model_of, tunable
from symtppf.verify.problem import Problem
from symtppf.verify.reading import Field, rational


def _given(subject):
    return problem_of(model_of(subject)), partial(_rightmost_root, tunable(subject), 15)


def checked_problem(subject):
    """The subject as the checker reads it, at the current precision."""
    problem = problem_of(model_of(subject))
    return Problem(Field(problem), Field(groundwork(problem, "expanded")))


def claim_stable(subject, low, high, unstable=None):
    problem, leader = _given(subject)
    start, outside = proposals.Start(rational(low), None), unstable and rational(unstable)
    return proposals.prove_gamma_sup(problem, start, rational(high), outside, leader, 15)


def claim_best(subject, best, end, ending):
    problem, leader = _given(subject)
    start = proposals.Start(rational("0"), None)
    return proposals.prove_gamma_opt(problem, start, rational(best), rational(end), ending, leader)

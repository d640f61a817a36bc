"""MATLAB scripts give the model that MATLAB would compute, or name the line that is in the way."""

import numpy as np
import pytest
import sympy as sp

import symtppf as st
from symtppf.formats.matlab.script import read_script

A, B = [[0, 1], [-2, -0.25]], [0, 0.5]
PLANT = st.Plant(A, B, 0.3)
MODEL = "A = [0 1; -2 -0.25];\nB = [0; 0.5];\ntau = 0.3;\n"


@pytest.fixture
def load(tmp_path):
    def load(text, **options):
        (tmp_path / "model.m").write_text(text, encoding="utf-8")
        return st.load(tmp_path / "model.m", **options)

    return load


@pytest.mark.parametrize(
    "script",
    [
        MODEL,
        "A = [0, 1; -2, -0.25]\nB = [0, 0.5]'\ndelays = 0.3",
        """%% A mass on a spring; it's damped
        clear all; close all; clc
        format long
        m = 2; k = 4;  b = 0.5;   % kg, N/m, 100% viscous
        %{
        k = 400;
        %}
        A = [0, 1; ... the first row
             -k/m  -b/m];
        B = [0 1/m]';
        C = [1 0]; D = 0;
        h = 3e-1;
        sys = ss(A, B, C, D, 'InputDelay', h);
        [K, S] = lqr(A, B, eye(2), 1);
        for n = 1:3, x(n) = n; if x(end) > 2, disp('A = 1; % end'), end, end
        figure, hold on, plot(x', "r"), title('A''s roots')
        """,
        "A = zeros(2); A(1, 2) = 1; A(end, :) = [-2 -1/4];\nB(2, 1) = .5; delay = 0.3;",
        "M = 2; K = 4; A = [zeros(1) eye(1)\n -M\\K -inv(M)/2]; B = [0; M^-1]; tau = 0.3;",
        "function [A, B, tau] = model()\n" + MODEL + "end\nfunction other()\nA = 1;\nend",
        "1;\nfunction y = f(x)\n  A = 7; y = x;\nendfunction\n# Octave\n" + MODEL,
        "p.k = 2;\nsys.A = [0 1; -p.k -1/4]; sys.B = [0; 0.5]; sys.InputDelay = 0.3;",
        MODEL + "return\nA = 0;",
        "A = rand(2); E = 3; clear A E\n" + MODEL + "h = plot(1:3);\nclear h",
    ],
)
def test_scripts_as_people_write_them(load, script):
    assert load(script) == PLANT


@pytest.mark.parametrize(
    "script",
    [
        "B1 = [0; 1]; B2 = 2*B1; tau1 = 0; tau2 = pi/2;",
        "B1 = [0; 1]; B2 = [0; 2]; B = {B1, B2}; h = pi/2; tau = [0 h];",
        "B(:,:,1) = [0; 1]; B(:,:,2) = [0; 2]; delays = {0, 'pi/2'};",
        "B = zeros(2, 1, 2); B(2, 1, 1) = 1; B(2, 1, end) = 2; delays = [0; pi/2];",
        "B = cell(1, 2); B{1} = [0; 1]; B{2} = 2*B{1}; delays = (0:1)*pi/2;",
        "B = cat(3, [0; 1], [0; 2]); delays = [0, pi/2];",
    ],
)
def test_several_delays(load, script):
    expected = st.Plant("[0 1; 0 0]", [[0, 1], [0, 2]], [0, "pi/2"])
    assert load("A = diag(1, 1);" + script) == expected


# Each value is what GNU Octave 7.3 gives, for a = 2, v = [1 2 3] and M = [1 2; 3 4].
EXPRESSIONS = [
    ("[1 -2, 1 - 2, 1-2, 1 -a, +1 +a]", [[1, -2, -1, -1, 1, -2, 1, 2]]),
    ("[a (3) a' -a^2 2^-1 2^3^2 -2^-2]", [[2, 3, 2, -4, 0.5, 64, -0.25]]),
    ("[1./v; v.^2; 2.^v; v.\\6]", [[1, 1 / 2, 1 / 3], [1, 4, 9], [2, 4, 8], [6, 3, 2]]),
    ("[1/2*a, 1/2/a, a\\1, 1d1, 1.e1]", [[1, 0.25, 0.5, 10, 10]]),
    ("M^2 - M.^2", [[6, 6], [6, 6]]),
    ("[M\\[1; 0], ([1 0]/M)']", [[-2, -2], [1.5, 1]]),
    ("[1i 2+j]'", [[-1j], [2 - 1j]]),
    ("[1i 2+j].'", [[1j], [2 + 1j]]),
    ("[M(:)' M(end, 1) v(end-1:end)]", [[1, 3, 2, 4, 3, 2, 3]]),
    ("[5:-2:0, 1:0, 1:a+1]", [[5, 3, 1, 1, 2, 3]]),
    ("kron([1 2], [1; 3]) + [10 20]", [[11, 22], [13, 26]]),
    ("blkdiag([1 2], 3)", [[1, 2, 0], [0, 0, 3]]),
    ("diag(v(1:2), -1) + eye(3)", [[1, 0, 0], [1, 1, 0], [0, 2, 1]]),
    ("[diag(M)' size(v) length(M) sqrt(4) cosd(60)]", [[1, 4, 1, 3, 2, 2, 0.5]]),
    ("inv([sqrt(2) 1; 1 sqrt(2)])", [[2**0.5, -1], [-1, 2**0.5]]),
]


@pytest.mark.parametrize(("expression", "value"), EXPRESSIONS)
def test_expressions_follow_matlab(expression, value):
    result = read_script(f"a = 2; v = [1 2 3]; M = [1 2; 3 4]; x = {expression};")["x"]
    np.testing.assert_allclose(result.read().astype(complex), value, rtol=1e-15)


def test_values_stay_exact_and_open_names_are_parameters(load):
    plant = load("syms w real\nA = [0 1; -w^2 -c]; B = [0; 1/3]; tau = pi/2;")
    assert plant == st.Plant("[0 1; -w^2 -c]", [0, "1/3"], sp.pi / 2)


@pytest.mark.parametrize(
    "line",
    [
        "A = expm(A);",
        "A(A > 0) = 2;",
        "A += 1;",
        "tau++;",
        "A(1, :) = [];",
        "[A, B] = linmod('pendulum');",
        "if fast, tau = 0.1; end",
        "if fast tau = 0.1; end",
        "for tau = 1:3, end",
        "while 1, B(2) = B(2)/2; end",
        "try, clear B, end",
        "k = lookup(3); B = k*B;",
        "B = [1 2; 3];",
        "A = rand;",
        "load other.mat",
        "load('other.mat')",
        "set_parameters",
        "run('more.m')",
        "eval('A = 1;')",
        "disp(evalc('A = 1'))",
        "A = [0 1",
        "A = ones(1e6);",
        "A = 9^(9^(9^9));",
        "A = A^1000000000;",
        "A = " + "(" * 500 + "1" + ")" * 500,
        "x = y;" + "x = sin(x) + x^2;" * 200 + "A = x;",
        "x = {1};" + "x = {x, x};" * 40 + "A = x;",
    ],
    ids=lambda line: line[:30],
)
def test_a_line_that_could_change_the_model_is_named(load, line):
    with pytest.raises(st.InputError, match="line 4"):
        load(MODEL + line)


def test_nothing_is_run(load, tmp_path):
    with pytest.warns(st.SymtppfWarning, match="line 4.*not run"):
        assert load(MODEL + f"mkdir('{tmp_path / 'made'}')") == PLANT
    assert not (tmp_path / "made").exists()


def test_a_doubtful_delay_is_not_guessed_in_silence(load):
    with pytest.raises(st.InputError, match="both tau and h"):
        load(MODEL + "h = tau/100;")
    assert load(MODEL + "h = tau/100;", delays="tau") == PLANT
    with pytest.warns(st.SymtppfWarning, match="tau is used in a matrix, and h was taken"):
        assert load("tau = 4; A = [0 1; -2 -1/tau]; B = [0; 0.5]; h = 0.3;") == PLANT


def test_a_coefficient_called_b_is_not_the_input(load):
    assert load("b = 2; A = -b; tau = 1;") == st.DelaySystem(-2, 1)


def test_a_matrix_that_is_left_out_is_named(load):
    with pytest.warns(st.SymtppfWarning, match="E, Ad were not used"):
        load(MODEL + "E = mass_matrix(3); Ad = eye(2);")

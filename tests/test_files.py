import json
import os
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy import io, sparse

import symtppf as st
from symtppf._files import write_atomically

A = [[0, 1.5], [-0.1, 0]]
B = [[[0], [1]], [[0.5], [0]]]
PLANT = st.Plant(A, B, [0, "2*pi*tau"])
TOML = 'A = [[0, 1.5], [-0.1, 0]]\nB = [[0, 1], [0.5, 0]]\ndelays = [0, "2*pi*tau"]\n'
JSON = json.dumps({"A": A, "B": B, "delays": [0, "2*pi*tau"]}, indent=1)


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


@pytest.mark.parametrize(("name", "text"), [("p.toml", TOML), ("p.JSON", JSON), ("p", JSON)])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n\r\n", "\r"])
def test_encodings_and_line_ends(write, name, text, encoding, line_end):
    text = text.replace("2*pi*tau", "2πτ").replace("\n", line_end)
    assert st.load(write(name, text.encode(encoding))) == PLANT


@pytest.mark.parametrize(
    "content",
    [
        ("# Modèle à retard – essai\n" + TOML.replace("2*pi", "2·pi")).encode("cp1252"),
        f"```toml\n\x1b[32m{TOML}\x1b[0m```\n",
        TOML.replace("A =", "a =").replace("delays", "DELAYS"),
        f'version = 1\ntitle = "mine"\n[plant]\n{TOML}',
        'A = """[0 1.5\n −0.1 0]"""\nB = ["[0; 1]", "[1/2 0]"]\ndelays = "[0 2pi*τ]"',
        'A = "[0, 1.5; -10^-1, 0]"\nB10 = [0.5, 0]\nB2 = [0, 1]\ndelays = [0, "2pi tau"]',
    ],
)
def test_other_spellings(write, content):
    assert st.load(write("plant.toml", content)) == PLANT


def test_a_greek_code_page_is_read_and_reported(write):
    with pytest.warns(st.SymtppfWarning, match="Greek"):
        assert st.load(write("p.toml", TOML.replace("pi*tau", "π*τ").encode("cp1253"))) == PLANT


def test_decimals_keep_all_their_digits(write):
    system = st.load(write("s.toml", "A = 1e-400\ndelays = 0.12345678901234567890123"))
    assert system == st.DelaySystem("1e-400", "0.12345678901234567890123")


@pytest.mark.parametrize(
    "table",
    [
        "0,1.5\n-0.1,0\n",
        "\ufeffState matrix,\r\n\r\nx1,x2\r\n0, 1.5\r\n,\r\n−0.1, 0\r\n",
        "sep=;\nZustandsmatrix; Stand 2024, Mai\n0;1,5;\n-0,1;0;\n",
        '"0","1,5"\n"-0,1","0"',
        "0\t1,5\n-1,0E-01\t0",
        ",x1,x2\nx1,0,1.5\nx2,-0.1,0",
        "# saved\n0.000000000000000000e+00 1.500000000000000000e+00\n-1.000000000000000056e-01 0",
        ",0,1\n0,0,1.5\n1,-0.1,0",
        "0,3/2\n-1/10,0",
    ],
)
def test_matrices_from_csv(write, table):
    write("A.csv", table)
    write("B1.csv", "input\n0\n1\n")
    write("B2.csv", "0.5,0")
    text = 'A = "A.csv"\nB = ["B1.csv", "B2.csv"]\ndelays = [0, "2*pi*tau"]'
    assert st.load(write("plant.toml", text)) == PLANT


def test_a_row_of_parameters_is_not_a_title(write):
    write("A.csv", "a,b\n0,1")
    with pytest.warns(st.SymtppfWarning, match="read as parameters"):
        system = st.load(write("s.toml", 'A = "A.csv"\ndelays = 1'))
    assert system == st.DelaySystem("[a b; 0 1]", 1)


def test_one_column_with_decimal_commas(write):
    write("A.csv", "0;1\n0;0")
    plant = write("p.toml", 'A = "A.csv"\nB = "B.csv"\ndelays = 1')
    write("B.csv", "0\n1,5")
    assert st.load(plant).B[0].tolist() == [[0], [Fraction(3, 2)]]
    write("B.csv", "0,0\n1,5")
    with pytest.raises(st.InputError, match="two columns or mark decimals"):
        st.load(plant)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("0;1,5\n1.234;0", "row 2, column 1.*thousands"),
        ("0\t1,234\n1\t0", "row 1, column 2.*thousands"),
        ("0,,1\n1,0,0\n0,0,0", "row 1, column 2.*empty"),
        (",5,1\n3,0,0\n0,0,0", "row 1, column 1.*empty"),
        ("0,1\n(2.5),0", "row 2, column 1.*minus sign"),
        ("0,1\nn/a,0", "row 2, column 1.*missing value"),
        ("x2,x1\n0,1\n1,0", "not in order"),
        ("0,1\n1", "row 2 has 1"),
        ("0,1\n#DIV/0!,0\n1,0", "row 2, column 1"),
        ("0,=A1\n1,0", "row 1, column 2"),
        ('0,"1\n1,0', "quotes"),
        ("\n", "empty"),
    ],
)
def test_unclear_csv_names_file_key_and_entry(write, table, words):
    write("M.csv", table)
    with pytest.raises(st.InputError, match=rf"s\.toml: A: M\.csv.*{words}"):
        st.load(write("s.toml", 'A = "M.csv"\ndelays = 1'))


def cell(*items):
    array = np.empty((1, len(items)), dtype=object)
    for index, item in enumerate(items):
        array[0, index] = item
    return array


@pytest.mark.parametrize(
    "variables",
    [
        {"A": A, "B": cell(*map(np.array, B)), "delays": [0, 2], "C": [1, 0], "a": 3},
        {"A": sparse.csc_array(A), "B": np.stack(B, axis=2), "Delays": [[0], [2]]},
        {"A": A, "B": B, "delays": cell(0, "4/2")},
        {"A": "[0 1.5; -0.1 0]", "B1": [0, 1], "B2": [0.5, 0], "delays": [0, 2]},
        {"model": {"A": A, "B": B, "delays": [0, 2]}},
    ],
)
def test_mat_files(tmp_path, variables):
    io.savemat(tmp_path / "plant.mat", variables, do_compression=True)
    assert st.load(tmp_path / "plant.mat") == st.Plant(A, B, [0, 2])


def test_a_cube_is_read_by_pages_unless_scipy_wrote_it(tmp_path, write):
    io.savemat(tmp_path / "s.mat", {"A": np.stack([A, np.eye(2)], axis=2), "delays": [0, 1]})
    with pytest.raises(st.InputError, match="cell array"):
        st.load(tmp_path / "s.mat")
    content = b"MATLAB 5.0 MAT-file, Platform: GLNXA64".ljust(116)
    content += (tmp_path / "s.mat").read_bytes()[116:]
    assert st.load(write("m.mat", content)) == st.DelaySystem([A, np.eye(2)], [0, 1])


def test_a_network_file(write):
    network = st.load(write("n.json", '{"adjacency": "[0 2; 0 0]"}'))
    assert network.laplacian.toarray().tolist() == [[2, -2], [0, 0]]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("p.toml", TOML.replace("delays", "dealys"), "did you mean 'delays'"),
        ("p.toml", TOML + "tau = 1", r"both delays and tau.*\[parameters\]"),
        ("p.toml", TOML + "a = 1", "twice"),
        ("p.toml", TOML + "B1 = 1", "keep one"),
        ("p.toml", TOML + "version = 2", "version 2"),
        ("p.toml", TOML.replace('"', ""), "line 3.*quotes"),
        ("p.toml", TOML.replace("0.5", "nan"), r"B \(matrix 2\), row 1, column 1"),
        ("p.toml", TOML.replace("1.5", '"9^9^9^9"'), "A, row 1, column 2.*limit"),
        ("p.toml", TOML.replace("1.5", "1e99999999999999999999999"), "limit"),
        ("p.toml", TOML.replace("1.5", "9" * 5000), "limit"),
        ("p.toml", TOML.replace("1.5", "2024-01-02"), "date"),
        ("p.toml", "A = [[0, 1], [0, 0]]\ndelays = [0, 1]", "B is missing"),
        ("p.toml", "A = 0\nB = 1", "delays is missing"),
        ("p.toml", "A = " + "[" * 5000, "nested"),
        ("p.toml", "", "empty"),
        ("p.m", "% a stray \0 byte\nA = 0; B = 1; tau = 1;", "zero byte"),
        ("p.toml", bytes(range(256)), "TOML|text"),
        ("p.json", '{"A": 1, "A": 2}', "twice"),
        ("p.json", "[" * 100_000, "nested"),
        ("p.json", "[1]", "object"),
        ("p.json", JSON[:30], "not valid JSON"),
        ("p.csv", "1,2", "one matrix"),
        ("p.mat", "MATLAB 7.3 MAT-file", "-v7"),
        ("p.mat", "nonsense" * 40, "not a readable"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_errors_name_the_file_and_the_cause(write, name, content, words):
    with pytest.raises(st.InputError, match=f"{name}: .*({words})"):
        st.load(write(name, content))


def test_unreadable_paths(tmp_path):
    with pytest.raises(FileNotFoundError, match="no such file"):
        st.load(tmp_path / "absent.toml")
    with pytest.raises(st.FileError):
        st.load(tmp_path)


def test_an_interrupted_write_leaves_the_old_file_alone(write, monkeypatch):
    path = write("result.txt", "old")

    def interrupted(self, data):
        self.write_text("ne")
        raise KeyboardInterrupt

    monkeypatch.setattr(Path, "write_bytes", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_atomically(path, "new")
    assert (path.read_text(), os.listdir(path.parent)) == ("old", ["result.txt"])


def test_a_damaged_mat_file_is_refused(tmp_path, write):
    io.savemat(tmp_path / "p.mat", {"A": [[1.5]], "delays": 1})
    content = (tmp_path / "p.mat").read_bytes()
    tag = np.array([9, 8], np.uint32).tobytes()
    for damaged in (content[:-3], content.replace(tag, np.array([93, 8], np.uint32).tobytes())):
        with pytest.raises(st.InputError, match="damaged or cut short"):
            st.load(write("p.mat", damaged))

"""Workspaces, NumPy files, spreadsheets and printouts, and the names that a model has in them."""

import datetime
import pickle
import struct
import zlib

import numpy as np
import openpyxl
import pytest
from scipy import io, sparse

import symtppf as st

A, B = np.array([[0, 1.5], [-0.1, 0]]), np.array([[0], [1.0]])
PLANT = st.Plant(A, B, 0.5)
TEXT = 'A = "[0 1.5; -0.1 0]"\nB = [0, 1]\n'


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(name, content):
    with open(name, "wb") as file:
        file.write(content.encode() if isinstance(content, str) else content)
    return name


def workbook(name, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(list(row))
    book.save(name)
    return name


@pytest.fixture(params=["mat", "npz", "m", "xlsx", "txt"])
def save(request):
    """Writes variables as each kind of workspace."""
    name = f"workspace.{request.param}"

    def save(**variables):
        rows = {key: np.atleast_2d(value).tolist() for key, value in variables.items()}
        texts = {key: "\n".join("  ".join(map(str, r)) for r in rows[key]) for key in rows}
        if request.param == "mat":
            io.savemat(name, variables)
        elif request.param == "npz":
            np.savez(name, **variables)
        elif request.param == "xlsx":
            workbook(name, **rows)
        elif request.param == "m":
            written(name, "".join(f"{key} = [{text}];\n" for key, text in texts.items()))
        else:
            written(name, "".join(f">> {key}\n{key} =\n\n{t}\n\n" for key, t in texts.items()))
        return name

    return save


@pytest.mark.parametrize("name", ["delays", "tau", "delay", "h", "InputDelay"])
def test_the_usual_names_of_a_delay(save, name):
    path = save(A=A, B=B, C=[1, 0], D=0, x0=[1, 1], steps=100, **{name: 0.5})
    assert st.load(path) == PLANT


@pytest.mark.parametrize("name", ["tau", "delay", "h", '"τ"'])
def test_documents_take_those_names_and_the_outputs(name):
    assert st.load(written("p.toml", f"{TEXT}C = [[1, 0]]\nD = 0\n{name} = 0.5")) == PLANT


@pytest.mark.parametrize(
    "extra",
    [{"E": 4 * np.eye(2)}, {"Ad": A}, {"Bd": B}, {"Bu": B}, {"M": 4}, {"Ts": 0.1}, {"J": A}],
    ids=lambda extra: next(iter(extra)),
)
def test_a_variable_that_may_belong_to_the_model_is_named(save, extra):
    with pytest.warns(st.SymtppfWarning, match=f": {next(iter(extra))} was not used"):
        assert st.load(save(A=A, B=B, delays=0.5, **extra)) == PLANT


def test_a_scalar_descriptor_and_a_field_of_a_struct_are_named():
    io.savemat("s.mat", {"E": 4, "A": -2, "delays": 1})
    io.savemat("t.mat", {"sys": {"inertia": 4, "A": -2, "tau": 1}, "options": {"steps": 3}})
    for path, name in (("s.mat", "E"), ("t.mat", "inertia")):
        with pytest.warns(st.SymtppfWarning, match=f"{name} was not used"):
            assert st.load(path) == st.DelaySystem(-2, 1)


def test_the_key_delays_wins_over_the_other_names():
    io.savemat("p.mat", {"A": A, "B": B, "delays": 0.5, "h": 0.01, "tau": 0.5})
    with pytest.warns(st.SymtppfWarning, match=": h was not used"):
        assert st.load("p.mat") == PLANT
    io.savemat("n.mat", {"adjacency": [[0, 1], [0, 0]], "h": 0.01})
    assert st.load("n.mat").agents == 2


def test_choosing_delays_and_variables(save):
    with pytest.raises(st.InputError, match=r"delays is missing.*--delays"):
        st.load(save(A=A, B=B))
    assert st.load(save(A=A, B=B), delays=0.5) == PLANT
    assert st.load(save(A=A, B=B, tau=7), input_delays=[0.5]) == PLANT
    path = save(F=A, G=B, lag=0.5)
    with pytest.raises(st.InputError, match=r"A is missing.*F, G, lag.*--var A="):
        st.load(path)
    assert st.load(path, variables={"A": "F", "B": "G", "delays": "lag"}) == PLANT
    with pytest.raises(st.InputError, match="no variable 'H'; the file has F, G"):
        st.load(path, variables={"A": "H"})
    system = st.load(save(A=A, Ad=A.T, tau=2), variables={"A": ["A", "Ad"]}, delays=[0, "tau"])
    assert system == st.DelaySystem([A, A.T], [0, 2])
    network = st.load(save(A=[[0, 2], [0, 0]]), variables={"adjacency": "A"})
    assert network.laplacian.toarray().tolist() == [[2, -2], [0, 0]]


def test_each_input_has_its_own_delay(save):
    with pytest.raises(st.InputError, match="input_delays"):
        st.load(save(A=A, B=[[0, 1], [2, 3]], tau=[0.1, 0.5]))
    plant = st.load(save(A=A, B=[[0, 1], [2, 3]], input_delays=[0.1, 0.5]))
    assert plant == st.Plant(A, [[[0, 0], [2, 0]], [[0, 1], [0, 3]]], [0.1, 0.5])


def element(kind, body):
    return struct.pack("<II", kind, len(body)) + body + bytes(-len(body) % 8)


def matlab_object(name, label, compressed):
    """A variable of class 17, as MATLAB saves a string: flags, three names, and a reference."""
    reference = element(6, struct.pack("<II", 13, 0)) + element(5, struct.pack("<ii", 6, 1))
    reference += element(1, b"") + element(6, struct.pack("<6I", 0xDD000000, 2, 1, 1, 1, 1))
    names = b"".join(element(1, text) for text in (name, b"MCOS", label))
    whole = element(14, element(6, struct.pack("<II", 17, 0)) + names + element(14, reference))
    packed = zlib.compress(whole)
    return struct.pack("<II", 15, len(packed)) + packed if compressed else whole


@pytest.mark.parametrize("compressed", [False, True])
def test_objects_in_a_workspace_are_not_in_the_way(compressed):
    io.savemat("p.mat", {"A": A, "B": B}, do_compression=compressed)
    with open("p.mat", "rb") as file:
        header, body = file.read(128), file.read()
    note, model = (matlab_object(*o, compressed) for o in ((b"note", b"string"), (b"G", b"ss")))
    assert st.load(written("q.mat", header + note + body + model), delays=0.5) == PLANT
    with pytest.raises(st.InputError, match="tau is a MATLAB string object"):
        st.load(written("r.mat", header + body + matlab_object(b"tau", b"string", compressed)))


def test_numpy_files():
    np.save("A.npy", np.asfortranarray(A))
    np.savez_compressed("more.npz", B=[0, 1], other=np.eye(3))
    assert st.load(written("p.toml", 'A = "A.npy"\nB = "more.npz"\ntau = 0.5')) == PLANT
    assert st.load("A.npy", delays=1) == st.DelaySystem(A, 1)
    np.savez("f.npz", A=A, B=np.stack([B, 2 * B]), delays=["0", "pi/2"])
    assert st.load("f.npz") == st.Plant(A, [B, 2 * B], [0, "pi/2"])
    sparse.save_npz("w.npz", sparse.csr_array([[0, 2], [0, 0]]))
    assert st.load(written("n.toml", 'adjacency = "w.npz"')).laplacian[0, 0] == 2


def test_a_cube_in_a_numpy_file_is_read_as_in_python():
    cube = np.stack([A, np.eye(2)], axis=2)
    np.savez("s.npz", A=cube, delays=[0, 1])
    with pytest.warns(st.SymtppfWarning, match="delay_axis"):
        assert st.load("s.npz") == st.DelaySystem(list(cube), [0, 1])
    io.savemat("s.mat", {"A": cube, "delays": [0, 1], "delay_axis": "last"})
    expected = st.DelaySystem([A, np.eye(2)], [0, 1])
    assert st.load("s.npz", delay_axis="last") == st.load("s.mat") == expected


def test_pickles_are_never_opened(monkeypatch):
    np.savez("p.npz", A=A, B=B, tau=0.5, notes={"by": "me"})
    np.savez("q.npz", A=A.astype(object), B=B, tau=0.5)
    written("r.npy", pickle.dumps(A))
    for name in ("load", "loads"):
        monkeypatch.setattr(pickle, name, lambda *_, **__: pytest.fail("a pickle was opened"))
    assert st.load("p.npz") == PLANT
    with pytest.raises(st.InputError, match="A holds Python objects"):
        st.load("q.npz")
    with pytest.raises(st.InputError, match="not a readable NumPy file"):
        st.load("r.npy", delays=1)


@pytest.mark.parametrize("name", ["p.npz", "p.xlsx"])
def test_a_damaged_archive_is_refused(name):
    np.savez("p.npz", A=A, B=B, tau=0.5)
    workbook("p.xlsx", A=A.tolist())
    with open(name, "rb") as file:
        content = file.read()
    with pytest.raises(st.InputError, match="not a readable"):
        st.load(written(name, content[:-40]))


def test_spreadsheets():
    rows = [["State matrix"], [], [None, "x1", "x2"], ["x1", 0, "3/2"], ["x2", -0.1, 0]]
    plant = written("p.toml", 'A = "A.xlsx"\nB = [0, 1]\ntau = 0.5')
    workbook("A.xlsx", Tabelle1=rows)
    assert st.load(plant) == PLANT
    for cell, words in [(datetime.date(2024, 1, 2), "a date"), ("=1/2", "no saved value")]:
        workbook("A.xlsx", Sheet1=[[0, 1], [0, cell]])
        with pytest.raises(st.InputError, match=f"cell B2.*{words}"):
            st.load(plant)
    with pytest.raises(st.InputError, match="as CSV"):
        st.load(written("old.xls", b"\xd0\xcf\x11\xe0"))


@pytest.mark.parametrize(
    "text",
    [
        "[0 1.5; -0.1 0]",
        "A = [0, 1.5; -0.1, 0];  % from the lab\n",
        str(A),
        f"# state matrix\n{A!r}\n",
        ">> A\r\n\r\nA =\r\n\r\n         0    1.5000\r\n   -0.1000         0\r\n\r\n>> ",
        "A =\n\n   1.0e-01 *\n\n         0   15.0000\n   -1.0000         0\n",
    ],
)
def test_a_text_file_with_a_printed_matrix(text):
    written("A.txt", text)
    assert st.load(written("p.toml", 'A = "A.txt"\nB = [0, 1]\ndelays = 0.5')) == PLANT
    assert st.load("A.txt", delays=1) == st.DelaySystem(A, 1)


@pytest.mark.parametrize("heading", ["B", "ans"])
def test_printed_pages(heading):
    pages = "".join(f"{heading}(:,:,{k}) =\n\n   0\n   {k}\n\n" for k in (1, 2))
    text = f"A =\n\n 0 1.5000\n -0.1000 0\n\nB =\n\n{pages}tau =\n\n   0   0.5000\n"
    assert st.load(written("p.txt", text)) == st.Plant(A, [B, 2 * B], [0, 0.5])


def test_a_table_of_parameters():
    model = 'A = "[0 k/m; -c 0]"\nB = [0, 1]\ndelays = "τ"\n[parameters]\n'
    values = 'k = "m + 1"\nm = 2\nc = 0.1\n'
    assert st.load(written("p.toml", f"{model}{values}tau = 0.5")) == PLANT
    assert st.load("p.toml").state_matrix.from_floats
    with pytest.warns(st.SymtppfWarning, match="nothing .* uses the parameter tua"):
        plant = st.load(written("p.toml", f"{model}{values}tua = 0.5"))
    assert plant.parameters == (st.symbol("tau"),)
    with pytest.raises(st.InputError, match="defined by each other"):
        st.load(written("p.toml", f'{model}k = "m"\nm = "2k"'))
    network = written("n.json", '{"adjacency": "[0 w; 0 0]", "parameters": {"w": 3}}')
    assert st.load(network).laplacian[0, 0] == 3

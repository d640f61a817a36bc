"""What results share when they show themselves in Jupyter."""

from collections.abc import Iterable
from html import escape


def html_table(header: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    """A table for Jupyter, in which every cell stays text.

    >>> html_table(["a"], [["<b>"]])
    '<table><thead><tr><th>a</th></tr></thead><tbody><tr><td>&lt;b&gt;</td></tr></tbody></table>'
    """

    def line(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"


def field_table(record: object) -> str:
    """The fields of a result that have a value, for Jupyter."""
    rows = (row for row in vars(record).items() if row[1] is not None and _is_shown(row[0]))
    return html_table(("field", "value"), ((name, _with_remark(value)) for name, value in rows))


def _is_shown(name: str) -> bool:
    return not name.startswith("_") and name != "certificate"


def _with_remark(value: object) -> str:
    """``value`` as text. One that is only estimated says so."""
    remark = getattr(value, "remark", None)
    return f"{value} ({remark})" if remark else str(value)

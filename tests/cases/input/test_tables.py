from typing import Annotated

import pytest
from pydantic import TypeAdapter

from timberfem.cases.input.keys import Keys, Length
from timberfem.cases.input.tables import read_sheet, rows_from_csv
from timberfem.geometry.errors import InputError

EXPECTED = [{"height": "1.5 m", "period": "1200.0"}, {"height": "2.25 m", "period": "8.0"}]


def sheet(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "table.csv"
    path.write_bytes(text.encode(encoding))
    return read_sheet(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "height [m],period\n1.5,1200\n2.25,8\n",
        "height (m);period\r\n1,5;1 200\r\n2,25;8\r\n",
        'height [m],period\r"1,5","1200"\r"2,25",8',
        'height [m],period\n1.5,"1,200"\n2.25,8\n',
        "height\tperiod\n1.5 m\t1200\n2.25m\t8\n",
        "height,period\n[m],-\n1.5,1200\n2.25,8\n",
        "height [m],period\n-,-\n1.5,1200\n2.25,8\n",
        "sep=;\nheight [m];period\n1.5;1200\n2.25;8\n",
        "Études, 2024\n\nheight [m],period,\n\n1.5,1200,\n,,\n2.25,8,\n\n",
        "Wave table, north berth\nheight [m],period\n1.5,1200\n2.25,8\n",
        "Wave table;;\n;height [m] ; period\n; 1,5 ;1200\n;2,25;8\n",
    ],
)
def test_as_spreadsheets_save_it(tmp_path, text, encoding):
    assert list(sheet(tmp_path, text, encoding).rows.values()) == EXPECTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a;b\n1,200;3\n", "line 2.*ambiguous"),
        ("a;b\n1.200;3,5\n", "line 2.*ambiguous"),
        ("a;b\n1.200;3\n", "line 2.*ambiguous"),
        ("a\tb\tc\n1.200\t3,5\t2.5\n", "line 2.*ambiguous"),
        ("a,b\n1,5,3\n", "no heading"),
        ("a [t],b\nkg,m\n1,2\n", "keep one unit"),
        ("a,A\n1,2\n", "two columns"),
        ("1,2\n3,4\n", "headings"),
        ("", "headings"),
    ],
)
def test_refusals(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        sheet(tmp_path, text)


def test_text_columns_stay_as_typed(tmp_path):
    (tmp_path / "t.csv").write_text("title,a\n# a remark\n20mm trial,1\n#1 voyage,2\n1.2.3,3\n")
    rows = read_sheet(tmp_path / "t.csv", lambda heading: heading == "title").rows.values()
    assert [row["title"] for row in rows] == ["20mm trial", "#1 voyage", "1.2.3"]


def test_rows_of_a_case_pass_over_remarks(tmp_path):
    class Row(Keys):
        height: Length

    (tmp_path / "t.csv").write_text("Height [ft],Remarks\n10,1.2.3 is odd\n,only a remark\n")
    rows = TypeAdapter(Annotated[tuple[Row, ...], rows_from_csv(Row)])
    (row,) = rows.validate_python("t.csv", context={"folder": tmp_path})
    assert row.height == pytest.approx(3.048)

"""CSV tables as spreadsheets save them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest
from operator import itemgetter
from pathlib import Path
from typing import Any

from pydantic import BeforeValidator, ValidationError, ValidationInfo

from timberfem.cases.input.keys import Keys
from timberfem.cases.input.numbers import split_number, tidy
from timberfem.cases.input.problems import problems_of
from timberfem.cases.input.text import read_source
from timberfem.cases.input.units import is_unit
from timberfem.geometry.errors import InputError, Problem

_HEADING = re.compile(r"(.*?) ?(?:[\[(](.*)[\])])?")
_STARTS_WITH_NUMBER = re.compile(r"[+-]?[.,]?\d")


@dataclass(frozen=True)
class Sheet:
    """A table's rows by line number. Each maps headings to texts, and lacks its empty cells.

    A number has had its separators resolved, and has gained its heading's unit, as in "Hs [m]".
    """

    headings: tuple[str, ...]
    rows: dict[int, dict[str, str]]


def read_sheet(path: Path, is_text: Callable[[str], bool] = lambda heading: False) -> Sheet:
    """The table in a file. Cells under a heading that `is_text` stay as they were typed."""
    return _read(path, is_text, None)[0]


def _read(path: Path, is_text: Callable[[str], bool], cells: str | None) -> list[Sheet]:
    """One sheet; or for a grid whose `cells` have a name, one for each of its columns."""
    text = read_source(path).text
    try:
        delimiter, records = _records(text)
        tables = (cells and _grid_columns(records, cells)) or [records]
        return [_sheet(delimiter, table, is_text) for table in tables]
    except csv.Error as error:
        raise InputError.of([Problem("", f"is not a CSV table: {error}")], str(path)) from None
    except InputError as error:
        raise InputError.of(list(error.problems), str(path)) from None


def _records(text: str) -> tuple[str, dict[int, list[str]]]:
    """The delimiter, and the filled rows. It is the one that splits most rows alike."""
    declared = re.match(r"(?i)\"?sep=(.)\"?\n", text)

    def split(delimiter: str) -> dict[int, list[str]]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        rows = dict((reader.line_num, [tidy(cell) for cell in row]) for row in reader)  # noqa: C402
        return {line: row for line, row in rows.items() if any(row) and not _is_remark(row)}

    def agreement(rows: dict[int, list[str]]) -> int:
        """How many rows are as wide as a row of headings."""
        widths = Counter(len(row) for row in rows.values())
        heads = (row for row in rows.values() if _is_words(row) or _corner(row))
        return max((widths[len(row)] for row in heads if len(row) > 1), default=0)

    options = {d: split(d) for d in (declared[1] if declared else ";\t|,")}
    delimiter = max(options, key=lambda d: agreement(options[d]))
    return delimiter, options[delimiter]


def _corner(row: list[str]) -> list[str]:
    """What a grid's rows and columns hold, from a first cell such as "Hs [m] / Tp [s]"."""
    names = [name.strip() for name in re.split(r"[/\\](?![^\[(]*[\])])", row[0])]
    is_grid = len(names) == 2 and _is_words(names) and not _is_words(row[1:2])
    return names if is_grid else []


def _grid_columns(records: dict[int, list[str]], cells: str) -> list[dict[int, list[str]]]:
    """Each filled column of a grid, as a table with a row for each filled cell."""
    top = next((line for line, row in records.items() if _corner(row)), None)
    if top is None:
        return []
    body = {line: row for line, row in records.items() if line > top}
    tables = []
    for column, (head, *values) in enumerate(
        zip_longest(records[top], *body.values(), fillvalue="")
    ):
        rows = {
            line: [row[0], head, value]
            for (line, row), value in zip(body.items(), values, strict=True)
            if value.strip("-")
        }
        if column and rows:
            tables.append({top: [*_corner(records[top]), cells], **rows})
    return tables


def _is_remark(row: list[str]) -> bool:
    """Whether a row is a comment. One that only starts with a name like "#1" is not."""
    return row[0].startswith(("sep=", "```")) or (row[0].startswith("#") and _is_words(row[1:]))


def _is_words(row: list[str]) -> bool:
    return not any(_STARTS_WITH_NUMBER.match(cell) for cell in row)


def _is_values(row: list[str]) -> bool:
    """Whether a row is data, which a title is not even if it holds a date or a number."""
    return sum(bool(_STARTS_WITH_NUMBER.match(cell)) for cell in row) > max(len(row) / 2, 1)


def _heading_line(records: dict[int, list[str]]) -> int:
    """The widest row of words; if a title is as wide, the last one before the numbers."""
    wordy = {line: sum(map(bool, row)) for line, row in records.items() if _is_words(row)}
    if wordy:
        widest = max(wordy, key=lambda line: wordy[line])
        numbers_start = min((line for line in records.keys() - wordy if line > widest), default=0)
        alike = [n for n in wordy if n < numbers_start and wordy[n] == wordy[widest]]
        top = max((n for n in alike if not _is_units(records[n])), default=widest)
        if top < max(records) and not any(_is_values(records[n]) for n in records if n < top):
            return top
    raise InputError("needs a row of headings with rows of values below it")


def _is_units(row: list[str]) -> bool:
    return all(is_unit(cell.strip("[]()- ")) for cell in row)


def _sheet(delimiter: str, records: dict[int, list[str]], is_text: Callable[[str], bool]) -> Sheet:
    top = _heading_line(records)
    parsed = [match for cell in records[top] if (match := _HEADING.fullmatch(cell))]
    names = {column: match[1] for column, match in enumerate(parsed) if match[1]}
    units = {column: (match[2] or "").strip("- ") for column, match in enumerate(parsed)}
    for name, count in Counter(name.casefold() for name in names.values()).items():
        if count > 1:
            raise InputError.of([Problem(name, "heads two columns; keep one", top)])
    body = {line: row for line, row in records.items() if line > top and row != records[top]}
    if len(body) > 1 and _is_units(body[min(body)]):
        below = (cell.strip("[]()- ") for cell in body.pop(min(body)))
        for column, unit in filter(itemgetter(1), enumerate(below)):
            if units.get(column) not in (unit, "", None):
                fault = f"is headed {units[column]} and also {unit}; keep one unit"
                raise InputError.of([Problem(names.get(column, ""), fault, top)])
            units[column] = unit
    texts = {column for column, name in names.items() if is_text(name)}
    numeric = [cell for row in body.values() for c, cell in enumerate(row) if c not in texts]
    # Where semicolons part the cells, a point cannot be taken for a decimal one unseen.
    marks = _decimal_marks(numeric) or (",." if delimiter == ";" else "")
    rows: dict[int, dict[str, str]] = {line: {} for line in body}
    problems = []
    for line, row in body.items():
        for column, cell in filter(itemgetter(1), enumerate(row)):
            try:
                if column not in names:
                    quoted = "; put a decimal comma in quotes" if delimiter == "," else ""
                    raise InputError(f'"{cell}" stands under no heading{quoted}')
                value = cell if column in texts else _cell(cell, units[column], marks)
                rows[line][names[column]] = value
            except InputError as error:
                problems.append(Problem(names.get(column, ""), str(error), line))
    if problems:
        raise InputError.of(problems[:50])
    return Sheet(tuple(names.values()), rows)


def _decimal_marks(cells: list[str]) -> str:
    """The decimal marks that the table's unambiguous numbers use."""

    def shows(mark: str) -> bool:
        pattern = re.compile(rf"[+-]?(0[{mark}]\d+|[\d ]*[{mark}](\d\d?|\d{{4,}}))(?![\d.,])")
        return any(pattern.match(cell) for cell in cells)

    return "".join(filter(shows, ",."))


def _cell(cell: str, unit: str, marks: str) -> str:
    if not _STARTS_WITH_NUMBER.match(cell):
        return cell
    number, rest = split_number(cell, marks)
    return f"{number!r} {rest or unit}".strip()


def is_for_remarks(heading: str) -> bool:
    return heading.casefold().removesuffix("s") in ("remark", "note", "comment")


def rows_from_csv(row_keys: type[Keys], cells: str | None = None) -> BeforeValidator:
    """Lets a list of rows be given as the name of a CSV file, beside the case file.

    Use it as `Annotated[tuple[Row, ...], rows_from_csv(Row)]`. The case then holds
    the rows themselves, so its saved input is complete. With `cells`, the file may also be a
    grid of that key against two others.
    """

    def read(given: Any, info: ValidationInfo) -> Any:
        if not isinstance(given, str):
            return given
        path = Path((info.context or {}).get("folder", "."), given.strip().replace("\\", "/"))
        checked, problems = [], dict[tuple[str, str], Problem]()
        try:
            sheets = _read(path, is_for_remarks, cells)
            for line, row in (entry for sheet in sheets for entry in sheet.rows.items()):
                values = {name: cell for name, cell in row.items() if not is_for_remarks(name)}
                try:
                    checked += [row_keys.model_validate(values)] if values else []
                except ValidationError as error:
                    for p in problems_of(error):
                        problems.setdefault((p.key, p.message), Problem(p.key, p.message, line))
            if problems:
                raise InputError.of(list(problems.values())[:50], str(path))
        except InputError as error:
            raise InputError.of([Problem("", line) for line in str(error).splitlines()]) from None
        return checked

    return BeforeValidator(read)

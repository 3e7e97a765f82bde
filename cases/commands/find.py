"""`timberfem find`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from timberfem.cases.commands.arguments import add_case, assignment, loaded_case
from timberfem.cases.studies.finding import find
from timberfem.geometry.errors import InputError


def configure(parser: ArgumentParser) -> None:
    add_case(parser)
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="KEY=A:B",
        help='the key and the range to search, as in "water.speed=1 kn:6 kn"',
    )
    parser.add_argument(
        "--until",
        default="utilisation",
        metavar="RESULT=LIMIT",
        help='a result and its limit, as in "fem.sag_m=20 m" (default: utilisation=1)',
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="DIR", help="save the numbers of the run at the answer"
    )


def main(arguments: Namespace) -> int:
    if len(arguments.vary) > 1:
        raise InputError("find varies one key; fix the others with --set, or use timberfem sweep")
    key, text = assignment(arguments.vary[0], "--vary")
    ends = [end.strip() for end in text.split(":")]
    if len(ends) != 2:
        raise InputError(f'{text} is not a range; write A:B, as in "1 m:2 m"', key)
    name, _, limit = (part.strip() for part in arguments.until.partition("="))
    found = find(loaded_case(arguments), key, *ends, result=name, limit=limit or None)
    print(f"{found.result}\n\n{found}")
    if arguments.output:
        found.result.write(arguments.output, report=False)
    return 0

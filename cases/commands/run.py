"""`timberfem run`."""

import sys
from argparse import ArgumentParser, Namespace

from timberfem.cases.commands.arguments import add_case, add_output, loaded_case, output_folder
from timberfem.cases.result import run


def configure(parser: ArgumentParser) -> None:
    add_case(parser)
    add_output(parser, "results")
    parser.add_argument("--no-report", action="store_true", help="write no pictures or report")
    parser.add_argument("--strict", action="store_true", help="exit with 1 if a check fails")


def main(arguments: Namespace) -> int:
    result, folder = run(loaded_case(arguments)), output_folder(arguments)
    notes = result.write(folder, report=not arguments.no_report)
    print(f"{result}\n\nResults are in {folder}")
    for note in notes:
        print(f"note: {note}", file=sys.stderr)
    return int(arguments.strict and result.summary["verdict"]["holds"] is False)

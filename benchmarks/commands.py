"""Time and memory of `timberfem run` as a whole process, from start-up to the last file."""

import tempfile
from pathlib import Path

from benchmarks import problems, programs
from benchmarks.timing import median_seconds, whole_process
from timberfem.cases.kinds import KINDS, examples


def case_file(problem: problems.Problem) -> str:
    lines = [
        'kind = "frame"',
        "analysis.gravity = false",
        f"sections.s = {{ shape = 'general', area = {problems.AREA}, iy = {problems.INERTIA},"
        f" iz = {problems.INERTIA}, torsion = {problems.TORSION} }}",
        "[nodes]",
        *(f"N{node} = {list(place)}" for node, place in enumerate(problem.points)),
        "[supports]",
        *(f'N{node} = "fixed"' for node in problem.held),
        *(
            f'[[members]]\nnodes = ["N{a}", "N{b}"]\nsection = "s"\nmaterial = "S355"'
            for a, b in problem.pairs
        ),
        *(
            f'[[loads]]\nnode = "N{node}"\nforce = {list(force)}'
            for node, force in problem.loads.items()
        ),
    ]
    return "\n".join(lines)


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        out, path = Path(scratch, "out"), Path(scratch, "long.toml")
        for kind in KINDS:
            seconds, megabytes = whole_process("run", examples()[kind], "-o", out, "--no-report")
            target = "under 2 s and 300 MB" if kind == "deck-stow" else ""
            row(f"`{kind}`, no report", f"{seconds:.2f} s, {megabytes:.0f} MB", target)

        long = problems.frame("linear", (7143, 4), 1, (1e3, 2e3, -2e4))
        title = f"Linear frame of {len(long.pairs):,} beams"
        path.write_text(case_file(long), encoding="utf-8")
        seconds, megabytes = whole_process("run", path, "-o", out, "--no-report")
        measured = f"{seconds:.1f} s, {megabytes:.0f} MB"
        row(f"{title}, case file to results", measured, "under 20 s and 2 GB")
        # Only now, as a child's peak memory starts from that of the process which forks it.
        seconds = median_seconds(lambda: programs.timberfem(long))
        row(f"{title}, built and solved in Python", f"{seconds:.1f} s", "")

        for name, path in examples().items():
            seconds, _ = whole_process("run", path, "-o", out, repeats=1)
            measured = (
                f"{seconds:.1f} s, report {(out / 'report.html').stat().st_size / 1e6:.1f} MB"
            )
            row(f"`{name}`, with report", measured, "under 15 s and 10 MB")


if __name__ == "__main__":
    main()

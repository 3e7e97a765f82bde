"""A sweep under fire: its own process, its workers and a cluster's workers are killed."""

import csv
import json
import os
import random
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import dask
import psutil
import pytest
from distributed import Client
from pytest import approx

from tests.stows import LOGS, main_moment
from timberfem.cases import InputError, load
from timberfem.cases.studies import journal, workers
from timberfem.cases.studies.plan import planned
from timberfem.cases.studies.sweeping import sweep

COUNT = 60
# Three keys vary, so that no time goes into a plot.
VARY = {"motion.transverse": "4:6.8:15", "uprights.per_side": "6:7", "stow.seed": "0:1"}
MOMENTS = [main_moment(4 + 0.2 * step, n) for step in range(15) for n in (6, 6, 7, 7)]


def wait_until(condition):
    deadline = time.monotonic() + 200
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@contextmanager
def running(*words):
    with subprocess.Popen(
        [sys.executable, *map(str, words)], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def sweeping(case_file, folder, *more):
    ranges = [word for key, text in VARY.items() for word in ("--vary", f"{key}={text}")]
    main = "import sys; from timberfem.cases.cli import main; sys.exit(main())"
    return running("-c", main, "sweep", case_file, "-o", folder, *ranges, *more)


def saved(folder):
    case = load(LOGS)
    with journal.opened(folder, case, planned(case, VARY, None), fresh=False) as rows:
        return rows.finished()


def saves_rows(folder):
    """Waits until the journal's log has grown by a few rows."""
    log = folder / "sweep.sqlite-wal"
    wait_until(lambda: log.exists() and log.stat().st_size > 70_000)


def assert_complete(folder):
    with (folder / "sweep.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [int(row["variant"]) for row in rows] == list(range(1, COUNT + 1))
    assert [float(row["fem.moment_low_Nm"]) for row in rows] == approx(MOMENTS)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_killed_sweep_resumes_and_leaves_no_worker_behind(case_file, tmp_path):
    done = set()
    for blow, status in ((signal.SIGKILL, -9), (signal.SIGINT, 130)):
        with sweeping(case_file, tmp_path, "--workers", 1) as process:
            saves_rows(tmp_path)
            (worker,) = psutil.Process(process.pid).children()
            process.send_signal(blow)
            assert b"Traceback" not in process.communicate()[1]
            assert process.returncode == status
        wait_until(lambda worker=worker: has_ended(worker))
        assert done < (done := saved(tmp_path))
        assert not (tmp_path / "sweep.csv").exists()
    with sweeping(case_file, tmp_path, "--workers", 1) as process:
        saves_rows(tmp_path)
        with pytest.raises(InputError, match="another sweep is running"):
            saved(tmp_path)
        psutil.Process(process.pid).children()[0].kill()
        assert f"{len(done)} of {COUNT} variants are done" in process.communicate()[1].decode()
        assert process.returncode == 0
    assert_complete(tmp_path)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_the_journal_survives_a_kill_at_any_moment(tmp_path):
    """A child writes as fast as it can and reports each row; none that it reported is lost."""
    case, draw = load(LOGS), random.Random(1)
    plan = planned(case, VARY, None)
    for blow in range(40):
        folder = tmp_path / str(blow // 4)  # some blows fall while the journal is being made
        reports, reporter = os.pipe()
        if not (child := os.fork()):
            try:
                os.write(reporter, b"0 ")
                with journal.opened(folder, case, plan, fresh=False) as rows:
                    for number in range(len(rows.finished()) + 1, 5000):
                        rows.add(number, {"status": "holds", "text": str(number) * 300})
                        os.write(reporter, b"%d " % number)
            finally:
                os._exit(0)
        os.close(reporter)
        os.read(reports, 2)
        time.sleep(draw.uniform(0, 0.004 * 2 ** (blow % 4)))
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        with os.fdopen(reports, "rb") as pipe:
            reported = max(map(int, pipe.read().split()), default=0)
        with journal.opened(folder, case, plan, fresh=False) as rows:
            texts = [row["text"] for row in rows]
        assert len(texts) >= reported
        assert texts == [str(number) * 300 for number in range(1, len(texts) + 1)]


class Fatal:
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (7,)


def test_a_variant_that_crashes_its_worker_is_a_row():
    tasks = iter([(1, {"stow.mass": Fatal()}), (2, {})])
    rows = dict(workers.solve_locally(load(LOGS), tasks, 1))
    assert (rows[1]["status"], rows[2]["status"]) == ("error", "holds")
    assert "status 7" in rows[1]["reason"]


def test_a_cluster_loses_a_worker(case_file, tmp_path):
    loopback = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    shared = *loopback, "--scheduler-file", tmp_path / "scheduler.json"
    alone = "--nthreads", 1, "--no-nanny", "--local-directory", tmp_path
    with ExitStack() as stack:
        stack.enter_context(running("-m", "distributed.cli.dask_scheduler", *shared, "--port", 0))
        doomed, _ = (
            stack.enter_context(running("-m", "distributed.cli.dask_worker", *shared, *alone))
            for _ in range(2)
        )
        client = stack.enter_context(Client(scheduler_file=str(shared[-1]), timeout=200))
        client.wait_for_workers(2, timeout=200)
        victim = next(name for name, pid in client.run(os.getpid).items() if pid == doomed.pid)
        address = json.loads(shared[-1].read_text())["address"]
        with sweeping(case_file, tmp_path, "--scheduler", address) as process:
            saves_rows(tmp_path)
            assert client.processing()[victim]
            doomed.kill()
            errors = process.communicate()[1].decode()
            assert process.returncode == 0, errors
        assert len(client.nthreads()) == 1
    assert_complete(tmp_path)


def test_no_scheduler_answers():
    with socket.socket() as silent, dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            sweep(load(LOGS), VARY, scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")


def test_without_dask(cli, case_file, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = cli(
        "sweep", case_file, "--vary", "stow.seed=0:1", "--scheduler", "unused", "-o", tmp_path
    )
    assert done.status == 4
    assert "pip install distributed" in done.err

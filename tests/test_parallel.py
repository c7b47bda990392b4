"""Functions sent to workers are defined inside the tests, so that they travel by value."""

import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

from pipespan import parallel
from pipespan.errors import InputError, SolutionError
from pipespan.parallel import SERIAL, Workers
from pipespan.probability import RandomInputs, importance_sampling, monte_carlo, random_variable
from pipespan.results.response import Mode
from pipespan.transport import parcel

INPUTS = RandomInputs({"load": random_variable("lognormal", mean=1.0, standard_deviation=0.3)})


def local_cluster(workers, **options):
    distributed = pytest.importorskip("distributed")
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        protocol="tcp",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0", "allowed_failures": 1},
        silence_logs=50,
        **options,
    )


@pytest.mark.parametrize("jobs", [1, 2])
def test_order_and_progress_with_a_callback_that_cannot_be_pickled(jobs):
    seen, lock = [], threading.Lock()
    workers = Workers(jobs, progress=lambda *step: seen.append((*step, lock.locked())))
    assert workers.map(lambda item: workers.map(abs, [-item, 0], "inner")[0], range(5), "outer") == list(range(5))
    assert [step[1:3] for step in seen if step[0] == "outer"] == [(done, 5) for done in range(6)]
    assert pickle.loads(pickle.dumps(workers)) == SERIAL
    assert workers.map(abs, [], "nothing") == []


@pytest.mark.parametrize("method", [monte_carlo, importance_sampling])
def test_results_are_identical_for_any_number_of_processes(method):
    results = [
        method(lambda x: 2 - x["load"], INPUTS, samples=5000, chunk=700, workers=Workers(jobs)) for jobs in (1, 2)
    ]
    assert results[0] == results[1]


def test_each_process_has_one_blas_thread(monkeypatch):
    def threads(_):
        import numpy  # noqa: F401
        from threadpoolctl import threadpool_info

        return os.getpid(), {pool["num_threads"] for pool in threadpool_info()}

    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    for process, counts in Workers(2).map(threads, range(2), "threads"):
        assert process != os.getpid()
        assert counts <= {1}


@pytest.fixture
def two_cores(monkeypatch):
    monkeypatch.setattr(parallel, "_spare_cores", lambda: 2)
    monkeypatch.setattr(parallel, "WORTH_SHARING", 0.02)


def test_unasked_only_long_work_moves_to_other_processes(two_cores):
    def spin(seconds):
        end = time.thread_time() + seconds
        while time.thread_time() < end:
            pass
        return os.getpid()

    assert Workers(None).map(spin, [0.0] * 3, "short") == [os.getpid()] * 3
    assert Workers(1).map(spin, [0.01] * 6, "long") == [os.getpid()] * 6
    first, *others = Workers(None).map(spin, [0.01] * 6, "long")
    assert first == os.getpid()
    assert os.getpid() not in others


def test_unasked_work_that_cannot_be_sent_is_done_here(two_cores):
    workers, lock = Workers(None), threading.Lock()
    assert workers.will_share(1.0)
    assert workers.map(lambda item: item + lock.locked(), range(4), "kept") == [0, 1, 2, 3]
    assert not workers.will_share(1.0)


def test_unasked_there_are_no_more_processes_than_allowed_and_none_from_a_worker(monkeypatch):
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    assert not Workers(None).will_share(1e3)

    def shares(_):
        os.environ.pop("LOKY_MAX_CPU_COUNT", None)
        return Workers(None).will_share(1e3)

    assert Workers(2).map(shares, range(2), "nested") == [False, False]


@pytest.mark.parametrize(("jobs", "expected"), [(1, "0 a 1 b 2 c"), (2, "0 1 a 2 b c")])
def test_the_next_step_is_made_while_workers_are_busy(jobs, expected):
    workers, seen = Workers(jobs), []
    for step in workers.ahead(seen.append(str(number)) or number for number in range(3)):
        seen.append(workers.map(chr, [97 + step] * 2, "letters")[0])
    assert " ".join(seen) == expected


def test_a_parcel_arrives_as_its_content_and_keeps_to_its_limit():
    stations = np.linspace(0, 1, 9)
    modes = [Mode(1.5, 2.0, 0.3, stations, stations[::2].astype(np.float32), -stations[:5], first) for first in (0, 4)]
    one, two = pickle.loads(pickle.dumps(parcel(modes)))
    assert one.stations is two.stations
    assert (two.frequency, two.kp[0], two.shape.tolist()) == (1.5, 0.5, [0, 0.25, 0.5, 0.75, 1])
    assert (two.shape.dtype, two.shape.flags.writeable) == (np.float32, True)
    assert parcel(modes, most_parts=3) is None
    assert parcel(lambda: None) is None


def test_errors_come_back_from_a_process():
    def refuse(_):
        raise InputError("no such span")

    with pytest.raises(InputError, match="no such span"):
        Workers(2).map(refuse, range(4), "refuse")
    with pytest.raises(SolutionError, match="worker process died"):
        Workers(2).map(os._exit, [1, 1], "die")


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
def test_ctrl_c_leaves_no_process_and_no_traceback():
    script = (
        "import os, time\n"
        "from pipespan.parallel import Workers\n"
        "try:\n"
        "    Workers(2).map(lambda _: (os.write(1, b'%d\\n' % os.getpid()), time.sleep(60)), range(8), 'sleep')\n"
        "except KeyboardInterrupt:\n"
        "    raise SystemExit(130)\n"
    )
    # A runner started in the background hands down an ignored Ctrl-C.
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n" + script
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], start_new_session=True, **pipes) as run:
        workers = [int(run.stdout.readline()) for _ in range(2)]
        os.killpg(run.pid, signal.SIGINT)
        _, errors = run.communicate(timeout=30)
    assert (run.returncode, errors) == (130, b"")
    for worker in workers:
        with pytest.raises(ProcessLookupError):
            os.kill(worker, 0)


def test_a_cluster_gives_the_same_result_when_a_worker_is_killed_midway(tmp_path):
    here, killed = os.getpid(), tmp_path / "killed"

    def limit_state(x):
        assert os.getpid() != here
        if (tmp_path / "midway").exists():
            try:
                killed.touch(exist_ok=False)
            except FileExistsError:
                pass
            else:
                os._exit(1)
        time.sleep(0.01)
        return 2 - x["load"]

    def progress(name, done, total):
        if done == 5:
            (tmp_path / "midway").touch()

    with local_cluster(2, local_directory=str(tmp_path)) as cluster:
        workers = Workers(scheduler=cluster.scheduler_address, progress=progress)
        result = monte_carlo(limit_state, INPUTS, samples=30_000, chunk=500, workers=workers)
    assert killed.exists()
    assert result == monte_carlo(lambda x: 2 - x["load"], INPUTS, samples=30_000)


def test_a_cluster_with_no_workers_is_reported(monkeypatch):
    monkeypatch.setattr(parallel, "CLUSTER_TIMEOUT", 1.0)
    with local_cluster(0) as cluster, pytest.raises(InputError, match="has no workers"):
        Workers(scheduler=cluster.scheduler_address).map(abs, [1], "idle")


def test_a_scheduler_that_does_not_answer_is_reported(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(parallel, "CLUSTER_TIMEOUT", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            Workers(scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}").map(abs, [1], "silent")


def test_missing_dask_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pipespan\[cluster\]"):
        Workers(scheduler="never reached").map(abs, [1], "missing")


@pytest.mark.parametrize("options", [{"jobs": 0}, {"jobs": -3}, {"jobs": 1.5}, {"scheduler": " "}])
def test_bad_settings_are_refused(options):
    with pytest.raises(InputError, match=next(iter(options))):
        Workers(**options)

"""Runs independent pieces of work, here, on several processes or on a Dask cluster, with progress."""

import logging
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pickle import PicklingError
from typing import Any, TypeVar

from pipespan.errors import InputError, SolutionError
from pipespan.garbage import collect_seldom, return_free_memory
from pipespan.version import __version__

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

# Called with the name of the work, the pieces done and their total.
Progress = Callable[[str, int, int], None]

# Seconds to wait for a scheduler to answer, and again for its first worker.
CLUSTER_TIMEOUT = 10.0
# Processes take most of a second to start. They are worth it for this many seconds of work, done or in sight.
WORTH_SHARING = 2.0
# Each takes about 100 MB, and beyond this many the work that stays in the main process sets the pace.
_MOST_UNASKED = 8

_is_worker = False


class _WorkerDied(SolutionError):
    """A local process was lost."""


@dataclass
class _Pace:
    """How the work has gone: the seconds spent on it here, and the processes chosen for it, once they have been."""

    spent: float = 0.0
    jobs: int | None = None
    chores: list[Callable[[], None]] = field(default_factory=list)


@dataclass(frozen=True)
class Workers:
    """Where work runs: `jobs` local processes (-1 for one on each core), or the Dask cluster at `scheduler`.

    With `jobs=None` the work starts here, and moves to the machine's cores once it proves long enough to gain.
    Each worker uses one BLAS thread. A cluster gives a lost worker's pieces to the others.
    """

    jobs: int | None = 1
    scheduler: str | None = None
    progress: Progress | None = None
    _pace: _Pace = field(default_factory=_Pace, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if self.jobs is not None and (not isinstance(self.jobs, int) or (self.jobs < 1 and self.jobs != -1)):
            raise InputError(f"jobs = {self.jobs} is not a number of processes. Give 1 or more, or -1 for every core.")
        if self.scheduler is not None and not self.scheduler.strip():
            raise InputError("The scheduler's address is empty. Write it as tcp://HOST:PORT.")

    def __reduce__(self) -> tuple[type["Workers"], tuple[()]]:
        # Work that carries its Workers to another process runs serially there, and leaves the callback behind.
        return Workers, ()

    def map(self, function: Callable[[Item], Outcome], items: Sequence[Item], name: str) -> list[Outcome]:
        """`function` applied to each item, in the items' order whatever the number of workers."""
        outcomes: list[Outcome] = []
        self.report(name, 0, len(items))
        with self.started(function, items) as pending:
            for outcome in pending:
                outcomes.append(outcome)
                self.report(name, len(outcomes), len(items))
        return outcomes

    @contextmanager
    def started(self, function: Callable[[Item], Outcome], items: Sequence[Item]) -> Iterator[Iterator[Outcome]]:
        """The outcomes of `map`, to be fetched when they are needed. Workers, if there are any, start on them now."""
        with closing(self._outcomes(function, items)) as pending:
            next(pending)
            yield pending

    def will_share(self, seconds: float) -> bool:
        """Whether work that is known to take about so long goes to other processes."""
        if self.jobs is None and self._pace.jobs is None and seconds > WORTH_SHARING:
            self._pace.jobs = _spare_cores()
        return bool(self.scheduler) or self._jobs != 1

    def ahead(self, steps: Iterable[Item]) -> Iterator[Item]:
        """The same steps. While workers are busy with what follows from one, the next is made here."""
        remaining, ready, chores = iter(steps), list[Item](), self._pace.chores
        if self.jobs == 1 and not self.scheduler:
            yield from remaining
            return

        def fetch() -> None:
            ready.extend(islice(remaining, not ready))

        fetch()
        while ready:
            chores.append(fetch)
            try:
                yield ready.pop()
            finally:
                with suppress(ValueError):
                    chores.remove(fetch)
            fetch()

    def report(self, name: str, done: int, total: int) -> None:
        """Tell the progress callback, if there is one."""
        if self.progress:
            self.progress(name, done, total)

    @property
    def _jobs(self) -> int:
        return self.jobs or self._pace.jobs or 1

    def _outcomes(self, function: Callable[[Item], Outcome], items: Sequence[Item]) -> Generator[Any, None, None]:
        """None once the work has been started, and then the outcomes."""
        done, begun, times = 0, False, list[float]()
        while done < len(items):
            if self.scheduler or (self._jobs != 1 and len(items) - done > 1):
                try:
                    with self._shared(function, items[done:]) as pending:
                        if not begun:
                            begun = True
                            yield None
                        while self._pace.chores:
                            self._pace.chores.pop()()
                        return_free_memory()
                        for outcome in pending:
                            done += 1
                            yield outcome
                except (_WorkerDied, PicklingError, OSError):
                    if self.jobs or self.scheduler:
                        raise
                    # Nobody asked for processes, so the run does not fail for want of them.
                    self._pace.jobs = 1
            elif not begun:
                begun = True
                yield None
            else:
                start = time.thread_time()
                outcome = function(items[done])
                times.append(time.thread_time() - start)
                done += 1
                self._weigh(times, len(items) - done)
                yield outcome
        if not begun:
            yield None

    def _weigh(self, times: Sequence[float], left: int) -> None:
        if self.jobs is None and self._pace.jobs is None:
            self._pace.spent += times[-1]
            # The first piece also pays for imports.
            coming = left * (min(times[-2:]) if len(times) > 1 else times[0] / 2)
            # Work that is done hints at more to come, in this run's later parts.
            self.will_share(coming + min(self._pace.spent / 4, coming) if left > 1 else 0.0)

    def _shared(self, function: Callable[[Item], Outcome], items: Sequence[Item]) -> AbstractContextManager[Any]:
        if self.scheduler:
            return _dispatch(function, items, -1, _cluster(self.scheduler))
        return _dispatch(partial(_in_a_parcel, function), items, self._jobs, _processes())


SERIAL = Workers()


def _spare_cores() -> int:
    """The cores that affinity and a container's quota allow. A program that shares out its own work keeps them."""
    from multiprocessing import parent_process

    from joblib import cpu_count

    if parent_process() or getattr(sys, "frozen", False) or threading.current_thread() is not threading.main_thread():
        return 1
    return min(cpu_count(), _MOST_UNASKED)


def _in_a_parcel(function: Callable[[Item], Outcome], item: Item) -> Any:
    from pipespan.transport import parcel

    outcome = function(item)
    # joblib does the work in the main process where the machine cannot start others.
    return (_is_worker and parcel(outcome)) or outcome


@contextmanager
def _dispatch(
    function: Callable[[Item], Outcome], items: Sequence[Item], jobs: int, place: AbstractContextManager[Any]
) -> Iterator[Iterator[Outcome]]:
    from joblib import Parallel, delayed

    with place as backend:
        parallel = Parallel(jobs, backend=backend, return_as="generator", max_nbytes=None)
        with _deaf_while_starting():
            pending = parallel(delayed(function)(item) for item in items)
        try:
            yield pending
        finally:
            # Closing early, as on Ctrl-C, stops the workers. joblib warns of the pieces left undone.
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                pending.close()


@contextmanager
def _processes() -> Iterator[Any]:
    from concurrent.futures import BrokenExecutor

    from joblib.parallel import LokyBackend

    # joblib replaces a worker whose memory has grown. No work is lost by that, so the user need not hear of it.
    warnings.filterwarnings("ignore", message="A worker stopped while some jobs")
    try:
        yield LokyBackend(nesting_level=0, inner_max_num_threads=1, initializer=_become_worker)
    except BrokenExecutor as error:
        raise _WorkerDied("A worker process died, perhaps for lack of memory. Try fewer jobs.") from error
    except (Exception, KeyboardInterrupt):
        # The stopped pool's last thread frees its semaphores. If Python exits first, they are reported as leaked.
        for thread in threading.enumerate():
            if thread.name == "QueueFeederThread":
                thread.join(1.0)
        raise


@contextmanager
def _deaf_while_starting() -> Iterator[None]:
    """Processes that start now inherit a deafness to Ctrl-C, which covers them until their initializer has run."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _become_worker() -> None:
    global _is_worker
    _is_worker = True
    collect_seldom()
    # A terminal sends Ctrl-C to every process. The parent alone answers it, by stopping the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _cluster(address: str) -> Iterator[Any]:
    client = _connect(address)
    from concurrent.futures import CancelledError

    from distributed import KilledWorker

    with _silenced(logging.getLogger("distributed.client")), client:
        try:
            client.wait_for_workers(1, timeout=CLUSTER_TIMEOUT)
        except TimeoutError:
            raise InputError(f"The Dask cluster at {address} has no workers. Start some with `dask worker`.") from None
        try:
            yield _cluster_backend(client)
        except KilledWorker as error:
            raise SolutionError(
                f"The same piece of work killed several workers at {address}. Check their memory limits and logs."
            ) from error
        except CancelledError as error:
            raise SolutionError(f"The Dask cluster at {address} went away before the work was done.") from error


@contextmanager
def _silenced(logger: logging.Logger) -> Iterator[None]:
    # Dask logs a traceback for a lost scheduler, which is reported as an error here anyway.
    before, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = before


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A scheduler needs Dask. Install it with: pip install "pipespan[cluster]"') from None
    try:
        return Client(address, timeout=CLUSTER_TIMEOUT, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address}. Check that it is running, and write its address as "
            "tcp://HOST:PORT."
        ) from error


def _cluster_backend(client: Any) -> Any:
    """A joblib backend on a Dask client.

    joblib's own "dask" backend scatters large arguments, which are lost with the worker that holds them, and is
    never told of a task that the scheduler gives up on.
    """
    from joblib import ParallelBackendBase

    class ClusterBackend(ParallelBackendBase):  # type: ignore[misc]
        supports_retrieve_callback = True

        def effective_n_jobs(self, n_jobs: int) -> int:
            # Told of one job, joblib would run the work here instead.
            return max(2, sum(client.nthreads().values()))

        def submit(self, func: Callable[[], Any], callback: Any = None) -> Any:
            future = client.submit(_run_on_cluster, func, __version__, pure=False)
            future.add_done_callback(callback)
            return future

        def retrieve_result_callback(self, future: Any) -> Any:
            return future.result()

    return ClusterBackend(nesting_level=0)


def _run_on_cluster(work: Callable[[], Outcome], version: str) -> Outcome:
    from threadpoolctl import threadpool_limits

    if version != __version__:
        raise InputError(f"A worker has pipespan {__version__}, not {version}. Install one version on every machine.")
    # Not restored afterwards, since the worker's other threads share the limit.
    threadpool_limits(1)
    return work()

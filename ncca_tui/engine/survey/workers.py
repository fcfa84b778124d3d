"""Executors for a survey: processes on this machine, or a Dask cluster."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager

from ncca_tui.engine.automaton.errors import InputError, LimitError, quoted
from ncca_tui.engine.automaton.extras import require_library

Workers = tuple[Executor, Callable[[], int]]
"""An executor, and a way to ask how many tasks it can run at once."""

_CONNECTING_SECONDS = 10


def workers(jobs: int, cluster: str | None) -> AbstractContextManager[Workers]:
    return _processes(jobs) if cluster is None else _cluster(cluster)


def _prepare_worker() -> None:
    # ctrl+c is left to the main process, so that the rows are kept.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Once glibc has freed a large block, it stops handing each step's arrays back to the system.
    bytes(2**24)


@contextmanager
def _processes(jobs: int) -> Iterator[Workers]:
    # Forking is unsafe beside threads.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(jobs, context, _prepare_worker)
    try:
        yield pool, lambda: jobs
    except BrokenExecutor:
        advice = "in a script, call survey under 'if __name__ == \"__main__\":'"
        raise LimitError(f"a worker process died, perhaps for lack of memory; {advice}") from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    require_library("distributed", "cluster", "a Dask cluster")
    from distributed import Client, KilledWorker

    if not address.strip():
        raise InputError("the cluster's address is empty")
    try:
        client = Client(address, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {quoted(address)}: {error}") from None
    with client:
        try:
            yield client.get_executor(pure=False), lambda: max(1, sum(client.nthreads().values()))
        except ImportError as error:
            raise InputError(
                f"the cluster's workers need this version of ncca-tui: {error}"
            ) from None
        except (KilledWorker, CancelledError, OSError) as error:
            raise LimitError(f"the cluster gave up on the work: {error}") from None

"""A Dask cluster as workers, with a plain cause for each way in which it can fail."""

import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from ncca_tui import __version__
from ncca_tui.engine.base.errors import InputError, LimitError, described, quoted
from ncca_tui.engine.base.extras import require_library
from ncca_tui.engine.measuring.workers import Task, Workers

_CONNECTING_SECONDS = 10
_ANSWERING_SECONDS = 60
_CERTIFICATES = "set ca-file, client.cert and client.key under distributed.comm.tls for Dask"


@contextmanager
def cluster(address: str, warn: Callable[[str], None]) -> Iterator[Workers]:
    require_library("distributed", "cluster", "a Dask cluster")
    from distributed import Client

    if not address.strip():
        raise InputError("the cluster's address is empty")
    if address.startswith(("tls://", "wss://")):
        _require_certificates(address)
    # A client that failed to connect must be closed too, or it holds up Python's exit.
    client = Client.__new__(Client)
    try:
        _connect(client, address)
        yield _Cluster(client, address, warn)
    finally:
        # A failure to say goodbye must not hide the rows, or the first error.
        with suppress(Exception):
            client.close(timeout=_CONNECTING_SECONDS)


def _connect(client: Any, address: str) -> None:
    try:
        client.__init__(address, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except Exception as error:
        # What Dask raises here depends on its version, its settings and whatever is listening.
        cause = described(error.__cause__ or error)
        if isinstance(error, MemoryError):
            # Dask took the first bytes of another protocol, such as its dashboard's, for a length.
            cause = "another kind of server does"
        raise InputError(f"no Dask scheduler answers at {quoted(address)} ({cause})") from None


def _require_certificates(address: str) -> None:
    from distributed import Security

    try:
        context = Security().get_connection_args("client")["ssl_context"]
    except (OSError, ValueError) as error:
        raise InputError(
            f"the certificates for {quoted(address)} cannot be read ({described(error)}); "
            f"{_CERTIFICATES}"
        ) from None
    if context is None:
        raise InputError(f"{quoted(address)} needs certificates; {_CERTIFICATES}")


class _Cluster:
    def __init__(self, client: Any, address: str, warn: Callable[[str], None]) -> None:
        self._client = client
        self._executor = client.get_executor(pure=False)
        self._address = quoted(address)
        self._warn = warn
        self._was_empty = False

    def threads(self) -> int:
        with self._talking():
            count: int = sum(self._client.nthreads(callback_timeout=_ANSWERING_SECONDS).values())
        # This is no error: workers often sit in a batch queue, or start once there are tasks.
        if not count and not self._was_empty:
            self._warn(f"the cluster at {self._address} has no workers; waiting for one to join")
        self._was_empty = not count
        return count

    def submit(self, task: Task) -> Future[Any]:
        sealed = pickle.dumps(_RunOnLoading(pickle.dumps(task)))
        with self._talking():
            future: Future[Any] = self._executor.submit(pickle.loads, sealed)
        return future

    def result(self, future: Future[Any]) -> Any:
        from distributed import KilledWorker

        if future.cancelled():
            raise self._lost()
        error = future.exception()
        if isinstance(error, ImportError):
            raise InputError(
                f"every worker at {self._address} needs ncca-tui {__version__} ({error})"
            )
        if isinstance(error, KilledWorker):
            raise LimitError(f"workers at {self._address} keep dying, perhaps for lack of memory")
        if isinstance(error, OSError):
            raise LimitError(f"the cluster at {self._address} failed ({described(error)})")
        return future.result()

    @contextmanager
    def _talking(self) -> Iterator[None]:
        """Report any failure to speak with the scheduler as its loss."""
        if self._client.status != "running":
            raise self._lost()
        try:
            yield
        except Exception as error:
            # Dask raises even a bare Exception once its connection has closed.
            raise self._lost() from error

    def _lost(self) -> LimitError:
        return LimitError(f"the scheduler at {self._address} was lost, or dropped the work")


@dataclass(frozen=True)
class _RunOnLoading:
    """A task that runs when it is unpickled, so that Dask sees only bytes and `pickle.loads`.

    The scheduler then needs no ncca, and a worker without it fails the task in the ordinary way.
    """

    task: bytes

    def __reduce__(self) -> tuple[object, ...]:
        return _run, (self.task, __version__)


def _run(task: bytes, version: str) -> Any:
    """Run a task on a worker, unless its version differs and might give other rows."""
    if version != __version__:
        raise ImportError(f"one has {__version__}")
    rows: Any = pickle.loads(task)()
    return rows

"""Sending tasks to a Dask cluster. Dask is imported only when one is named.

Each thread of a Dask worker hands its task to a process of its own. So stages share no state and
no time budget, threads use as many cores, and a task that crashes does not take the worker along.
"""

import io
import logging
import pickle
import platform
import re
import threading
import time
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from app import __version__
from app.engine import workers
from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.recipe import engine_digest
from app.engine.wording import count

Result = TypeVar("Result")

SECONDS_TO_CONNECT = 10.0
# Also how long a scheduler that has answered before may be silent.
SECONDS_WITHOUT_WORKERS = 60.0
_SECONDS_BETWEEN_COUNTS = 1.0

_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9a-fA-F:]+\]):([0-9]{1,5})")
_SAME_VERSION = "Install this version of Facit Workbench on every worker, and start them again."
_KEPT = "What was finished is kept."

_of_this_thread = threading.local()


def check_address(address: str) -> None:
    found = _ADDRESS.fullmatch(address)
    if not found or not 0 < int(found[1]) < 2**16:
        message = f'"{address}" is not the address of a scheduler.'
        raise FacitError.of(Code.CLUSTER, message, hint="Write it as tcp://COMPUTER:8786.")


def describe(address: str) -> str:
    """A sentence on a cluster that is ready for work. Raises if it is not."""
    cluster = Cluster(address, patience=0)
    try:
        size = f"{count(len(cluster.threads), 'worker')} with {count(cluster.size(), 'thread')}"
        return f"The cluster is ready: {size}."
    finally:
        cluster.shutdown()


class Cluster:
    def __init__(self, address: str, patience: float | None = None) -> None:
        """Returns once there are workers, and all of them have this version of the engine."""
        check_address(address)
        self._address = address
        self._patience = SECONDS_WITHOUT_WORKERS if patience is None else patience
        # Of each worker, by its address.
        self.threads: dict[str, int] = {}
        with ExitStack() as opened:
            self._client = self._connect(opened)
            self._executor = self._client.get_executor(pure=False)
            self._counted, self._last_staffed = float("-inf"), time.monotonic()
            while not self.size():
                time.sleep(_SECONDS_BETWEEN_COUNTS)
            self._try_workers()
            self._opened = opened.pop_all()

    def _connect(self, opened: ExitStack) -> Any:
        try:
            dask, distributed = import_module("dask"), import_module("distributed")
        except ImportError as error:
            message = "Work can be sent to a cluster only where Dask is installed."
            hint = 'Run python3 start.py install cluster, or pip install ".[cluster]".'
            raise FacitError.of(Code.NOT_INSTALLED, message, hint=hint) from error
        # Dask logs tracebacks for what we put into words, and warns of every large image.
        log = logging.getLogger("distributed")
        opened.callback(log.setLevel, log.level)
        log.setLevel(logging.CRITICAL + 1)
        settings = {"distributed.admin.large-graph-warning-threshold": "1TB"}
        opened.enter_context(dask.config.set(settings))
        with self._answering():
            client = distributed.Client(
                self._address,
                timeout=SECONDS_TO_CONNECT,
                set_as_default=False,
                direct_to_workers=False,
            )
        opened.callback(_close, client)
        return client

    def _try_workers(self) -> None:
        trials = [
            self._client.get_executor(
                pure=False, workers=[address], allow_other_workers=True
            ).submit(pickle.loads, _parcel(bool))
            for address in self.threads
        ]
        for trial in trials:
            self.result(trial)

    @contextmanager
    def _answering(self) -> Iterator[None]:
        try:
            yield
        except FacitError:
            raise
        # Dask has no one class for a connection that fails.
        except Exception as error:
            raise self._silent() from error

    def _silent(self) -> FacitError:
        message = f"The scheduler at {self._address} does not answer."
        hint = f"Check the address, and that `dask scheduler` is running there. {_KEPT}"
        return FacitError.of(Code.CLUSTER, message, hint=hint)

    def size(self) -> int:
        """How many tasks can run at once just now. Raises if none could for too long."""
        if time.monotonic() - self._counted >= _SECONDS_BETWEEN_COUNTS:
            with self._answering():
                ask = self._client.scheduler.ncores
                self.threads = self._client.sync(ask, callback_timeout=SECONDS_WITHOUT_WORKERS)
            self._counted = time.monotonic()
            if self.threads:
                self._last_staffed = self._counted
            elif self._counted - self._last_staffed >= self._patience:
                message = f"The scheduler at {self._address} has no workers."
                hint = f"Start some with `dask worker {self._address}`. {_KEPT}"
                raise FacitError.of(Code.CLUSTER, message, hint=hint)
        return sum(self.threads.values())

    def submit(self, work: Callable[[], Result]) -> Future[Result]:
        parcel = _parcel(work)
        with self._answering():
            future: Future[Result] = self._executor.submit(pickle.loads, parcel)
        return future

    def wait(self, futures: Collection[Future[Any]]) -> None:
        """Until one is done, or it is time to count the workers again."""
        wait(futures, _SECONDS_BETWEEN_COUNTS, FIRST_COMPLETED)
        self.size()

    def result(self, future: Future[Result]) -> Result:
        while not future.done():
            self.wait([future])
        try:
            return future.result()
        except (FacitError, workers.WorkerFaultError):
            raise
        except (ImportError, AttributeError) as error:
            message = "A worker of the cluster lacks Facit Workbench, or a part of it."
            raise FacitError.of(Code.CLUSTER, message, hint=_SAME_VERSION) from error
        except CancelledError as error:
            raise self._silent() from error
        except Exception as error:
            message = f"The cluster could not finish a task ({type(error).__name__})."
            hint = f"The workers' own messages may say why. {_KEPT}"
            raise FacitError.of(Code.CLUSTER, message, hint=hint) from error

    def shutdown(self) -> None:
        """The scheduler drops our tasks. It and its workers go on running."""
        self._opened.close()


def _close(client: Any) -> None:
    with suppress(OSError):
        client.close(timeout=SECONDS_TO_CONNECT)


class _Packer(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        # A WindowsPath cannot be unpickled on another system.
        return (Path, (value.as_posix(),)) if isinstance(value, Path) else NotImplemented


class _Call:
    """Unpickling it makes the call."""

    def __init__(self, function: Callable[..., object], *arguments: object) -> None:
        self._call = function, arguments

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object, ...]]:
        return self._call


def _parcel(work: Callable[[], object]) -> bytes:
    """For `pickle.loads` on a worker. The scheduler sees only bytes, and needs none of our code."""
    packed = io.BytesIO()
    _Packer(packed).dump(work)
    return pickle.dumps(_Call(_hand_over, _version(), packed.getvalue()))


def _version() -> str:
    return f"{__version__} {engine_digest()}"


def _hand_over(version: str, work: bytes) -> object:
    """In a thread of a Dask worker."""
    if not hasattr(_of_this_thread, "worker"):
        _of_this_thread.worker = workers.Worker()
    return _of_this_thread.worker.persist(partial(_perform, version, work))


def _perform(version: str, work: bytes) -> object:
    # Asked with each task, since a worker may join at any time.
    if version != _version():
        message = f'The worker on "{platform.node()}" has another version of Facit Workbench.'
        raise FacitError.of(Code.CLUSTER, message, hint=_SAME_VERSION)
    return pickle.loads(work)()

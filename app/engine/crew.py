"""The one place where work is spread over processes."""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import Any, Generic, Protocol, Self, TypeVar

from app.engine import workers
from app.engine.cluster import Cluster

Label = TypeVar("Label")
Result = TypeVar("Result")

MOST_JOBS = 256
# Starting workers costs more than this many tasks gain.
_FEW_TASKS = 2


@dataclass(frozen=True, slots=True)
class Task(Generic[Label, Result]):
    # Stays with the caller, and comes back with the result.
    label: Label
    # Must pickle: a module-level function, or a `partial` of one.
    work: Callable[[], Result]
    # Run in this process, as work that depends on the task before it must be.
    here: bool = False


class Hands(Protocol):
    """The processes of this computer, or a cluster."""

    def size(self) -> int: ...

    def submit(self, work: Callable[[], Result], /) -> Future[Result]: ...

    def wait(self, futures: Collection[Future[Any]]) -> None:
        """Until one is done, or the size may have changed."""

    def result(self, future: Future[Result]) -> Result: ...

    def shutdown(self) -> None: ...


class Crew:
    def __init__(self, jobs: int | None = None, scheduler: str = "") -> None:
        """With the address of a `scheduler`, the work goes to its cluster."""
        jobs = jobs or workers.cores()
        self._hands: Hands = Cluster(scheduler) if scheduler else workers.Pool(jobs)
        self._is_local = not scheduler

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._hands.shutdown()

    def meanwhile(self, first: Callable[[], object], others: Callable[[], object]) -> None:
        """Give the idle workers something that only saves time later. Nobody waits for it."""
        if self._is_local and (size := self._hands.size()) > 1:
            for work in (first, *[others] * (size - 1)):
                self._hands.submit(work)

    def _is_full(self, held: int) -> bool:
        """Each worker has one task to do and one in wait."""
        return held > 2 * self._hands.size()

    def run(self, tasks: Iterable[Task[Label, Result]]) -> Iterator[tuple[Label, Result]]:
        """The results in the tasks' order. Only a few tasks are held at a time."""
        rest, hands = iter(tasks), self._hands
        head = list(islice(rest, _FEW_TASKS + 1))
        alone = self._is_local and (hands.size() == 1 or len(head) <= _FEW_TASKS)
        pending: deque[tuple[Label, Future[Result]]] = deque()
        for task in chain(head, rest):
            here = alone or task.here
            while pending and (here or self._is_full(len(pending))):
                label, future = pending.popleft()
                yield label, hands.result(future)
            if here:
                yield task.label, task.work()
            else:
                pending.append((task.label, hands.submit(task.work)))
        for label, future in pending:
            yield label, hands.result(future)

    def as_finished(
        self, tasks: Iterable[Task[Label, Result]]
    ) -> Iterator[tuple[Label, Callable[[], Result]]]:
        """For slow work that may crash, and so is never run in this process.

        Each label comes with a function that gives the task's result, or raises its error.
        """
        rest, hands = iter(tasks), self._hands
        pending: dict[Future[Result], Label] = {}
        while True:
            while not self._is_full(len(pending)) and (task := next(rest, None)):
                pending[hands.submit(task.work)] = task.label
            if not pending:
                return
            hands.wait(pending)
            for future in [future for future in pending if future.done()]:
                yield pending.pop(future), partial(hands.result, future)

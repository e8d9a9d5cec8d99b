"""The one place where work is spread over processes."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from itertools import chain, islice
from typing import Generic, Self, TypeVar

from app.engine import workers

Label = TypeVar("Label")
Result = TypeVar("Result")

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


class Crew:
    def __init__(self, jobs: int | None = None) -> None:
        self._jobs = jobs or workers.cores()
        self._executor: Executor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._executor:
            self._executor.shutdown(cancel_futures=True)

    def run(self, tasks: Iterable[Task[Label, Result]]) -> Iterator[tuple[Label, Result]]:
        """The results in the tasks' order. Only a few tasks are held at a time."""
        rest = iter(tasks)
        head = list(islice(rest, _FEW_TASKS + 1))
        alone = self._jobs == 1 or len(head) <= _FEW_TASKS
        pending: deque[tuple[Label, Future[Result]]] = deque()
        for task in chain(head, rest):
            here = alone or task.here
            while len(pending) > (0 if here else 2 * self._jobs):
                label, future = pending.popleft()
                yield label, future.result()
            if here:
                yield task.label, task.work()
            else:
                self._executor = self._executor or workers.Pool(self._jobs)
                pending.append((task.label, self._executor.submit(task.work)))
        for label, future in pending:
            yield label, future.result()

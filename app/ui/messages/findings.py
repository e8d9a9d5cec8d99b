"""The errors and warnings that still hold, each of them once."""

from collections.abc import Iterable

from app.engine.diagnostics import Diagnostic

MOST_OF_A_JOB = 1000

_Key = tuple[str, str, str]


class Findings:
    def __init__(self) -> None:
        self._of_jobs: dict[str, dict[_Key, Diagnostic]] = {}
        self._of_editors: dict[_Key, Diagnostic] = {}
        self._job = ""

    def begin(self, job: str) -> None:
        """What the last job of this name found gives way to what this one finds."""
        self._job = job
        self._of_jobs[job] = {}

    def add(self, found: Diagnostic) -> None:
        known = self._of_jobs.setdefault(self._job, {})
        # A flood of warnings must not keep out the error that ends the job.
        if len(known) < MOST_OF_A_JOB * (1 + found.is_error):
            known[_key(found)] = found

    def checked(self, found: Iterable[Diagnostic]) -> None:
        """What the editors once saw too, and see no longer, has been mended."""
        before, self._of_editors = self._of_editors, {_key(one): one for one in found}
        for key in before.keys() - self._of_editors.keys():
            for known in self._of_jobs.values():
                known.pop(key, None)

    def listed(self) -> list[Diagnostic]:
        """The errors first."""
        merged = {key: one for known in self._of_jobs.values() for key, one in known.items()}
        return sorted((merged | self._of_editors).values(), key=lambda one: not one.is_error)


def _key(found: Diagnostic) -> _Key:
    return found.place, found.code, found.message

"""The program's exit statuses and warnings, as Python has them."""


class BadInput(ValueError):
    """Status 2: a mistake in a run file, a bad solution file, or a request that it cannot answer."""


class NoSolution(RuntimeError):
    """Status 3: the equations have no solution, or the iteration did not reach it."""


class SolveWarning(UserWarning):
    """A doubt about the input or the result. The summary lists them too."""


def error_for(status: int, message: str) -> Exception:
    return BadInput(message) if status == 2 else NoSolution(message) if status == 3 else RuntimeError(message)

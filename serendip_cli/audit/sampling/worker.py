"""The child process of `--call`. It loads the user's functions, and samples them on request."""

import os
import pickle
import sys
from typing import Any, NamedTuple

from ...errors import InputError
from .callables import CallableSampler, Code, sampler_of
from .errors import CodeError, ShapeError
from .loading import Names, failure, load_code
from .samples import Samples
from .series import Floats


class Request(NamedTuple):
    names: Names
    n: int | None
    points: Floats | None  # None only asks about the sampler


class Reply(NamedTuple):
    """The samples, and the attributes of the sampler that gave them."""

    name: str
    n: int
    coordinates: tuple[str, ...]
    takes_point: bool
    components: int | None
    samples: Samples | None


class _Worker:
    def __init__(self) -> None:
        self._code: Code | None = None
        self._samplers: dict[int | None, CallableSampler] = {}

    def _reply(self, request: Request) -> Reply:
        self._code = self._code or load_code(request.names)
        if request.n not in self._samplers:
            self._samplers[request.n] = sampler_of(self._code, request.n)
        sampler = self._samplers[request.n]
        samples = None if request.points is None else sampler.sample(request.points)
        return Reply(
            sampler.name,
            sampler.n,
            sampler.coordinates,
            sampler.takes_point,
            sampler.components,
            samples,
        )

    def answer(self, request: Request) -> Reply | InputError:
        try:
            return self._reply(request)
        except InputError as refusal:
            return refusal
        except CodeError as raised:
            notes: Any = getattr(raised.error, "__notes__", None)
            return ShapeError(f"the code {failure(raised.error)}. {notes[-1]}")
        except SystemExit:
            advice = "" if self._code else "; is a test for __main__ missing?"
            return ShapeError(f"the code called exit(){advice}")
        except BaseException as error:
            return InputError(f"the code {failure(error)}")


def serve() -> None:
    """Keep the standard streams for the parent, so that the code can reach neither."""
    requests = os.fdopen(os.dup(0), "rb")
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    del sys.argv[1:]
    sys.dont_write_bytecode = True
    worker = _Worker()
    while requests.peek(1):
        pickle.dump(worker.answer(pickle.load(requests)), replies)
        replies.flush()

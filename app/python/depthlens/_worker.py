"""Keeps the main thread free to notice Ctrl-C while the engine works."""
import os
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Callable, TypeVar

from . import _engine
from ._errors import Error, in_keywords

T = TypeVar("T")


class _Worker:
    """One thread for all calls, since OpenCV keeps a record of every thread that ever called it."""

    def __init__(self) -> None:
        self.renew()
        os.register_at_fork(after_in_child=self.renew)

    def renew(self) -> None:
        self.pool = ThreadPoolExecutor(1, "depthlens")


_worker = _Worker()


def _interruptibly(work: Callable[[_engine.Stop], T]) -> T:
    stop = _engine.Stop()
    # Only the main thread gets signals, and once the interpreter is ending no thread can be started for it.
    if threading.current_thread() is not threading.main_thread() or not threading.main_thread().is_alive():
        return work(stop)
    try:
        return _worker.pool.submit(work, stop).result()
    finally:
        stop.request()


def in_engine(work: Callable[[_engine.Stop], T]) -> T:
    """Whatever `work` needs must be referred to by it, as it may go on for a moment after an interruption."""
    try:
        return _interruptibly(work)
    except _engine.InputError as error:
        raise Error(in_keywords(str(error))) from None

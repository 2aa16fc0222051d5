"""This end of the socket to the solver. asl_driver/task_channel.hpp lists the messages."""

import contextlib
import select
import socket
import threading
from typing import NamedTuple


class Message(NamedTuple):
    word: str
    number: int
    content: bytes


class Channel:
    def __init__(self, link: socket.socket) -> None:
        self._link = link
        self._incoming = link.makefile("rb")
        self._sending = threading.Lock()

    def send(self, word: str, number: int = 0, content: bytes = b"") -> None:
        """From any thread. A solver that has gone is noticed by `receive`."""
        with self._sending, contextlib.suppress(OSError):
            self._link.sendall(f"{word} {number} {len(content)}\n".encode() + content)

    def receive(self) -> Message:
        """Raises EOFError once the solver has gone."""
        try:
            word, number, size = self._incoming.readline().split()
            content = self._incoming.read(int(size))
        except (OSError, ValueError):
            raise EOFError from None
        if len(content) < int(size):
            raise EOFError
        return Message(word.decode(), int(number), content)

    def ends_within(self, seconds: float) -> bool:
        watch = select.poll()
        watch.register(self._link, select.POLLRDHUP)
        return bool(watch.poll(1000 * seconds))

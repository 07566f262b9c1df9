# SPDX-License-Identifier: GPL-2.0-or-later
"""Questions at the terminal, with a way back.

Going back drops the last answer and runs the interview again. The other
answers are then replayed, with no picture and no word.
"""

import textwrap
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from .. import Error

T = TypeVar("T")
NOTHING, BACK = "x", "b"
YES_NO = {"yes": True, "no": False}


class Back(Exception):
    pass


def say(text: str) -> None:
    print("\n".join(textwrap.fill(line, 79, break_on_hyphens=False)
                    for line in f"\n{text}".split("\n")), flush=True)


def one_of(options: Mapping[str, T]) -> tuple[str, Callable[[str], T]]:
    """A numbered menu, and what reads a number or a first word from it."""
    def parse(answer: str) -> T:
        for number, (text, value) in enumerate(options.items(), 1):
            word = text.lower().split()[0].rstrip(",")
            if answer == str(number) or answer == word or \
                    answer == word[0] and word in ("yes", "no"):
                return value
        raise ValueError(f"Give a number from 1 to {len(options)}.")

    return "".join(f"\n  {number}  {text}"
                   for number, text in enumerate(options, 1)), parse


class Dialogue:
    def __init__(self) -> None:
        self._answers: list[Any] = []
        self._next = 0

    def run(self, interview: Callable[[], T]) -> T:
        while True:
            self._next = 0
            try:
                return interview()
            except Back:
                self._answers.pop()

    def tell(self, text: str) -> None:
        if self._next == len(self._answers):
            say(text)

    def ask(self, question: str, parse: Callable[[str], T],
            show: Callable[[], None] | None = None) -> T | None:
        """None if the user sees nothing of the picture that @show draws.

        @parse refuses an answer by raising ValueError.
        """
        if self._next == len(self._answers):
            if show:
                show()
            say(question + f"\n  {NOTHING}  I see nothing" * bool(show)
                + f"\n  {BACK}  go back" * bool(self._answers))
            self._answers.append(self._read(parse, bool(show)))
        answer: T | None = self._answers[self._next]
        self._next += 1
        return answer

    def _read(self, parse: Callable[[str], T], has_picture: bool) -> T | None:
        while True:
            try:
                answer = input("> ").strip().lower()
                if answer == BACK and self._answers:
                    raise Back
                if has_picture and answer in (NOTHING, "nothing"):
                    return None
                return parse(answer)
            except EOFError:
                raise Error("the input ended. Nothing was changed.") from None
            except ValueError as error:
                print(error)

    def choose(self, question: str, options: Mapping[str, T]) -> T | None:
        menu, parse = one_of(options)
        return self.ask(question + menu, parse)

    def agrees(self, question: str) -> bool:
        return bool(self.choose(question, YES_NO))

# SPDX-License-Identifier: GPL-2.0-or-later
"""Suggest the name that was probably meant.

make install runs this file by itself: nearmiss.py NAME KNOWN...
"""

import re
import sys
from collections.abc import Iterable
from difflib import SequenceMatcher

MOST = 4
LEAST_LIKENESS, NEARLY_AS_LIKE = 0.72, 0.03
# What other drivers and makers call things
SYNONYMS = {"pin": "gpio", "rst": "reset", "res": "reset", "led": "backlight",
            "bl": "backlight", "rotate": "rotation", "inverted": "invert",
            "mirrored": "mirror"}


def words(name: str) -> list[str]:
    """Such as ["waveshare", "2in0"] for 'Waveshare 2.0" LCD'."""
    name = name.lower().removeprefix("sitronix-dbi-")
    name = re.sub(r'(\d)(?:\.|inch)(\d+)(?:inch|in)?', r"\1in\2", name)
    name = re.sub(r'\b(\d)(?:inch|in)\b', r"\1in0", name)
    return [SYNONYMS.get(word, word) for word in re.findall("[a-z0-9]+", name)
            if word not in ("lcd", "module")]


def closest(name: str, known: Iterable[str]) -> list[str]:
    given = words(name[:100])
    joined = {other: "".join(words(other)) for other in known}
    if same := [other for other in joined if joined[other] == "".join(given)]:
        return same
    having = [other for other in joined if len("".join(given)) > 1
              and all(word in joined[other] for word in given)]
    if having:
        return having if len(having) <= MOST else []

    likeness = {other: SequenceMatcher(None, "".join(given), text).ratio()
                for other, text in joined.items()}
    least = max(max(likeness.values()) - NEARLY_AS_LIKE, LEAST_LIKENESS)
    return sorted((other for other in joined if likeness[other] >= least),
                  key=lambda other: -likeness[other])[:MOST]


def hint(name: str, known: Iterable[str]) -> str:
    """A question with a space before it, or nothing."""
    near = closest(name, known)
    return f" Did you mean {' or '.join(near)}?" if near else ""


if __name__ == "__main__":
    print(hint(sys.argv[1], sys.argv[2:]))

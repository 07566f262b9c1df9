# SPDX-License-Identifier: GPL-2.0-or-later
"""Choose the cases to check: a model, and the other filters that pass.

A file has more cases than can be tried, so their number grows only in step
with its sections. Every section that can be read at all is read in some case.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, combinations, islice, product

from . import models
from .filters import Filter
from .models import FAMILIES, MODELS, Model

Condition = frozenset[Filter]
Case = tuple[Model, tuple[Filter, ...]]

# Up to this many conditions, each case is tried on every model.
FEW = 10
MOST_COMBINATIONS = 175  # all pairs and triples of FEW


def assumptions(condition: Iterable[Filter]) -> tuple[Filter, ...]:
    return tuple(sorted({f for f in condition if f.kind != "model"}))


def can_pass(assumed: tuple[Filter, ...]) -> bool:
    subjects = {f.subject for f in assumed}
    return len(subjects) == len(assumed) and "none" not in subjects


def combined(conditions: list[Condition]) -> Iterator[Condition]:
    """Pairs and then triples, with the first conditions first."""
    rivals: dict[frozenset[str], list[Condition]] = {}
    for condition in conditions:
        rivals.setdefault(frozenset(f.subject for f in condition),
                          []).append(condition)
    for count in 2, 3:
        for groups in combinations(rivals.values(), count):
            for parts in product(*groups):
                yield frozenset(chain(*parts))


def models_for(condition: Condition, running: Model | None) -> list[Model]:
    """Those that pass it, the running one first."""
    named = [f for f in condition if f.kind == "model"]
    known = [model for model in MODELS if all(f.selects(model) for f in named)]
    if not known and len(named) == 1:
        return [models.stand_in(named[0].text)]
    return sorted(known, key=lambda model: model is not running)


def one_of_each_family(among: list[Model]) -> list[Model]:
    return [model for family in FAMILIES for model in islice(
        (model for model in among if model.family is family), 1)]


def choose(conditions: Iterable[Condition],
           running: Model | None) -> list[Case]:
    """@conditions are the filters over each section, a panel's first."""
    single = [c for c in dict.fromkeys(conditions) if can_pass(assumptions(c))]
    assuming = [*filter(assumptions, single)]
    cases: list[Case] = [(model, ()) for model in MODELS]
    for condition in *single, *islice(combined(assuming), MOST_COMBINATIONS):
        assumed = assumptions(condition)
        passing = models_for(condition, running)
        if len(assuming) > FEW:
            passing = one_of_each_family(passing)
        if can_pass(assumed):
            cases += [(model, assumed) for model in passing]
    return [*dict.fromkeys(cases)]

"""Getting SOS constraints through Pyomo's .nl writer whole.

A .nl file has room for one set on each variable, and the writer keeps the last. It also drops
a member that is fixed, or that occurs in no row, and declares the weights to be integers.
Sets that a model states through the suffixes sosno and ref lose members in the same way.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap, ComponentSet
from pyomo.common.modeling import unique_component_name
from pyomo.core.kernel.block import IBlock


@dataclass
class WritableSets:
    members: Any = field(default_factory=ComponentSet)
    """The variables that the writer must be told to keep."""
    added: Any = field(default_factory=ComponentSet)
    """The variables and constraints that are in the file, but not in the user's model."""

    def would_lose(self, member: Any) -> bool:
        return bool(member.fixed or member in self.members)


@contextmanager
def writable_sets(model: Any) -> Iterator[WritableSets]:
    """Inside the block, a member that the writer would lose is replaced by a copy, which an
    equation ties to it, and weights are ranks. Afterwards the model is as it was."""
    sets = WritableSets()
    with ExitStack() as undo:
        if isinstance(model, IBlock):
            collect_kernel_members(model, sets)
        elif not isinstance(model, str):  # The name of a file that is already written.
            replace_suffixes(model, undo)
            rewrite(model, sets, undo)
        yield sets


def exported_suffixes(model: Any, name: str) -> list[Any]:
    suffixes = model.component_objects(pyo.Suffix, active=True)
    return [s for s in suffixes if s.local_name == name and s.direction & pyo.Suffix.EXPORT]


def values_by_variable(model: Any, name: str) -> Any:
    """As in Pyomo's writer, an outer block's value wins, and a variable's own over its array's."""
    stated = ComponentMap()
    for suffix in reversed(exported_suffixes(model, name)):
        stated.update(suffix)
    values = ComponentMap()
    for key, value in stated.items():
        members = key.values() if isinstance(key, pyo.Var) else [key]
        values.update((x, stated.get(x, value)) for x in members)
    return values


def sets_in_suffixes(model: Any) -> dict[float, list[Any]]:
    """The members under each value of sosno, which is negative for a set of order 2."""
    members = defaultdict(list)
    for x, number in values_by_variable(model, "sosno").items():
        if number != 0:
            members[number].append(x)
    return members


def replace_suffixes(model: Any, undo: ExitStack) -> None:
    """Until `undo`, SOS constraints stand in for the suffixes."""
    if not (stated := sets_in_suffixes(model)):
        return
    weight_of = values_by_variable(model, "ref")
    for suffix in exported_suffixes(model, "sosno") + exported_suffixes(model, "ref"):
        suffix.deactivate()
        undo.callback(suffix.activate)
    block = undo.enter_context(temporary_block(model, "sos_suffixes"))
    for number, members in stated.items():
        members.sort(key=lambda x: weight_of.get(x, 0))
        sos = pyo.SOSConstraint(rule=lambda _, members=members: members, sos=1 if number > 0 else 2)
        block.add_component(f"set {number}", sos)


def rewrite(model: Any, sets: WritableSets, undo: ExitStack) -> None:
    copies = None
    for sos in list(model.component_data_objects(pyo.SOSConstraint, active=True)):
        items = list(sos.get_items())
        members = []
        for member, _ in sorted(items, key=itemgetter(1)):
            if sets.would_lose(member):
                if copies is None:
                    copies = undo.enter_context(temporary_block(model, "sos_copies"))
                    copies.copy = pyo.VarList()
                    copies.tie = pyo.ConstraintList()
                member = copy_of(member, copies, sets)
            sets.members.add(member)
            members.append(member)
        undo.callback(sos.set_items, [v for v, _ in items], [weight for _, weight in items])
        sos.set_items(members, range(1, len(members) + 1))


def collect_kernel_members(model: Any, sets: WritableSets) -> None:
    """The sets of pyomo.kernel cannot be changed."""
    constraints = model.component_data_objects(pyo.SOSConstraint, active=True)
    named = [(sos.name, sos.variables) for sos in constraints]
    for name, members in [*named, *sets_in_suffixes(model).items()]:
        for member in members:
            if sets.would_lose(member):
                raise ValueError(
                    f"{member.name}, in the set {name}, is fixed or in another set, "
                    "which pyomo.kernel cannot write; use a copy of the variable"
                )
            sets.members.add(member)


@contextmanager
def temporary_block(model: Any, name: str) -> Iterator[Any]:
    block = pyo.Block(concrete=True)
    model.add_component(unique_component_name(model, name), block)
    try:
        yield block
    finally:
        model.del_component(block)


def copy_of(member: Any, block: Any, sets: WritableSets) -> Any:
    """The copy has no bounds, which would take a share of the member's reduced cost."""
    copy = block.copy.add()
    copy.set_value(member.value)
    sets.added.update([copy, block.tie.add(copy == member)])
    return copy

"""Adds rltasl to Pyomo once that is imported, as Pyomo has no entry point for solvers.

rltasl.pth imports this whenever Python starts, so it loads no other module, not even typing.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from importlib.machinery import ModuleSpec
    from types import ModuleType


def after_import(package: str, action: "Callable[[], None]") -> None:
    """Call `action` now if `package` has been imported, and otherwise as soon as it is."""
    if sys.modules.get(package) is not None:
        action()
    else:
        sys.meta_path.insert(0, Watcher(package, action))


class Watcher:
    """Leaves finding and loading to the finders after it, and adds one step to the loader."""

    def __init__(self, package: str, action: "Callable[[], None]") -> None:
        self._package = package
        self._action = action

    def find_spec(
        self, name: str, path: "Sequence[str] | None", target: "ModuleType | None" = None
    ) -> "ModuleSpec | None":
        if name != self._package:
            return None
        others = sys.meta_path[sys.meta_path.index(self) + 1 :]
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if spec is None or spec.loader is None:
            return spec
        execute = spec.loader.exec_module

        def execute_and_act(module: "ModuleType") -> None:
            execute(module)
            if module.__name__ == name:  # The loader of an archive serves other modules too.
                self._action()

        spec.loader.exec_module = execute_and_act  # type: ignore[method-assign]
        return spec


def load_plugins() -> None:
    """The program may have no use for rltasl, so a failure here must not end it."""
    import warnings
    from importlib import import_module, util

    try:
        spec = util.find_spec("rltasl")
        if spec and spec.submodule_search_locations is None:  # To import it would run it.
            raise ImportError(f"{spec.origin} hides the package; rename that file")
        import_module("rltasl")
    except Exception as error:
        warnings.warn(f"Pyomo is without the plugins of rltasl: {error}", stacklevel=1)


after_import("pyomo.environ", load_plugins)

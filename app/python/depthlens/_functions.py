"""A function for each command. The build writes their types to __init__.pyi."""
from inspect import Parameter, Signature
from typing import Any, Callable

from ._commands import COMMANDS, Command
from ._results import Result


def _function_for(command: Command) -> Callable[..., Result]:
    def function(*pictures: Any, **keywords: Any) -> Result:
        return command(pictures, keywords)

    defaults = {**dict.fromkeys(["kind", *command.keywords]), **{name: one[1] for name, one in command.extras.items()}}
    setattr(function, "__signature__", Signature(
        [Parameter("pictures", Parameter.VAR_POSITIONAL),
         *(Parameter(name, Parameter.KEYWORD_ONLY, default=default) for name, default in defaults.items()),
         Parameter("input", Parameter.VAR_KEYWORD)], return_annotation=command.result_type))
    function.__name__ = function.__qualname__ = command.name
    function.__module__ = "depthlens"
    function.__doc__ = command.docstring()
    return function


__all__ = [command.name for command in COMMANDS]
globals().update({command.name: _function_for(command) for command in COMMANDS})

"""What the arguments that are given by position stand for."""
from typing import Any, Mapping, Sequence

from ._errors import Error
from ._frames import Frame, Frames, Input
from ._keywords import INPUT_KEYWORDS, is_path

# The colour image comes first. Where it is in brackets, it may be left out.
_ROLES = {"bpr": "texture depth", "align": "texture depth", "synth": "texture depth", "vqm": "texture depth",
          "compare": "[texture] depth truth", "stereo": "texture other_texture", "denoise": "texture",
          "noise": "texture"}


def roles_of(function: str) -> list[str]:
    return _ROLES.get(function, "[texture] depth").split()


def _changed(frames: Frames, values: Mapping[str, Any]) -> Frames:
    if not values:
        return frames
    for name, value in values.items():
        if INPUT_KEYWORDS[name].takes_arrays and not is_path(value) and len(frames) < len(Frames(frames._input)):
            raise Error(f"a frame of a sequence brings its own pictures; to give it another {name}, pass arrays alone, "
                        "such as frame.texture")
    return Frames(Input(frames._input.paths, {**frames._input.values, **values}), frames._picked)


def frames_of(function: str, pictures: Sequence[Any], values: Mapping[str, Any]) -> Frames:
    """`values` are the input's keywords."""
    if len(pictures) == 1 and isinstance(pictures[0], (Frame, Frames)):
        return _changed(pictures[0]._alone if isinstance(pictures[0], Frame) else pictures[0], values)
    if any(isinstance(picture, (Frame, Frames)) for picture in pictures):
        raise Error("what open() gives is a whole input, and comes alone; or pass frame.texture and frame.depth")
    roles = [role for role in roles_of(function) if role.strip("[]") not in values]
    if len(pictures) == 1 and is_path(pictures[0]) and not {"texture", "depth"} & values.keys():
        return Frames(Input(pictures, values))
    if len(pictures) > len(roles):
        raise Error(f"{function} takes {', '.join(roles_of(function))} by position, each once, and the rest by keyword")
    if len(pictures) < len(roles) and roles[0].startswith("["):
        del roles[0]
    given = {role.strip("[]"): picture for role, picture in zip(roles, pictures) if picture is not None}
    if not given and not {"texture", "depth", "demo"} & values.keys():
        raise Error(f"{function} needs {', '.join(roles_of(function))} as arrays or paths, or what open() gives")
    return Frames(Input([], {**values, **given}))

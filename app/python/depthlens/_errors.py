import re


class Error(ValueError):
    """Bad input or a wrong keyword. The message is one line: the file or array, the cause and the remedy."""


def in_keywords(text: str) -> str:
    """The engine speaks of flags and commands, which here are keywords and functions."""
    text = text.replace("; see --help", "").replace("this command", "this function")
    return re.sub(r"(?<![^\s(])--([a-z][a-z0-9-]*)", lambda flag: repr(flag[1].replace("-", "_")), text)

"""Pasted text of several lines, in a field that has only one."""

_LINE_END = "↵"


def on_one_line(text: str) -> str:
    r"""
    >>> on_one_line("18\r4\r\n")
    '18↵4'
    """
    return _LINE_END.join(text.strip("\r\n").replace("\t", " ").splitlines())


def in_lines(text: str) -> str:
    return text.replace(_LINE_END, "\n")

"""Editing a text in the user's own editor."""

import os
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from ncca_tui.engine.base.errors import InputError, NccaError
from ncca_tui.storage import files


def edit_outside(text: str) -> str:
    """Run $VISUAL or $EDITOR on a copy of the text, and return what it leaves."""
    command = os.environ.get("VISUAL") or os.environ.get("EDITOR") or "vi"
    path = None
    try:
        path = Path(tempfile.mkdtemp(prefix="ncca-"), "rule.yaml")
        files.write_text(path, text, overwrite=False)
        words = [os.path.expanduser(os.path.expandvars(word)) for word in shlex.split(command)]
        status = subprocess.run([*words, path], check=False).returncode
    except (OSError, ValueError) as error:
        if path:
            shutil.rmtree(path.parent, ignore_errors=True)
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot run the editor '{command}': {reason}; set $EDITOR") from None
    try:
        edited = files.read_text(path)
    except NccaError as error:
        error.cause += "; the edit is left in that folder"
        raise
    shutil.rmtree(path.parent, ignore_errors=True)
    if status and edited == text:
        raise InputError(f"the editor '{command}' ended with status {status}")
    return edited

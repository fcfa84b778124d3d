"""How an orbit closes."""

from ncca_tui.engine.running.orbits import Closure


def closure_text(closure: Closure) -> str:
    """Word an orbit's transient and period, and its shift if it has one.

    >>> closure_text(Closure(3, 80, 1, (-1,))), closure_text(Closure(0, 2, 2, (0, 0)))
    ('transient 3, period 80 (1 with shift -1)', 'transient 0, period 2')
    """
    text = f"transient {closure.transient}, period {closure.period}"
    if any(closure.shift):
        shift = ",".join(f"{step:+}" for step in closure.shift)
        text += f" ({closure.shifted_period} with shift {shift})"
    return text

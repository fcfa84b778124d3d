"""The one account of motion that suits a rule, and what it finds."""

from contextlib import suppress
from dataclasses import dataclass, replace

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.substeps import substeps_of
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.states import State
from ncca_tui.engine.particles.account import Account, AccountName, MovePattern
from ncca_tui.engine.particles.blocks import InBlocks
from ncca_tui.engine.particles.in_order import InOrder
from ncca_tui.engine.particles.shares import plainest_shares
from ncca_tui.engine.particles.stated import Stated, StatedBySubsteps, states_its_moves
from ncca_tui.engine.space.neighborhood import Offset


def account_of(rule: Rule, progress: Progress = silent) -> Account:
    """Choose the account of a conserving rule."""
    schedules = substeps_of(rule.schedule)
    parts = [replace(rule, neighborhood=part.neighborhood, local=part) for part in schedules]
    if parts and all(states_its_moves(part, progress) for part in parts):
        return StatedBySubsteps(rule, parts)
    if states_its_moves(rule, progress):
        return Stated(rule)
    return inferred_account(rule)


def account_of_whole_steps(account: Account) -> Account:
    """Replace an account that can only count the jumps of single substeps."""
    return inferred_account(account.rule) if isinstance(account, StatedBySubsteps) else account


def inferred_account(rule: Rule) -> Account:
    """Choose an account that needs nothing but the results of whole steps."""
    reads = max(body.reads for body in rule.bodies)
    limits.SUBSTEP_JUMP_WORK.enforce(reads * len(rule.schedule.reach))
    if rule.dimension == 1:
        return InOrder(rule)
    return InBlocks(rule) if rule.schedule.is_blocks else plainest_shares(rule)


@dataclass(frozen=True)
class Motion:
    """As much of an account as the rule's size allows."""

    rule: Rule
    account: AccountName
    jumps: list[Offset] | None
    moves: list[MovePattern] | None

    @classmethod
    def of(cls, rule: Rule, progress: Progress = silent) -> "Motion":
        try:
            account = account_of(rule, progress)
        except LimitError:
            return cls(rule, "shares", None, None)
        if not rule.schedule.noise:
            with suppress(LimitError):
                moves = account.moves(progress)
                jumps = sorted({move.departure.jump for move in moves})
                return cls(rule, account.name, jumps, moves)
        return cls(rule, account.name, account.jumps(progress), None)


@dataclass(frozen=True)
class Move:
    """Where `pattern` matches, `count` particles of the cell at offset 0 jump `jump` cells right.

    Moves with the same jump may both match, and then they agree: they count once.
    """

    pattern: dict[int, tuple[State, ...]]
    """The states allowed at each offset that matters."""
    count: int
    jump: int


def moves_on_line(rule: Rule, progress: Progress = silent) -> list[Move]:
    """List the moves of a conserving rule on a line, with states as users see them."""
    rule.require_uniform_1d("particle motion")
    limits.PARTICLES.enforce(max(rule.states.heights()))
    account = InOrder(rule) if substeps_of(rule.schedule) else account_of(rule, progress)
    return [
        Move(
            {
                at: tuple(rule.states[state] for state in allowed)
                for (at,), allowed in pattern.items()
            },
            particles,
            departure.jump[0],
        )
        for departure, pattern, particles in account.moves(progress)
    ]

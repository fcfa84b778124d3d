"""The keys of each result, in the order in which they were released."""

import pytest

INFO = (
    "name description source dimension states names neighborhood wolfram map weights parameters "
    "noise phases tile reversible inverse never_increases never_decreases moves "
    "marks fields boundary quantities"
)
SEARCH = "found m n k encoding max_block max_steps stopped_at"


@pytest.mark.parametrize(
    ("line", "keys"),
    [
        ("info 184", INFO),
        ("info life", INFO),
        ("inverse 184", "reversible collision"),
        ("relabel 184", "relabelable labels smallest laws forced_equal method"),
        ("repair 110", "changes smallest entries rule"),
        ("complete convoys", "states offset neighborhood gaps check"),
        ("simulate 110", "m n k encoding"),
        ("embed 90 146", SEARCH),
        ("embed 110 184 --max-block 1", SEARCH),
        ("embed 90 146 --encoding 0=00,1=01", "found m n k encoding counterexample"),
        ("invariants 14", "dimension basis"),
        ("census 2 3", "count"),
        ("survey 2 2", "rules finished"),
        ("run 184", "rows totals"),
    ],
)
def test_the_keys_keep_their_order(ncca, line, keys):
    assert list(ncca(*line.split(), "--json").json) == keys.split()

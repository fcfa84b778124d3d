def test_sums_are_written_short(ncca):
    assert "range 2  #10\n" in ncca("invariants", 12, "--range", 4).out
    assert ncca("invariants", 30, "--range", 5, "--json").json == {"dimension": 0, "basis": []}
    assert ncca("invariants", 204, "--range", 5, "--json").json["dimension"] == 16
    assert ncca("invariants", 30, "--range", 40).status == 3
    assert ncca("invariants", "life", "--range", 2).status == 0

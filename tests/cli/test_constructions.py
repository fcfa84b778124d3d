from ncca_tui import check, run


def test_sand_with_four_states_on_seven_inputs_is_completed_and_saved(ncca):
    done = ncca(
        "complete", "falling-sand", "--values", "air=0,sand=1,rock=3", "-o", "a.yaml", "--json"
    )
    assert done.status == 0
    assert done.json["gaps"] == [2]
    assert check("a.yaml")


def test_no_completion_in_time_is_status_3(ncca):
    late = ncca("complete", "falling-sand", "--values", "air=0,sand=1,rock=3", "--seconds", 0)
    assert late.status == 3
    assert "no completion was found" in late.err


def test_embed_rescale_and_simulate(ncca):
    assert ncca("embed", 90, 146, "--json").json["m"] == 2
    no = ncca("embed", 110, 184, "--max-block", 3, "--max-steps", 2)
    assert no.status == 1
    assert "up to 3 cells, up to 2 steps" in no.out
    assert ncca("embed", 90, 146, "--encoding", "0=00,1=01", "--steps", 2).status == 0
    assert "The host gives" in ncca("embed", 90, 146, "--encoding", "0=00,1=01").out
    assert ncca("rescale", 184, 2, 1, -1, "--json").json["neighborhood"] == [-2, -1, 0]
    blocks = ncca("simulate", 110, "--host", "universal", "--json").json
    assert [len(block) for block in blocks["encoding"].values()] == [blocks["m"]] * 2


def test_inverse_compose_and_what_does_not_apply(ncca):
    none = ncca("inverse", 184, "--json")
    first, second = (run(184, ring, steps=1, last=True).tolist() for ring in none.json["collision"])
    assert none.status == 1
    assert first == second
    assert ncca("info", 170, "--json").json["inverse"] == "12,n=2,l=1"
    assert ncca("compose", 170, 184, "-o", "c.yaml").status == 0
    assert check("c.yaml")
    for line in (
        "compose 184 burgers",
        "compose 184 life",
        "inverse life",
        "census 2",
        "census 2 3 --symmetric",
        "census 2 --on toom --reversible",
        "census 2 --on square",
    ):
        assert ncca(*line.split()).status == 2, line

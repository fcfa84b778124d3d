"""The examples with which each command's help ends."""

EXAMPLES = {
    "explore": ("ncca 184", "ncca nasch --set p=0.5"),
    "list": ("ncca list", "ncca list . --json"),
    "new": ("ncca new", "ncca new traffic -o my-traffic.yaml"),
    "info": ("ncca info 184", "ncca info falling-sand --json"),
    "run": ("ncca run 184 --init 0110100 --steps 3", "ncca run nasch --density 0.3 -o jams.png"),
    "check": (
        "ncca check 184",
        "ncca check nasch --set vmax=2,p=0.3",
        "ncca check 14 --quantity 'x[0] > x[1]'",
    ),
    "relabel": ("ncca relabel moreira-example -o numbered.yaml",),
    "complete": ("ncca complete moreira-example --values a=0,b=3,c=1",),
    "simulate": ("ncca simulate 110 -o host.yaml",),
    "embed": ("ncca embed 90 146", "ncca embed 90 146 --encoding 0=00,1=01 --steps 2"),
    "invariants": ("ncca invariants 14 --range 5", "ncca invariants q2r --range 2x2"),
    "flow": (
        "ncca flow 184 --points 11",
        "ncca flow tasep --sweep p=0.5,1 --width 50 --points 5 -o flow.csv",
    ),
    "measure": (
        "ncca measure open-tasep --profile --width 50 --steps 500",
        "ncca measure nasch --histogram --steps 500",
        "ncca measure 184 --observe 'x[0] and x[1]' --series --steps 100 --log xy",
        "ncca measure open-tasep --sweep alpha=0..1:5 --sweep beta=0.2,0.9 --steps 200 --csv",
    ),
    "flux": ("ncca flux 184", "ncca flux quick-start --format latex"),
    "census": ("ncca census 3 3", "ncca census 2 --on von-neumann --list"),
    "survey": ("ncca survey 2 4 --sort flow --top 5", "ncca survey 4 3 --sample 10 --csv"),
    "repair": ("ncca repair 110 -o nearest.yaml",),
    "inverse": ("ncca inverse 170",),
    "compose": ("ncca compose 184 226 -o both.yaml",),
    "convert": ("ncca convert B3/S23 -o life.yaml", "ncca convert 184 -o table.tex"),
    "autocomplete": ("ncca autocomplete bash",),
    "rescale": ("ncca rescale 184 2 2",),
}

"""The model language as its description has it, cell by cell, in Python's own `eval`."""

import functools
import itertools
import json
import math

import numpy as np

from ncca_tui.engine.loading.formats.yaml.reading import read_yaml

compiled = functools.cache(lambda text: compile(str(text), "a formula", "eval"))


class Layer(int):
    """A cell's own value, which gives those of its neighbours by their offsets."""

    def __new__(cls, read, origin):
        layer = super().__new__(cls, read(origin))
        layer.read = read
        return layer

    def __getitem__(self, offset):
        return self.read(offset if isinstance(offset, tuple) else (offset,))


class Names(dict):
    """What the names in a formula mean at one cell."""

    def __init__(self, model, cells, time, draws, place):
        super().__init__(model.constants, time=time, place=place[0], row=place[0], column=place[-1])
        self.model, self.place = model, place
        self.layers = draws | {"x": cells}

    def __missing__(self, name):
        model = self.model
        if name in self.layers or name in model.fields:
            layer = self.layers.get(name, self.layers["x"])

            def read(offset):
                value = int(layer[moved(self.place, offset, layer.shape)])
                return model.split(value)[name] if name in model.fields else value

            return Layer(read, (0,) * layer.ndim)
        arguments, text = model.definitions[name]
        return self.value(f"lambda {arguments}: {text}" if arguments else text)

    def value(self, text):
        return eval(compiled(text), self)


def moved(place, offset, shape):
    return tuple((at + step) % size for at, step, size in zip(place, offset, shape, strict=True))


class Interpreter:
    """Takes the keys of a rule file. Its cells hold the numbers of states."""

    def __init__(self, keys):
        self.keys = keys
        self.fields = keys.get("fields", {})
        self.constants = keys.get("states", {})
        self.numbers = list(self.constants.values() or range(math.prod(self.fields.values())))
        self.empty = min(self.numbers)
        self.weights = dict(zip(self.numbers, keys["weights"], strict=True))
        heads = {head.rstrip(")").partition("("): text for head, text in keys["define"].items()}
        self.definitions = {name: (given, text) for (name, _, given), text in heads.items()}

    def __repr__(self):
        return json.dumps(self.keys)

    def rule(self):
        return read_yaml(repr(self))

    def total(self, cells):
        return sum(self.weights[number] for number in np.ravel(cells).tolist())

    def split(self, number):
        values = {}
        for name, size in self.fields.items():
            number, values[name] = divmod(number, size)
        return values

    def joined(self, values):
        number = 0
        for name, size in reversed(self.fields.items()):
            assert 0 <= values[name] < size
            number = number * size + values[name]
        return number

    def is_particle(self, number):
        return bool(next(iter(self.split(number).values())) if self.fields else number - self.empty)

    def outcomes(self, cells, time, draws, body=None):
        """Give all that one step can make, flat. Only `clash: random` makes more than one."""
        body = body or self.keys
        if "phases" in body:
            return self.outcomes(cells, time, draws, body["phases"][time % len(body["phases"])])
        if "substeps" in body:
            found = {tuple(cells.ravel().tolist())}
            for part in body["substeps"]:
                tori = (np.reshape(flat, cells.shape) for flat in found)
                found = set().union(*(self.outcomes(each, time, draws, part) for each in tori))
            return found
        if "move" in body:
            return self._after_move(body["move"], cells, time, draws)
        places = (Names(self, cells, time, draws, place) for place in np.ndindex(cells.shape))
        if "lookup" in body:
            words = ([names["x"][step] for step in body["neighborhood"]] for names in places)
            table = dict(
                zip(
                    itertools.product(self.numbers, repeat=len(body["neighborhood"])),
                    body["lookup"][::-1],
                    strict=True,
                )
            )
            return {tuple(self.numbers[int(table[tuple(word)])] for word in words)}
        if "flux" in body:
            return {tuple(self._after_flux(body["flux"], names, time, draws) for names in places)}
        return {tuple(self._assigned(body["formula"], names) for names in places)}

    def _assigned(self, texts, names):
        if not isinstance(texts, dict):
            return int(names.value(texts))
        given = {name: names.value(text) for name, text in texts.items()}
        return self.joined(self.split(int(names["x"])) | given)

    def _after_flux(self, flux, names, time, draws):
        cells = names.layers["x"]

        def gain(texts):
            total = 0
            for back, text in zip((-np.eye(cells.ndim, dtype=int)).tolist(), texts, strict=True):
                earlier = Names(self, cells, time, draws, moved(names.place, back, cells.shape))
                total += earlier.value(text) - names.value(text)
            return int(total)

        if not isinstance(flux, dict):
            return names["x"] + gain(flux)
        given = {name: names[name] + gain(texts) for name, texts in flux.items()}
        return self.joined(self.split(int(names["x"])) | given)

    def wishes(self, move, cells, time, draws):
        """For each particle's place, give its jump and what it becomes."""
        found = {}
        for place in np.ndindex(cells.shape):
            if self.is_particle(int(cells[place])):
                names = Names(self, cells, time, draws, place)
                jump = tuple(map(int, np.ravel(names.value(move["by"]))))
                texts = move.get("becomes", cells[place])
                found[place] = jump, self._assigned(texts, names)
        return found

    def _after_move(self, move, cells, time, draws):
        wishes = self.wishes(move, cells, time, draws)
        rivals = {}
        for place, (jump, _) in wishes.items():
            rivals.setdefault(moved(place, jump, cells.shape), []).append(place)
        clash = move.get("clash")
        if clash:
            rivals = {
                target: places
                for target, places in rivals.items()
                if target not in wishes and (clash == "random" or len(places) == 1)
            }
        else:
            # The earlier cell is the one that the longer jump comes from.
            rivals = {target: [max(places, key=wishes.get)] for target, places in rivals.items()}
        found = set()
        for winners in itertools.product(*rivals.values()):
            ends = {place: place for place in wishes if clash}
            after = np.full(cells.shape, self.empty)
            for place, end in (ends | dict(zip(winners, rivals, strict=True))).items():
                after[end] = wishes[place][1]
            found.add(tuple(after.ravel().tolist()))
        return found

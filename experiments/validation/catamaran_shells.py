"""A catamaran with a cross-deck of frames, as shells for CalculiX: both halves, with every frame and bulkhead."""

import itertools
from typing import NamedTuple

import jax
import numpy as np

from experiments.validation.flat_shells import Shells, Wall
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.design.catamaran.structure import Equivalent, HalfStructure
from jaxmarine.structure.panels.stiffened import TeeBar

_STIFFENERS, _STIFFENER_HEIGHT = 0.2, 0.08  # A bulkhead's, as a share of its thickness and in metres.


class Built(NamedTuple):
    model: Shells
    frames: np.ndarray


def build(craft: Catamaran, equivalent: Equivalent, half: HalfStructure, *, poisson_ratio: float, count: int) -> Built:
    """Longitudinals are spread into a layer with their area and second moment. Web frames are flat bars likewise.

    There are `count` bulkheads in each hull.
    """
    craft, wet_deck = jax.tree.map(np.asarray, craft), float(equivalent.wet_deck_level)
    hulls, framing, metal, loss = craft.hulls, craft.framing, craft.metal, float(craft.metal.corrosion)
    assert framing is not None and craft.plating.web is not None
    inner, outer, deck = (
        0.5 * float(hulls.span),
        float(0.5 * hulls.span + hulls.beam),
        wet_deck + float(hulls.deck_height),
    )
    edges = np.asarray(half.stations)[np.cumsum([0, *half.layout.bays])]
    parts = [_cut(start, end, float(framing.frame_spacing)) for start, end in itertools.pairwise(edges)]
    frames, in_deck = np.unique(np.concatenate(parts)), parts[1]
    floor = framing.frame_of("bottom")
    x, ring = _halved(frames), float(framing.frame.height)
    tunnel, lower = (
        np.linspace(0.0, inner, 5),
        np.concatenate(
            [[0.0], np.linspace(floor.height, 0.5 * wet_deck, 3), np.linspace(0.5 * wet_deck, wet_deck, 3)[1:]]
        ),
    )
    across, upper = (
        np.concatenate([[inner], np.linspace(inner + ring, outer - ring, 4), [outer]]),
        np.linspace(wet_deck, deck, 3),
    )
    model = Shells(float(metal.youngs_modulus), poisson_ratio, float(metal.density))

    def plating(name: str, side: int) -> Wall:
        own = framing.longitudinals[name]
        return _spread(float(craft.field(name).plate), own.section.thinned(loss), float(own.spacing), 0, side)

    bars, thickness = framing.longitudinals["wet_deck"], float(craft.plating.web) - loss
    web = _spread(thickness, TeeBar(bars.section.height, 0.0, thickness), float(bars.spacing), 2, 1)
    ring_web, floor_web = (
        Wall(float((bar.wall - loss) * (1.0 + 3.0 * bar.width / bar.height))) for bar in (framing.frame, floor)
    )
    each = float(craft.plating.bulkheads) / count
    bulkhead = Wall((1.0 - _STIFFENERS) * each, _STIFFENER_HEIGHT, _STIFFENERS * each / _STIFFENER_HEIGHT, 2, 1)
    bulkheads = frames[np.abs(frames[None] - np.linspace(0.0, frames[-1], count)[:, None]).argmin(axis=1)]
    for side in (1, -1):
        model.rectangle(plating("bottom", 1), x, side * across, 0.0)
        model.rectangle(plating("deck", -1), x, side * across, deck)
        model.rectangle(plating("deck", -1), _halved(in_deck), side * tunnel, deck)
        model.rectangle(plating("wet_deck", 1), _halved(in_deck), side * np.union1d(tunnel, across), wet_deck)
        for y, inwards in [(inner, side), (outer, -side)]:
            model.rectangle(plating("side", inwards), x, side * y, np.union1d(lower, upper))
        for frame in frames:
            crosses = frame in in_deck
            if crosses:
                model.rectangle(web, frame, side * np.union1d(tunnel, across), upper)
            heights = lower if crosses else np.union1d(lower, upper)
            if frame in bulkheads:
                model.rectangle(bulkhead, frame, side * across, heights)
                continue
            for y in (across[:2], across[-2:]):
                model.rectangle(ring_web, frame, side * y, heights)
            model.rectangle(floor_web, frame, side * across[1:-1], lower[:2])

    carried = np.asarray(half.carried)
    built = Built(model, frames)
    for node, mass in enumerate(at_nodes(built, half, carried[:, None], mirror=np.ones(1))[:, 0]):
        if mass > 0.0:
            model.masses[node] = mass
    return built


def shares(built: Built, half: HalfStructure, side: int = 1) -> np.ndarray:
    """Each shell node's share in each node of the product's model: those on the frames before and abaft it."""
    weights = np.zeros((len(half.mass), len(built.model.nodes)))
    for index, (x, y, z) in enumerate(np.asarray(half.membranes.points)):
        for frame, one in zip(built.frames, np.eye(built.frames.size), strict=True):
            if (share := np.interp(x, built.frames, one)) > 1e-9:
                weights[index, built.model.node(frame, side * y, z)] = share
    return weights


def at_nodes(built: Built, half: HalfStructure, values: np.ndarray, *, mirror: np.ndarray) -> np.ndarray:
    """Masses or forces at the product's nodes, and their images times `mirror`, at the shells' nodes."""
    return shares(built, half).T @ values + shares(built, half, -1).T @ (values * mirror)


def _spread(plate: float, bar: TeeBar, spacing: float, axis: int, side: int) -> Wall:
    height, width, wall = float(bar.height), float(bar.width), float(bar.wall)
    equal = height * np.sqrt((height + 3.0 * width) / (height + width))
    return Wall(plate, equal, (height + width) * wall / (spacing * equal), axis, side)


def _cut(start: float, end: float, spacing: float) -> np.ndarray:
    return np.linspace(start, end, max(round((end - start) / spacing), 1) + 1)


def _halved(lines: np.ndarray) -> np.ndarray:
    return np.union1d(lines, 0.5 * (lines[1:] + lines[:-1]))

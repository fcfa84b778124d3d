"""Pictures of cells as PNG, SVG and GIF: square cells, flat colours, no frame."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, BinaryIO
from xml.sax.saxutils import escape

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.progress import Progress
from ncca_tui.render.flashing import flashes, luminance
from ncca_tui.render.text import printable

if TYPE_CHECKING:
    from PIL.Image import Image

_FRAME_MILLISECONDS = 80
# Nothing may flash more than three times a second.
_FLASH_MILLISECONDS = 340
_DOTS_AN_INCH = 300


def fitting_scale(shape: Sequence[int], side: int) -> int:
    """Choose the pixels to a cell that give about this side and keep all frames in the limit."""
    allowed = math.isqrt(limits.PIXELS.most // math.prod(shape))
    return max(1, min(32, side // max(shape[-2:]), allowed))


def image_of(picture: Array, colors: Sequence[str], scale: int) -> "Image":
    from PIL import Image

    limits.PIXELS.enforce(picture.size * scale**2)
    palette = b"".join(bytes.fromhex(color[1:]) for color in colors)
    if len(colors) > 256:
        image = Image.fromarray(np.frombuffer(palette, np.uint8).reshape(-1, 3)[picture])
    else:
        image = Image.fromarray(picture.astype(np.uint8))
        image.putpalette(palette)
    return image.resize((image.width * scale, image.height * scale), Image.Resampling.NEAREST)


def write_png(
    file: BinaryIO, picture: Array, colors: Sequence[str], scale: int, title: str
) -> None:
    from PIL.PngImagePlugin import PngInfo

    notes = PngInfo()
    notes.add_text("Title", printable(title))
    image_of(picture, colors, scale).save(file, "PNG", pnginfo=notes, dpi=(_DOTS_AN_INCH,) * 2)


def write_gif(
    file: BinaryIO, frames: Array, colors: Sequence[str], scale: int, progress: Progress
) -> None:
    """Write a frame for each time. Pillow's own writer would merge equal ones and blur colours."""
    from PIL import GifImagePlugin

    limits.PIXELS.enforce(frames.size * scale**2, "use fewer steps or a smaller scale")
    limits.GIF_SIDE.enforce(max(frames.shape[1:]) * scale)
    distinct, color_of_state = np.unique(colors, return_inverse=True)
    own_palettes = len(distinct) > limits.GIF_COLORS.most
    for time, cells in enumerate(frames):
        progress("Drawing the frames", time / len(frames))
        picture = color_of_state[cells]
        palette = distinct
        if own_palettes:
            used, places = np.unique(picture, return_inverse=True)
            limits.GIF_COLORS.enforce(len(used), "a PNG can have more")
            picture = places.reshape(cells.shape)
            palette = distinct[used]
        image = image_of(picture, palette.tolist(), scale)
        if time == 0:
            file.writelines(GifImagePlugin.getheader(image, info={"loop": 0})[0])
        next_cells = frames[(time + 1) % len(frames)]
        is_flash = flashes(luminance(cells, colors), luminance(next_cells, colors))
        duration = _FLASH_MILLISECONDS if is_flash else _FRAME_MILLISECONDS
        options = {"duration": duration, "include_color_table": own_palettes}
        file.writelines(GifImagePlugin.getdata(image, (0, 0), **options))
    file.write(b";")


def write_svg(
    file: BinaryIO, picture: Array, colors: Sequence[str], scale: int, title: str
) -> None:
    """Write a path for each colour over the commonest, with a rectangle for each run of cells."""
    height, width = picture.shape
    begins = np.ones(picture.shape, bool)
    begins[:, 1:] = picture[:, 1:] != picture[:, :-1]
    limits.SVG_SHAPES.enforce(int(begins.sum()), "a PNG can be larger")
    starts = np.flatnonzero(begins)
    lengths = np.diff(starts, append=picture.size)
    states = picture.ravel()[starts]
    paper = int(np.bincount(picture.ravel()).argmax())
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * scale}" '
        f'height="{height * scale}" viewBox="0 0 {width} {height}" shape-rendering="crispEdges">',
        f"<title>{escape(printable(title))}</title>",
        f'<rect width="{width}" height="{height}" fill="{colors[paper]}"/>',
    ]
    for state in np.setdiff1d(states, paper).tolist():
        runs = zip(starts[states == state].tolist(), lengths[states == state].tolist(), strict=True)
        outline = "".join(f"M{at % width} {at // width}h{run}v1h-{run}z" for at, run in runs)
        lines.append(f'<path fill="{colors[state]}" d="{outline}"/>')
    file.write("\n".join((*lines, "</svg>\n")).encode())

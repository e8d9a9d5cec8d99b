"""The two neural networks in rapidocr's wheel: one finds lines, and one spells them.

They are run directly. rapidocr's own driver downloads what it misses, logs to the terminal, and
pads the lines of a batch to one width, which costs time and makes one line depend on another.
"""

from functools import cache
from importlib import resources
from importlib.resources.abc import Traversable
from typing import Any

import numpy as np
import onnxruntime
from numpy.typing import NDArray

FINDER = "PP-OCRv6_det_small.onnx"
SPELLER = "PP-OCRv6_rec_small.onnx"

Pixels = NDArray[Any]
Chances = NDArray[np.float32]


def are_installed() -> bool:
    return all(_file(model).is_file() for model in (FINDER, SPELLER))


def _file(model: str) -> Traversable:
    return resources.files("rapidocr") / "models" / model


@cache
def _session(model: str) -> Any:
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    # There is a worker process for each core, and sums must not depend on how they are shared out.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 4
    options.enable_mem_pattern = False
    data = _file(model).read_bytes()
    return onnxruntime.InferenceSession(data, options, providers=["CPUExecutionProvider"])


def _run(model: str, grey: Pixels) -> Chances:
    session = _session(model)
    planes = np.repeat((grey.astype(np.float32) / 127.5 - 1)[None, None], 3, axis=1)
    result: Chances = session.run(None, {session.get_inputs()[0].name: planes})[0][0]
    return result


def text_chances(grey: Pixels) -> Chances:
    """For each pixel, the chance that it lies in the core of a line. Sides are multiples of 32."""
    chances: Chances = _run(FINDER, grey)[0]
    return chances


def letter_chances(strip: Pixels) -> Chances:
    """For each step along a strip 48 pixels high, the chance of each entry of `alphabet`."""
    return _run(SPELLER, strip)


@cache
def alphabet() -> tuple[str, ...]:
    """The first entry stands for no letter."""
    listed = _session(SPELLER).get_modelmeta().custom_metadata_map["character"]
    return ("", *listed.removesuffix("\n").split("\n"), " ")

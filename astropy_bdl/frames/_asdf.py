"""The ASDF extension for bare frames. Only asdf imports this, through the package's entry point.

A `~astropy.coordinates.SkyCoord` needs no extension: asdf-astropy saves its frame by name.
"""

from typing import Any

from astropy.coordinates import BaseCoordinateFrame
from astropy.coordinates.representation import DIFFERENTIAL_CLASSES, REPRESENTATION_CLASSES

from .. import frames
from .._bridge.portable_asdf import TableConverter

_FRAMES = {name.lower(): getattr(frames, name) for name in frames.__all__}
_TAG = "asdf://astropy_bdl/tags/frame-1.0.0"
_COMPONENTS = {
    "representation_type": REPRESENTATION_CLASSES,
    "differential_type": DIFFERENTIAL_CLASSES,
}


class FrameConverter:
    """A frame as its name, its attributes, its kinds of components and its data, if any."""

    tags = (_TAG,)
    types = tuple(_FRAMES.values())

    def to_yaml_tree(self, frame: BaseCoordinateFrame, tag: str, context: Any) -> dict[str, Any]:
        attributes = {
            name: value
            for name in frame.frame_attributes
            if not frame.is_frame_attr_default(name) and (value := getattr(frame, name)) is not None
        }
        # Saving rounds a time, after which an equinox would no longer follow its obstime.
        if "equinox" in attributes and attributes["equinox"] is attributes.get("obstime"):
            del attributes["equinox"]
        node = {"name": frame.name, "frame_attributes": attributes}
        for key, classes in _COMPONENTS.items():
            names = {kind: name for name, kind in classes.items()}
            if (kind := getattr(frame, key)) in names:
                node[key] = names[kind]
        if frame.has_data:
            node["data"] = frame.data.without_differentials()
            if frame.data.differentials:  # which asdf-astropy leaves out of a representation
                node["differentials"] = dict(frame.data.differentials)
        return node

    def from_yaml_tree(self, node: dict[str, Any], tag: str, context: Any) -> BaseCoordinateFrame:
        if (name := node.get("name")) not in _FRAMES:
            raise ValueError(
                f"This file holds the frame {name!r}, which this release of astropy_bdl lacks: "
                "upgrade the package."
            )
        data = [node["data"]] if "data" in node else []
        if "differentials" in node:
            data = [node["data"].with_differentials(dict(node["differentials"]))]
        components = {key: node[key] for key in _COMPONENTS if key in node}
        return _FRAMES[name](*data, **components, **node["frame_attributes"])


class FramesExtension:
    """What asdf asks of an extension."""

    extension_uri = "asdf://astropy_bdl/extensions/frames-1.0.0"
    tags = (_TAG,)
    converters = (FrameConverter(), TableConverter())


def get_extensions() -> list[FramesExtension]:
    """Return the extensions, for the entry point ``asdf.extensions``."""
    return [FramesExtension()]

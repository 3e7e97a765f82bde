"""Which pictures a scene gets."""

from dataclasses import dataclass

from timberfem.post.scenes.scene import Role, Scene

IN_CONTEXT: tuple[Role, ...] = ("members", "marks", "ghost", "parts", "scenery")
EVERY_ROLE: tuple[Role, ...] = (*IN_CONTEXT, "forces")
_BARE: tuple[Role, ...] = ("members", "marks", "ghost")


@dataclass(frozen=True)
class Shot:
    """One picture, saved as NAME.png. It carries the labels of its `topic`."""

    name: str
    heading: str
    state: str
    view: str
    field: str
    roles: tuple[Role, ...]
    topic: str


def shots(scene: Scene) -> tuple[Shot, ...]:
    chief, state = scene.field, scene.caption
    found = [Shot("scene", scene.title, state, "whole", chief, IN_CONTEXT, chief)]
    if "detail" in scene.views:
        heading = "Close-up of the largest value"
        found.append(Shot("scene-detail", heading, state, "detail", chief, IN_CONTEXT, "detail"))
    if any(layer.role == "forces" for layer in scene.layers):
        field = "displacement" if "displacement" in scene.scales else chief
        roles: tuple[Role, ...] = (*_BARE, "forces")
        found.append(
            Shot("scene-loads", "Loads and reactions", state, "loads", field, roles, "forces")
        )
    if "utilisation" in scene.scales and chief != "utilisation":
        heading, field = "How much of each member's capacity is used", "utilisation"
        found.append(Shot("scene-utilisation", heading, state, "bare", field, _BARE, field))
    return tuple(found)

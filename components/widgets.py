"""Small controls that send commands. assets/commands.js listens for their clicks."""

import json
from typing import Any

import dash_mantine_components as dmc
from dash.development.base_component import Component

from components.session import Command, Notice


def sends(command: Command) -> dict[str, Any]:
    """The property that makes any component send a command when it is clicked."""
    return {"data-command": json.dumps([command.name, *command.arguments])}


def aria(**attributes: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in attributes.items()}


def button(label: str, name: str, *arguments: Any, **style: Any) -> Component:
    style = {"variant": "default", "size": "xs"} | style
    return dmc.Button(label, **style, **sends(Command(name, arguments)))


def notice_bar(notice: Notice) -> Component:
    parts: list[Any] = [notice.text]
    if notice.command:
        command = notice.command
        parts.append(
            button(notice.offer, command.name, *command.arguments, variant="filled", ml="sm")
        )
    colour = {"info": "blue", "error": "red"}[notice.tone]
    return dmc.Alert(parts, color=colour, withCloseButton=True, closeButtonLabel="Dismiss", py=8)

"""A design file to rows and back, in a number of queries that does not depend on its size."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db import connection
from django.db.models import BigIntegerField, F, Value

from ductnoise.engine.read.walk import TOP_LISTS, part_lists
from projects.models import Element, Path, Project, Room, Source, System
from projects.models.fields import to_json
from projects.models.network import PartRow

Design = dict[str, Any]
# By collection. Systems come before their elements, which are read into them.
_TABLES: dict[str, type[PartRow]] = {
    "systems": System,
    "rooms": Room,
    "sources": Source,
    "paths": Path,
    "elements": Element,
}
_LOOK_UP_KEYS = ("id", "name", "kind")
_LOOK_UP_LENGTH = 200


def header_of(design: Design) -> Design:
    """The emptied lists keep their place, so that an absent list and an empty one stay different."""
    return {key: [] if key in TOP_LISTS else value for key, value in design.items()}


def read(project_id: int) -> tuple[Design, int]:
    """The design and its version. One statement sees one moment, so a save in progress cannot tear it."""
    zero = Value(0, BigIntegerField())
    header = Project.objects.filter(pk=project_id).order_by()
    parts = [
        model.objects.filter(project=project_id)
        .order_by()
        .values_list("data", Value(name), "position", F("system__position") if model is Element else zero)
        for name, model in _TABLES.items()
    ]
    rows: dict[str, list[tuple[int, int, Design]]] = {}
    for data, name, position, parent in header.values_list("header", Value(""), "version", zero).union(
        *parts, all=True
    ):
        rows.setdefault(name, []).append((position, parent, data))
    if "" not in rows:
        raise Project.DoesNotExist
    [(version, _, design)] = rows[""]
    for name in _TABLES:
        for _, parent, data in sorted(rows.get(name, []), key=lambda row: row[0]):
            (design["systems"][parent]["elements"] if name == "elements" else design[name]).append(data)
    return design, version


def write(project_id: int, design: Design) -> None:
    """Call it in a transaction that holds the project's row."""
    parts: dict[str | int, list[Design]] = defaultdict(list)
    system_places: list[int] = []  # of each element
    for place, listed in part_lists(design):
        parts[place[-1]] += listed
        if place[-1] == "elements":
            system_places += [int(place[1])] * len(listed)
    parts["systems"] = [each | {"elements": []} if "elements" in each else each for each in parts["systems"]]
    for name in TOP_LISTS:
        _upsert(_TABLES[name], project_id, parts[name])
    system_ids = list(System.objects.filter(project=project_id).values_list("pk", flat=True))
    _upsert(Element, project_id, parts["elements"], system_ids=[system_ids[place] for place in system_places])
    for name, model in reversed(_TABLES.items()):
        _drop_surplus(model, project_id, len(parts[name]))


def _look_up_values(part: Design) -> list[str]:
    return [v[:_LOOK_UP_LENGTH] if isinstance(v := part.get(key), str) else "" for key in _LOOK_UP_KEYS]


def _upsert(
    model: type[PartRow], project_id: int, parts: Sequence[Design], system_ids: Sequence[int] | None = None
) -> None:
    # Plain SQL: the ORM would build a model per row, split the rows into batches and rewrite unchanged ones.
    table = model._meta.db_table
    columns = ['"key"', "name", "kind", "data"] + ([] if system_ids is None else ["system_id"])
    rows: list[list[Any]]
    rows = [[project_id, index, *_look_up_values(part), to_json(part)] for index, part in enumerate(parts)]
    for row, system_id in zip(rows, system_ids or [], strict=False):
        row.append(system_id)
    updates = ", ".join(f"{column} = excluded.{column}" for column in columns)
    statement = (
        f'INSERT INTO {table} (project_id, "position", {", ".join(columns)})'
        f" VALUES (%s, %s{', %s' * len(columns)})"
        f' ON CONFLICT (project_id, "position") DO UPDATE SET {updates}'
        f" WHERE {' OR '.join(f'{table}.{c} <> excluded.{c}' for c in columns[3:])}"
    )
    with connection.cursor() as cursor:
        cursor.executemany(statement, rows)


def _drop_surplus(model: type[PartRow], project_id: int, count: int) -> None:
    with connection.cursor() as cursor:
        statement = f'DELETE FROM {model._meta.db_table} WHERE project_id = %s AND "position" >= %s'
        cursor.execute(statement, [project_id, count])

"""One archive of a whole programme, independent of the database that it came from.

`manifest.json` names the migrations that had been applied, `tables/` holds a line of JSON for each row, and `files/`
the stored files under their hashes. A restore builds that very schema, fills it, and then migrates to today's.
"""

import base64
import hashlib
import json
import os
import shutil
import zlib
from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from calculation import __version__
from records.changes import snapshot
from records.integrity import file_problem
from records.models import StoredFile, storage_key

FORMAT = 1
REBUILT_APPS = {"auth", "axes", "contenttypes", "sessions"}
Migrations = list[tuple[str, str]]


class BackupError(Exception):
    pass


def write_backup(path: Path) -> list[str]:
    """Returns the files that were left out because they are damaged. The archive appears only when it is whole."""
    if path.exists():
        raise BackupError("it exists already")
    draft = path.with_name(f".{path.name}.partial")
    draft.touch(mode=0o600)
    try:
        with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=3) as archive:
            with snapshot():
                applied = _applied()
                if not applied:
                    raise BackupError("the database is empty")
                tables = {_member(model): _write_table(archive, model) for model in _tables(applied)}
                names = dict(StoredFile.objects.values_list("sha256", "name"))
            problems = {sha256: problem for sha256, name in names.items() if (problem := file_problem(sha256, name))}
            for sha256 in sorted(names.keys() - problems.keys()):
                with (
                    default_storage.open(storage_key(sha256)) as source,
                    archive.open(f"files/{sha256}", "w", force_zip64=True) as target,
                ):
                    shutil.copyfileobj(source, target)
            manifest = {"format": FORMAT, "version": __version__, "written": timezone.now().isoformat()}
            archive.writestr("manifest.json", json.dumps(manifest | {"migrations": applied, "tables": tables}))
        with draft.open("rb") as written:
            os.fsync(written.fileno())
        draft.rename(path)
    finally:
        draft.unlink(missing_ok=True)
    return list(problems.values())


def restore_backup(path: Path) -> None:
    try:
        with ZipFile(path) as archive:
            applied = _verify(archive)
            _build_schema(applied)
            for name in archive.namelist():
                if name.startswith("files/"):
                    with archive.open(name) as stream:
                        default_storage.save(storage_key(name.removeprefix("files/")), File(stream))
            tables = _tables(applied)
            with transaction.atomic(), connection.cursor() as cursor:
                for model in tables:
                    rows = _read_table(archive, model)
                    while batch := list(islice(rows, 2000)):
                        model._base_manager.bulk_create(batch)
                for statement in connection.ops.sequence_reset_sql(no_style(), tables):
                    cursor.execute(statement)
    except (BadZipFile, KeyError, zlib.error) as error:
        raise BackupError(f"it is not a whole backup ({error})") from error
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def _verify(archive: ZipFile) -> Migrations:
    manifest = json.loads(archive.read("manifest.json"))
    applied = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or set(applied) - set(MigrationLoader(None).graph.nodes):
        raise BackupError(f"it was written by a later version ({manifest['version']}); upgrade first")
    files = {name: name.removeprefix("files/") for name in archive.namelist() if name.startswith("files/")}
    for name, sha256 in (manifest["tables"] | files).items():
        with archive.open(name) as stream:
            if hashlib.file_digest(stream, "sha256").hexdigest() != sha256:  # type: ignore[call-overload]
                raise BackupError(f"{name} does not match its hash")
    return applied


def _build_schema(wanted: Migrations) -> None:
    present = _applied()
    if set(present) - set(wanted) or any(model._base_manager.exists() for model in _tables(present)):
        raise BackupError("the database is in use; restore into a new data folder or an empty database")
    executor = MigrationExecutor(connection)
    needed = {node for target in wanted for node in executor.loader.graph.node_map[target].parents}
    executor.migrate([target for target in wanted if target not in needed])


def _applied() -> Migrations:
    loader = MigrationLoader(connection)
    return sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)


def _tables(applied: Migrations) -> list[type[models.Model]]:
    """The models as they were at those migrations, each after those that it needs."""
    state = MigrationLoader(None).project_state(applied)
    kept = [model for model in state.apps.get_models(True) if model._meta.app_label not in REBUILT_APPS]
    needs = {
        model: [field.related_model for field in model._meta.fields if field.related_model and not field.null]
        for model in kept
    }
    return [model for model in TopologicalSorter(needs).static_order() if model in kept]


def _member(model: type[models.Model]) -> str:
    return f"tables/{model._meta.label_lower}.jsonl"


def _write_table(archive: ZipFile, model: type[models.Model]) -> str:
    def spell(value: Any) -> str:
        return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)

    digest = hashlib.sha256()
    with archive.open(_member(model), "w", force_zip64=True) as stream:
        for row in model._base_manager.order_by("pk").values().iterator():
            line = json.dumps(row, default=spell).encode() + b"\n"
            digest.update(line)
            stream.write(line)
    return digest.hexdigest()


def _read_table(archive: ZipFile, model: type[models.Model]) -> Iterator[models.Model]:
    fields = {field.attname: field for field in model._meta.fields}
    for field in fields.values():
        if isinstance(field, models.DateField):
            field.auto_now = field.auto_now_add = False
    with archive.open(_member(model)) as stream:
        for line in stream:
            yield model(**{name: fields[name].to_python(value) for name, value in json.loads(line).items()})

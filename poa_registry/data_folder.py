"""Where the product's own assets and a programme's data lie, in a checkout and when installed."""

import os
import secrets
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile

PACKAGE = Path(__file__).resolve().parent
INSTALLED = (PACKAGE / "templates").is_dir()
ASSETS = PACKAGE if INSTALLED else PACKAGE.parent


def data_folder(*, demo: bool) -> Path:
    variable, name = ("POA_DEMO_DIR", "demo-data") if demo else ("POA_DATA_DIR", "data")
    home = Path.home() / ".poa-registry" if INSTALLED else ASSETS
    folder = Path(os.environ.get(variable) or home / name).resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    """The folder's key, made on first use. Processes that start together end up with the same one."""
    path = folder / "secret-key"
    if not path.exists():
        with NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()

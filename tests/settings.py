"""The product's settings on a scratch folder, with jobs run in place. `DATABASE_URL` chooses the database."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

SCRATCH = Path(tempfile.mkdtemp(prefix="poa-tests-"))
atexit.register(shutil.rmtree, SCRATCH, ignore_errors=True)
os.environ["POA_DATA_DIR"] = str(SCRATCH)
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"  # Playwright keeps an event loop in the test's thread.
for name in ("REDIS_URL", "POA_S3_BUCKET", "EMAIL_URL", "POA_URL"):
    os.environ.pop(name, None)

from poa_registry.settings import *  # noqa: E402, F403
from poa_registry.settings import DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["TEST"] = {"NAME": str(SCRATCH / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["TEST"] = {"NAME": f"poa_test_{os.getpid()}"}
PASSWORD_HASHERS = ["tests.people.QuickHasher"]
CELERY_TASK_ALWAYS_EAGER = True

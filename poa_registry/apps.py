import gc
from importlib import import_module

from django.apps import AppConfig


class RegistryConfig(AppConfig):
    name = "poa_registry"

    def ready(self) -> None:
        # Typesetting a report makes millions of objects; at the default of 700, a fifth of its time is collection.
        gc.set_threshold(100_000)
        import_module("poa_registry.celery")
        import_module("records.tasks")

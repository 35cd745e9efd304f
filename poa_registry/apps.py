from importlib import import_module

from django.apps import AppConfig


class RegistryConfig(AppConfig):
    name = "poa_registry"

    def ready(self) -> None:
        import_module("poa_registry.celery")
        import_module("records.tasks")

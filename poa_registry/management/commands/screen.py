from poa_registry.management.standalone import django_command

Command = django_command("screen")

from poa_registry.cli import main

main()

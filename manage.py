#!/usr/bin/env python
from poa_registry.cli import main

if __name__ == "__main__":
    main()

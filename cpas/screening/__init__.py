"""Finding sites that may be the same as another site or a registry's project. No Django."""

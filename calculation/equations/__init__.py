"""The equations of the methodologies and tools, and how a plant description chooses among them."""

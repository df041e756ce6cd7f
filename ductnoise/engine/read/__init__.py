"""The first stage: from a design file to a checked design. Every kind of part declares its fields here."""

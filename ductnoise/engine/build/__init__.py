"""The third stage: from a resolved design to its graph. The physics of every kind of part is here."""

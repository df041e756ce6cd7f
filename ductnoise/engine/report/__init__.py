"""The last stage: from a solution to records, which are worded in a language and units when they are shown."""

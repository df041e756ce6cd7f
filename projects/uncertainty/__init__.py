"""How sure a design's results are: sampling a draft beside the editor, and comparing two versions."""

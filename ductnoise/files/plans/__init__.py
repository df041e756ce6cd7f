"""The engineer's drawings: PDF sets, DXF files and images. See docs/drawings.md.

A DXF or an image is turned into a PDF of one page, so that all three are painted, compared and marked up alike.
`reading.py` is the way in. The modules whose names start with an underscore run only in its child process.
"""

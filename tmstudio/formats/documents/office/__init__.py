"""What Word and OpenDocument files share: zipped XML whose paragraphs mix text and markup.

A format flattens each paragraph into `items`. These are cut into `passages`, which `tagging` turns
into a unit's text and back, and the format writes the resulting pieces as a paragraph again.
"""

"""All the clues to a link, weighed by a model that is trained on the memory's checked links."""

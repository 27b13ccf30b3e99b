"""Words, sentences, links and examples, and how each language is cut into them."""

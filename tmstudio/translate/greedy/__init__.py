"""Translation by recursive division (Andriamanankasina, Araki and Tochinai 1999, section 3)."""

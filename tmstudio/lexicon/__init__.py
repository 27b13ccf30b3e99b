"""What people have written down about words: glossaries, dictionaries and thesauri."""

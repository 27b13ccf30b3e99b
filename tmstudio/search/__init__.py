"""Examples held as arrays, and the indexes that find them."""

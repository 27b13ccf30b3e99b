"""Making the machine code of the inner loops before anyone waits for it."""

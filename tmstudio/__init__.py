"""An offline translation memory that knows which words translate which."""

import os

# Our matrices are small. On a busy machine a pool of threads makes them many times slower.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

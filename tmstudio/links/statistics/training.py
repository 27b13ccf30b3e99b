"""Expectation maximisation in which both directions must agree on a link for it to count."""

import numpy as np
from scipy.sparse import csr_array

from tmstudio.links.statistics.grid import Grid, batches, cell_counts
from tmstudio.links.statistics.hmm import first_jumps, forward_backward
from tmstudio.links.statistics.table import P, Table, scores
from tmstudio.links.statistics.words import LEVELS


def infer(tables, jumps, grid, like, own=None, jc=None, hmm=True):
    cells, null = scores(tables, grid, like, own)
    idx = grid.sources, grid.targets
    cuts = grid.source_cuts, grid.target_cuts
    if jc is None:
        jc = np.zeros_like(jumps)
    if not hmm:
        pos = [
            (np.arange(c[-1]) - np.repeat(c[:-1], np.diff(c)) + 0.5)
            / np.repeat(np.diff(c), np.diff(c))
            for c in cuts
        ]
        w = np.exp(-P["diag"] * np.abs(pos[0][idx[0]] - pos[1][idx[1]]))
        for d in (0, 1):
            i, n = idx[1 - d], len(null[d])
            x = cells[d] * w / np.bincount(i, w, n)[i]
            cells[d] = (x / (np.bincount(i, x, n) + null[d])[i]).astype(np.float32)
        return cells
    for it in range(P["fert"] + 1):
        post = [c.copy() for c in cells]
        for d in (0, 1):
            forward_backward(post[d], null[d], cuts[d], cuts[1 - d], d == 0, jumps[d], jc[d])
        if it < P["fert"]:
            for d in (0, 1):
                if P.get("fm", 0) == 0:
                    f = np.bincount(idx[d], post[d])[idx[d]] - post[d]
                    cells[d] = (cells[d] / (1 + P["fp"] * f)).astype(np.float32)
                else:
                    cells[d] = (cells[d] * (P["fp"] + post[1 - d]) / (P["fp"] + 0.3)).astype(
                        np.float32
                    )
    return post


def train(source, target, sizes, known, progress):
    rows = list(batches(np.arange(len(source.rows)), cell_counts(source, target)))
    seen = [
        [
            np.bincount(w.classes[l][w.rows.values], minlength=sizes[l][s])
            for s, w in enumerate((source, target))
        ]
        for l in range(LEVELS)
    ]
    tables = [
        Table.of(csr_array(sizes[l], dtype=np.float32), [0 * x for x in seen[l]])
        for l in range(LEVELS)
    ]
    jumps = np.stack([first_jumps()] * 2)
    owns, likes = {}, {}
    passes = P["ibm"] + P["hmm"]
    for p in range(passes):
        jc = np.zeros_like(jumps)
        counts = [csr_array(s, dtype=np.float32) for s in sizes]
        for b, batch in enumerate(rows):
            progress("Learning word links", (p + b / len(rows)) / passes)
            grid = Grid(source, target, batch)
            if b not in likes:
                x = grid.likeness()
                k = np.flatnonzero(x)
                likes[b] = k, x[k]
            like = np.zeros(len(grid), np.float32)
            like[likes[b][0]] = likes[b][1]
            own = None
            if b in owns:
                own = np.zeros(len(grid), np.float32)
                own[owns[b][0]] = owns[b][1]
            f, r = infer(tables, jumps, grid, like, own, jc, p >= P["ibm"])
            q = (f * r) ** (0.5 if p < P["ibm"] and P.get("g0", 1) else P["gam"])
            if P["mix"]:
                q = (1 - P["mix"]) * q + P["mix"] * (f + r) / 2
            for n, row in enumerate(batch.tolist() if known else ()):
                if row in known:
                    lo, hi = np.searchsorted(grid.sources, grid.source.offsets[n : n + 2])
                    _, i, j = grid.places(np.arange(lo, hi))
                    q[lo:hi] = np.isin(i * 65536 + j, [a * 65536 + c for a, c in known[row]])
            k = np.flatnonzero(q > P["pr"])
            owns[b] = k, q[k]
            for l in range(LEVELS):
                counts[l] = counts[l] + csr_array(
                    (
                        q[k],
                        (
                            grid.source_classes[l][grid.sources[k]],
                            grid.target_classes[l][grid.targets[k]],
                        ),
                    ),
                    shape=sizes[l],
                )
        tables = [Table.of(c, s) for c, s in zip(counts, seen)]
        if p >= P["ibm"]:
            jumps = jc + P["js"] * first_jumps()
            jumps /= jumps.sum(axis=1, keepdims=True)
    P["_owns"] = owns
    return tables, jumps

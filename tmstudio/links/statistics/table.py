"""The lexical table: how often the words of two classes were linked."""

from typing import Self

import numpy as np

from tmstudio.compiled import compiled
from tmstudio.links.statistics.grid import Grid
from tmstudio.search.arrays import Array, Arrays

P = dict(
    lm=10,
    alpha=2.0,
    null=0.3,
    like=30.0,
    likepow=2,
    nulls=2.0,
    loo=1.0,
    geo=0,
    w=(1, 1, 1),
    disc=0.5,
    th=0.5,
    gam=1.0,
    ibm=4,
    hmm=5,
    dec=0,
    diag=2.0,
    mix=0.0,
    fert=0,
    fp=1.0,
    js=50.0,
    back=0.5,
    pr=0.002,
)


@compiled
def _look_up(
    starts: Array, columns: Array, counts: Array, rows: Array, wanted: Array, out: Array
) -> None:
    for cell in range(len(out)):
        low, stop = starts[rows[cell]], starts[rows[cell] + 1]
        high = stop
        while low < high:
            middle = (low + high) >> 1
            if columns[middle] < wanted[cell]:
                low = middle + 1
            else:
                high = middle
        out[cell] = counts[low] if low < stop and columns[low] == wanted[cell] else 0.0


class Table:
    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        self.n = [max(float(arrays[f"seen{s}"].sum()), 1.0) for s in (0, 1)]

    @classmethod
    def of(cls, counts, seen) -> Self:
        return cls(
            {
                "starts": counts.indptr.astype(np.int64),
                "columns": counts.indices.astype(np.int32),
                "counts": counts.data.astype(np.float32),
                "linked0": counts.sum(axis=1).astype(np.float32),
                "linked1": counts.sum(axis=0).astype(np.float32),
                "seen0": seen[0].astype(np.float32),
                "seen1": seen[1].astype(np.float32),
            }
        )

    def counts(self, s, t):
        out = np.empty(len(s), np.float32)
        a = self.arrays
        _look_up(a["starts"], a["columns"], a["counts"], s, t, out)
        return out


def scores(tables, grid: Grid, like, own=None):
    idx = grid.sources, grid.targets
    cl = grid.source_classes, grid.target_classes
    ns = [c.shape[1] for c in cl]
    mine = (
        [0, 0]
        if own is None
        else [np.bincount(i, own, n).astype(np.float32) * P["loo"] for i, n in zip(idx, ns)]
    )
    me = 0 if own is None else P["loo"]
    out, null = [0, 0], [0, 0]
    W = np.array(P["w"]) / sum(P["w"])
    a = P["alpha"]
    prev = [1, 1]
    for level, table in list(enumerate(tables))[::-1]:
        w = float(W[level])
        c = table.counts(cl[0][level][idx[0]], cl[1][level][idx[1]])
        if own is not None:
            c = np.maximum(c - own * me, 0)
        if P["disc"]:
            c = c * c / (c + P["disc"])
        for d in (0, 1):
            e = 1 - d
            linked = np.maximum(table.arrays[f"linked{d}"][cl[d][level]] - mine[d], 0)
            seen = np.maximum(table.arrays[f"seen{e}"][cl[e][level]] - me, 0)
            inv = (table.n[e] + 100) / (seen + 1)
            r = (c * inv[idx[e]] + a * prev[d]) / (linked + a)[idx[d]]
            if P["back"]:
                prev[d] = 1 - P["back"] + P["back"] * r
            out[d] = out[d] + w * (np.log(r) if P["geo"] else r)
            le = np.maximum(table.arrays[f"linked{e}"][cl[e][level]] - mine[e], 0)
            null[d] = null[d] + w * (np.maximum(seen - le, 0) + P["nulls"] * 0.4) / (
                seen + P["nulls"]
            )
    if P["geo"]:
        out = [np.exp(o) for o in out]
    boost = P["like"] * like ** P["likepow"]
    if P.get("lm"):
        out = [o * (1 + P["lm"] * like ** P["likepow"]) for o in out]
    return [(o + boost).astype(np.float32) for o in out], [
        (P["null"] * n ** P.get("np", 1)).astype(np.float32) for n in null
    ]

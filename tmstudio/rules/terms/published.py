"""Choosing translations as the paper does, with no links and no dictionary: P4 and P5."""

from collections.abc import Iterator, Sequence

import numpy as np

from tmstudio.rules.terms.book import RulesInForce
from tmstudio.rules.terms.half import Spans
from tmstudio.rules.terms.measures import Measure, cosine
from tmstudio.rules.terms.units import Meetings, Units
from tmstudio.rules.terms.view import Candidate, View
from tmstudio.search.arrays import Array

THRESHOLD = 0.5


def by_measure(view: View, term: Spans, measure: Measure) -> Iterator[Candidate]:
    """P5: every independent word beside the term. Of equals, the first in the memory leads."""
    units = view.target_units
    met = units.meet(view.source.rows[term.starts])
    scores = measure(met.both, met.examples, units.examples[met.units], view.size)
    for n in np.lexsort((units.precedence(met.units, term.lengths[0]), -scores)).tolist():
        place = units.place(units.first[met.units[n]])
        yield Candidate(*place, float(scores[n]), int(met.both[n]))


def by_rules(view: View, term: Spans, books: Sequence[RulesInForce]) -> Iterator[Candidate]:
    """P4: the words that rules extract and whose cosine is over the threshold."""
    units = view.target_units
    met = units.meet(view.source.rows[term.starts])
    scores = cosine(met.both, met.examples, units.examples[met.units])
    meetings = np.flatnonzero(scores[met.candidate] > THRESHOLD)
    similarity = np.zeros(len(met.units))
    for rules in books:
        values, _ = apply_rules(view, term, units, met, meetings, rules)
        np.maximum.at(similarity, met.candidate[meetings], values)
    vouched = similarity > 1
    order = np.lexsort(
        (units.precedence(met.units, term.lengths[0]), -similarity, -scores, ~vouched)
    )
    for n in order[similarity[order] > 0].tolist():
        place = units.place(units.first[met.units[n]])
        yield Candidate(*place, 1.0 if vouched[n] else float(scores[n]), int(met.both[n]))


def apply_rules(
    view: View, term: Spans, units: Units, met: Meetings, meetings: Array, rules: RulesInForce
) -> tuple[Array, Array]:
    """The similarity and key of the best rule that extracts the unit in each of `meetings`."""
    sources = view.source.contexts(term.take(met.term[meetings]))
    return rules.best(sources, view.target.contexts(units.spans.take(met.occurrence[meetings])))

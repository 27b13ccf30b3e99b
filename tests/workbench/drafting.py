from dataclasses import replace

from tmstudio.text.context import NO_CONTEXT
from tmstudio.text.markup.tagged import TaggedText
from tmstudio.text.segment import State
from tmstudio.workbench.documents.confirming import store_confirmed
from tmstudio.workbench.drafting.segment import draft_segment


def drafts_of(drafter, source, engine="best"):
    """All that the window would list, with their options."""
    found = draft_segment(drafter, TaggedText(source), engine=engine, choices={})
    return [each.draft for each in found]


def confirm(memory, segment, target, context=NO_CONTEXT):
    """Confirm the segment with this translation, and return it as it then is."""
    target = TaggedText(target) if isinstance(target, str) else target
    segment = replace(segment, target=target, confirmed_as=target, state=State.CONFIRMED)
    store_confirmed(memory, [(segment, context)])
    return segment


def retract(memory, segment):
    """Undo a confirmation, given the segment as it was before."""
    store_confirmed(memory, [(segment, NO_CONTEXT)])

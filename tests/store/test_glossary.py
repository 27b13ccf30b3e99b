from tmstudio.text.term import Term


def test_a_known_pair_keeps_its_note_and_a_swap_can_be_reversed(memory):
    first = memory.glossary.swap([], [Term("chat", "猫", note="mine")])
    stamp = memory.glossary.stamp()
    second = memory.glossary.swap([], [Term("chat", "猫"), Term("chat", "犬", forbidden=True)])
    assert memory.glossary.all() == [*first, *second]
    assert [term.target for term in second] == ["犬"]
    assert memory.glossary.stamp() != stamp
    memory.glossary.swap(first, [])
    memory.glossary.swap([], first)
    assert memory.glossary.all() == [*first, *second]

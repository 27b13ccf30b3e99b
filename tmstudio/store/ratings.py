"""What people thought of drafts, on the scales of intelligibility and accuracy."""

from typing import NamedTuple

from tmstudio.store.connection import Connection
from tmstudio.store.models import RatingRow


class Rated(NamedTuple):
    """A rating holds for as long as the engine gives this very draft."""

    engine: str
    source: str
    draft: str


class Marks(NamedTuple):
    intelligibility: int
    accuracy: int | None  # none if the source is too faulty to judge by


class Ratings:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def all(self) -> dict[Rated, Marks]:
        """The oldest first."""
        rows = self._connection.rows(RatingRow.select().order_by(RatingRow.id))
        return {Rated(*row[1:4]): Marks(*row[4:]) for row in rows}

    def put(self, rated: Rated, marks: Marks | None) -> Marks | None:
        """Set or clear a rating, and return what it was."""
        row = RatingRow
        same = (row.engine == rated.engine) & (row.source == rated.source)
        same &= row.draft == rated.draft
        with self._connection.writing():
            query = row.select(row.intelligibility, row.accuracy).where(same)
            before = [Marks(*found) for found in self._connection.rows(query)]
            self._connection.execute(row.delete().where(same))
            if marks:
                self._connection.execute(row.insert(**rated._asdict(), **marks._asdict()))
        return before[0] if before else None

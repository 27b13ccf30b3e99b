"""A tree of cards, to click or walk through with the arrow keys."""

from typing import Generic

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPen,
    QResizeEvent,
    QTransform,
)
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView

from tmstudio.ui.common.card import Card, Subject
from tmstudio.ui.common.theme import series

_GAP_X, _GAP_Y, _MARGIN = 10, 15, 8
_SMALLEST_SCALE, _LARGEST_SCALE = 0.8, 1.15

Outline = list[tuple[float, float]]
"""The left and right edge of a subtree at each of its depths, measured from its root."""


class CardTree(QGraphicsView, Generic[Subject]):
    chosen = Signal()
    activated = Signal()  # the chosen card, by Enter or a double click

    def __init__(self, name: str, right_to_left: bool) -> None:
        super().__init__()
        self._right_to_left = right_to_left
        self.cards: list[Card[Subject]] = []
        self._current: Card[Subject] | None = None
        self.setAccessibleName(name)
        self.setScene(QGraphicsScene(self))
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)

    @property
    def node(self) -> Subject | None:
        return self._current.node if self._current else None

    def show_tree(self, root: Card[Subject] | None) -> None:
        self.cards, self._current = [], None
        self.scene().clear()
        if root:
            self._add(root)
            self._arrange(root)
            self._place([root], 0)
            box = self.scene().itemsBoundingRect()
            self.setSceneRect(box.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN))
            self._fit()
            self.centerOn(root)

    def select(self, card: Card[Subject] | None) -> None:
        for each in self.cards:
            each.chosen = each is card
        self._current = card
        self.scene().update()
        if card:
            self.ensureVisible(card, _MARGIN, _MARGIN)
        self.chosen.emit()

    def _add(self, card: Card[Subject]) -> None:
        self.cards.append(card)
        self.scene().addItem(card)
        for child in card.child_cards:
            child.parent_card = card
            self._add(child)

    def _arrange(self, card: Card[Subject]) -> Outline:
        """Push the children as close as their outlines allow, and centre the card above them."""
        children = card.child_cards[:: -1 if self._right_to_left else 1]
        below: Outline = []
        for child in children:
            outline = self._arrange(child)
            x = max((a[1] - b[0] + _GAP_X for a, b in zip(below, outline, strict=False)), default=0)
            child.setX(x)
            moved = [(left + x, right + x) for left, right in outline]
            joined = [(a[0], b[1]) for a, b in zip(below, moved, strict=False)]
            below = joined + below[len(joined) :] + moved[len(joined) :]
        middle = children[-1].x() / 2 if children else 0
        for child in children:
            child.setX(child.x() - middle)
        return [(-card.width / 2, card.width / 2), *((a - middle, b - middle) for a, b in below)]

    def _place(self, level: list[Card[Subject]], top: float) -> None:
        while level:
            for card in level:
                card.setY(top)
                if parent := card.parent_card:
                    card.setX(card.x() + parent.x())
                    self._connect(parent, card)
            top += max(card.height for card in level) + _GAP_Y
            level = [child for card in level for child in card.child_cards]

    def _connect(self, parent: Card[Subject], child: Card[Subject]) -> None:
        reach = parent.width / 2 - 10
        lean = max(-reach, min(reach, (child.x() - parent.x()) / 2))
        start, end = parent.pos() + QPointF(lean, parent.height), child.pos()
        path, middle = QPainterPath(start), (start.y() + end.y()) / 2
        path.cubicTo(start.x(), middle, end.x(), middle, end.x(), end.y())
        pen = QPen(QColor(series(parent.child_cards.index(child))), 1.8)
        self.scene().addPath(path, pen).setZValue(-1)

    def _fit(self) -> None:
        box, room = self.sceneRect(), self.maximumViewportSize()
        if not box.isEmpty():
            scale = min((room.width() - 2) / box.width(), (room.height() - 2) / box.height())
            scale = max(_SMALLEST_SCALE, min(_LARGEST_SCALE, scale))
            self.setTransform(QTransform.fromScale(scale, scale))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _card_under(self, event: QMouseEvent) -> Card[Subject] | None:
        point = self.mapToScene(event.position().toPoint())
        return next((card for card in self.cards if card.sceneBoundingRect().contains(point)), None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if card := self._card_under(event):
            self.select(card)
        else:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if card := self._card_under(event):
            self.select(card)
            self.activated.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, card = event.key(), self._current
        arrows = Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Left, Qt.Key.Key_Right
        if card and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.activated.emit()
        elif key not in arrows or not self.cards:
            super().keyPressEvent(event)
        elif card is None:
            self.select(self.cards[0])
        elif key == Qt.Key.Key_Up:
            self.select(card.parent_card or card)
        elif key == Qt.Key.Key_Down:
            self.select(card.child_cards[0] if card.child_cards else card)
        else:
            level = sorted((other for other in self.cards if other.y() == card.y()), key=Card.x)
            place = level.index(card) + (1 if key == Qt.Key.Key_Right else -1)
            self.select(level[max(0, min(place, len(level) - 1))])

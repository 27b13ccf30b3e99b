"""A table whose rows are chosen whole."""

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, Qt
from PySide6.QtWidgets import QAbstractItemView, QTableView


class RowView(QTableView):
    def __init__(self, name: str, table: QAbstractTableModel) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setModel(table)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().hide()

    def go_to(self, row: int) -> None:
        """Unlike `selectRow`, this does the same while Ctrl or Shift is held, as in a shortcut."""
        flags, index = QItemSelectionModel.SelectionFlag, self.model().index(row, 0)
        self.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | flags.Rows)

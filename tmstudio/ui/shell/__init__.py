"""The frame around the panes: menus, toolbar, status bar and the choice of memory."""

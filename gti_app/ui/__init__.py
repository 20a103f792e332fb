"""The window. Widgets show a Document and hold no logic of their own. Private."""

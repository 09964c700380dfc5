"""The third stage runs the engine, answers its calls into Python, places spills and tracks doubts."""

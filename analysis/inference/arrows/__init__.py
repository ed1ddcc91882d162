"""The `Arrow.*` library of asynchronous arrows, typed from its annotation comments."""

"""Files, settings and packages: what surrounds the code that is analysed."""

"""Types that are written down for other tools: declaration files, and JSDoc in the source."""

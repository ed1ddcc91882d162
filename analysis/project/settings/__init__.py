"""What weir.json, comments, tsconfig.json and the export maps of package.json say."""

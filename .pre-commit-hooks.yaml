- id: weir
  name: weir
  description: Checks plain JavaScript with inferred types.
  entry: weir check
  language: python
  files: \.(js|mjs|cjs|jsx)$|(^|/)weir\.json$
  # An edit can break the files that import it, so the whole project is checked.
  pass_filenames: false

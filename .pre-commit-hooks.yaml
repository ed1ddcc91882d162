- id: weir
  name: weir
  description: Checks plain JavaScript with inferred types, also in HTML, Vue and Svelte files.
  entry: weir check
  language: python
  # Editing or deleting a file can break those that import it, so each commit checks the whole project.
  always_run: true
  pass_filenames: false

- id: transpot-check
  name: Check translations
  description: Finds what would break a program in the project's translations.
  language: python
  entry: transpot check
  args: [--severity, error]
  # A changed source file bears on all its translations, so the whole project is checked.
  pass_filenames: false
  files: (?i)\.(po|xlf|xliff|sdlxliff|mqxliff|mxliff|tmx|ts|xml|strings|stringsdict|xcstrings|properties|resx|resw|ftl|jsonc?|arb|ya?ml|csv|tsv)$

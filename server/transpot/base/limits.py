"""How large input may be. Each limit is far above real use, and docs/reference.md states it."""

QUERY_CHARACTERS = 2_000
SEGMENT_CHARACTERS = 100_000
# A larger `limit` or `examples` is lowered to these. No look-up examines more occurrences than the first.
RESULTS = 1_000
# The same for the lines of a concordance, and the terms of a list.
LISTED = 100_000
# Of a longer source, completion and the glossary's rules read only the start.
SOURCE_TOKENS = 250
# One entry of a file, with its markup and notes.
ENTRY_CHARACTERS = 8_000_000
STDIO_MESSAGE_BYTES = 8 * 2**20
# An editor sends a whole document in one message.
LSP_MESSAGE_BYTES = 256 * 2**20
# A file that must be read whole, such as JSON, MO or a document.
WHOLE_FILE_BYTES = 256 * 2**20
# Of XML, JSON, YAML and TOML.
XML_DEPTH = 256
# The paragraphs, headings, list items and cells of a Markdown page that is aligned with its twin.
PAGE_BLOCKS = 4_000
ENTITY_CHARACTERS = 1_000
# A packed file may always grow to this size, and beyond it to so many times its own.
ARCHIVE_BYTES = 64 * 2**20
ARCHIVE_RATIO = 300
# The same for the text that a file gives, with all that it repeats: entities, keys, the source of each form.
EXPANDED_CHARACTERS = 32_000_000
EXPANSION_RATIO = 30
# What PDFium or calamine may use for one file: memory in the same way, and time.
PARSER_BYTES = 2 * 2**30
PARSER_BYTES_RATIO = 100
PARSER_SECONDS = 300
# transpot.toml, a .gitignore, and what is read of an OmegaT project's file.
SETTINGS_BYTES = 8 * 2**20
# The time to match a rule of a .gitignore grows by the power of this.
IGNORE_RULE_STARS = 6
# An encoder refines all pairs of a memory up to this size.
REFINED_PAIRS = 20_000
PATTERN_SECONDS = 3
PATTERN_REPEATS = 10_000
# The ways through the selections of one ICU or Fluent message.
MESSAGE_BRANCHES = 200


def too_large(name: str, most: int) -> str:
    return f"{name} is larger than the limit of {most // 2**20} MB. Send less at a time."

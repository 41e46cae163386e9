"""The marks on exported term lists and alignments. They keep our guesses from being read back as the user's facts."""

from transpot.segment import DOUBTFUL_ALIGNMENT, OWN, Provenance

MARK = "Transpot: unreviewed"
# Other tools ignore an empty column, and a comment.
HEADING = f"{MARK}. Delete this column once the terms are checked."
COMMENT = f"<!-- {MARK}. Delete this line once the terms are checked. -->"
REASON = (
    f"it is an unreviewed term list. Once you have checked it, delete its column or line “{MARK}”. "
    "To read it as it is, name it with --glossary"
)
# One of these ends the note of an aligned pair in a table.
ALIGNED = ", aligned"
DOUBTFUL = ", doubtful"


def is_the_mark(cell: str) -> bool:
    return cell.lstrip()[: len(MARK)].lower() == MARK.lower()


def provenance_of(note: str) -> Provenance:
    """Reads the note of a table's row."""
    if note.endswith(DOUBTFUL):
        return DOUBTFUL_ALIGNMENT
    return Provenance.ALIGNED if note.endswith(ALIGNED) else OWN

"""Whatever a text holds, the checks give findings that lie inside it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from transpot.assist.checks.entry_checks import findings_of
from transpot.assist.checks.silencing import Silenced
from transpot.segment import Constraints, Platform, Segment, Variant
from transpot.text.languages import Languages
from transpot.text.plurals import Reach

PIECES = """% %s %d %1$s %2$d %(a)s %1 %L2 %n %@ %#@n@ %% { } {0} {a} {{ }} {n, plural, select, one other # =1 ' '' $ $a ${a}
{$n} -> [one] *[other] <b> </b> <a href="x"> </a> <br/> & _ ~ ~A ` `` . ? : … 。 , 12 1,000.5 ٣ ² word Wort 文 https://a.org
a@b.org (&O) 😀 \u0301""".split()
TEXTS = st.lists(st.sampled_from([*PIECES, *[" "] * 20, "\n"]), min_size=1, max_size=12).map("".join).map(str.strip)
FLAGS = ["c", "python", "python-brace", "java", "csharp", "qt", "kde", "sh", "lisp", "boost", "icu-message", "no-c"]


@pytest.mark.parametrize("platform", Platform)
@settings(max_examples=100)
@given(
    source=TEXTS.filter(bool),
    target=TEXTS,
    flags=st.frozensets(st.sampled_from([f"{flag}-format" for flag in FLAGS]), max_size=2),
    reach=st.none() | st.sampled_from(Reach),
    language=st.sampled_from(["de", "fr", "ja", "tr", "ru", "und"]),
)
def test_findings_and_fixes_lie_in_the_target(platform, source, target, flags, reach, language):
    constraints = Constraints(platform, flags, reach and Variant(reach, (source, source), is_first=True))
    findings = findings_of([Segment(source, target, 1, constraints=constraints)], Languages("en", language), Silenced())
    for finding in (named.finding for named in findings):
        spans = [finding.span or (0, 0), *(span for span, _ in (finding.fix.edits if finding.fix else ()))]
        assert finding.message and all(0 <= start <= end <= len(target) for start, end in spans)

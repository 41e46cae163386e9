"""The names by which a method and its stages are chosen."""

from dataclasses import dataclass

from transpot.errors import TranspotError, one_of
from transpot.index.memory import Memory
from transpot.spotting import best
from transpot.spotting.method import Method

ALIGNERS = ("ibm2", "hmm", "hmm-bi-inter", "hmm-bi-union", "c-ibm2", "c-hmm", "c-hmm-bi")
METHODS = ("best", "nc", "dice", "ncf", "pbm", *ALIGNERS)
FILTERS = ("none", "learned", "function-words")
FEEDBACKS = ("none", "procedural", "statistical")
SEGMENTATIONS = ("default", "words", "characters", "impurity", "affix")


@dataclass(frozen=True)
class MethodChoice:
    method: str = "best"
    filter: str = "none"
    merge: bool = True
    feedback: str = "none"
    segmentation: str = "default"

    def __post_init__(self) -> None:
        one_of("method", self.method, METHODS)
        one_of("filter", self.filter, FILTERS)
        one_of("feedback", self.feedback, FEEDBACKS)
        one_of("segmentation", self.segmentation, SEGMENTATIONS)
        if self.feedback == "statistical" and self.method not in ALIGNERS:
            raise TranspotError(f"feedback: 'statistical' needs one of these methods: {', '.join(ALIGNERS)}.")

    def judge(self) -> Method:
        if self == MethodChoice(segmentation=self.segmentation):
            return best.judge
        from transpot.spotting.published.pipeline import Pipeline

        return Pipeline(self.method, self.filter, self.merge, self.feedback)

    def adjusted(self, memory: Memory) -> Memory:
        if self.segmentation == "default":
            return memory
        from transpot.spotting.published.segmentation import adjusted

        return adjusted(memory, self.segmentation)

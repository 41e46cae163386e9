"""The method that a choice names. A published one is loaded only when it is chosen, since it needs the compiler."""

from functools import partial

from transpot.index.memory import Memory
from transpot.settings import MethodChoice
from transpot.spotting import best
from transpot.spotting.method import Method


def method_for(choice: MethodChoice) -> Method:
    if choice == MethodChoice(segmentation=choice.segmentation):
        return best.spot_all
    from transpot.spotting.published import pipeline

    return partial(pipeline.spot_all, choice)


def segmented(memory: Memory, choice: MethodChoice) -> Memory:
    """The memory, with its Chinese or Japanese cut into words as the choice says."""
    if choice.segmentation == "default":
        return memory
    from transpot.spotting.published.segmentation import adjusted

    return adjusted(memory, choice.segmentation)

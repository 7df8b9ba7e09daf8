"""Whether the runs of a convergence study will write fields at the same times."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from folia_tools.campaign.plan import Plan
from folia_tools.output.descriptions import resolution_sets
from folia_tools.output.files import Json


def _time_step(description: Json) -> Fraction:
    step = description["time"]["courant"] * description["grid"]["spacing"]
    return Fraction(step).limit_denominator(10**7)


def _common_multiple(times: Sequence[Fraction]) -> Fraction:
    numerator = math.lcm(*(time.numerator for time in times))
    return Fraction(numerator, math.gcd(*(time.denominator for time in times)))


def _share_a_time(descriptions: Sequence[Json], entry: int) -> bool:
    """A run writes at an interval that is rounded to whole steps, and at its last step."""
    intervals, ends = [], []
    for description in descriptions:
        step, every = _time_step(description), description["output"]["fields"][entry]["every"]
        intervals.append(step * max(1, math.floor(every / step + 0.5 + 1e-9)))
        ends.append(step * math.ceil(description["time"]["end"] / step - 1e-9))
    return any(
        all(time == end or time % each == 0 for each, end in zip(intervals, ends, strict=True))
        for time in (_common_multiple(intervals), min(ends))
        if 0 < time <= min(ends)
    )


def warnings(plan: Plan) -> Iterator[str]:
    for members in resolution_sets([run.description for run in plan.runs]):
        compared = [plan.runs[n] for n in members[-3:]]
        descriptions = [run.description for run in compared]
        entries = min(len(each["output"]["fields"]) for each in descriptions)
        if apart := [n for n in range(entries) if not _share_a_time(descriptions, n)]:
            common = float(_common_multiple([*map(_time_step, descriptions)]))
            yield (
                f"{', '.join(run.folder for run in compared)} write their fields at no common time "
                f"after 0, so a report cannot measure their convergence. Make "
                f"output.fields.{apart[0]}.every a multiple of {common:.10g}"
            )

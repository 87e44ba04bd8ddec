"""Prints, as JSON, what MPXJ reads in each file: describe.py FILE...

Each file becomes a list of facts, which MpxjTests.cs compares with the same facts about our problem.
"""

import json
import sys
from collections.abc import Iterator
from typing import Any

import jpype
import mpxj  # noqa: F401  Importing it puts MPXJ on Java's class path.

JavaObject = Any

jpype.startJVM("-XX:TieredStopAtLevel=1", "--enable-native-access=ALL-UNNAMED")
READER = jpype.JClass("net.sf.mpxj.reader.UniversalProjectReader")
MINUTES = jpype.JClass("net.sf.mpxj.TimeUnit").MINUTES
ELAPSED_MINUTES = jpype.JClass("net.sf.mpxj.TimeUnit").ELAPSED_MINUTES
FIRST_DAY = jpype.JClass("java.time.LocalDate").of(2027, 3, 1)


def minutes(duration: JavaObject, project: JavaObject) -> str:
    if duration is None:
        return "0"
    elapsed = str(duration.getUnits().name()).startswith("ELAPSED")
    converted = duration.convertUnits(ELAPSED_MINUTES if elapsed else MINUTES, project.getProjectProperties())
    return f"{round(converted.getDuration())}{' elapsed' if elapsed else ''}"


def hours_by_day(calendar: JavaObject) -> str:
    """For the four weeks from 2027-03-01."""
    days = (FIRST_DAY.plusDays(day) for day in range(28))
    return " ".join(str(round(calendar.getWork(day, MINUTES).getDuration() / 60)) for day in days)


def task_facts(task: JavaObject, project: JavaObject) -> Iterator[str]:
    name, parent = task.getName(), task.getParentTask()
    if parent is not None and parent.getName() != "Quay":
        yield f"outline: {name} is under {parent.getName()}"
    for link in task.getPredecessors():
        yield f"link: {link.getPredecessorTask().getName()} {link.getType()} {name} {minutes(link.getLag(), project)}"
    for assignment in task.getResourceAssignments():
        if assignment.getResource() is not None:
            work = minutes(assignment.getWork(), project)
            yield f"assignment: {assignment.getResource().getName()} on {name} {work}"
            yield f"units: {assignment.getResource().getName()} on {name} {round(float(assignment.getUnits() or 0))}%"
            yield f"cost: {assignment.getResource().getName()} on {name} {float(assignment.getCost() or 0):.2f}"
    if task.hasChildTasks():
        return
    yield f"task: {name}"
    yield f"length: {name} {minutes(task.getDuration(), project)}"
    yield f"dates: {name} {task.getStart()} {task.getFinish()}"
    yield f"calendar: {name} {hours_by_day(task.getEffectiveCalendar())}"
    if task.getActualStart() is None:
        yield f"duration: {name} {minutes(task.getPlannedDuration() or task.getDuration(), project)}"
    elif task.getActualFinish() is None:
        yield f"progress: {name} from {task.getActualStart()} with {minutes(task.getRemainingDuration(), project)} left"
    else:
        yield f"progress: {name} from {task.getActualStart()} to {task.getActualFinish()}"


def facts(path: str) -> Iterator[str]:
    project = READER().read(path)
    for task in project.getTasks():
        yield from task_facts(task, project)
    for resource in project.getResources():
        calendar = resource.getCalendar() or project.getDefaultCalendar()
        yield f"resource: {resource.getName()} {hours_by_day(calendar)}"


if __name__ == "__main__":
    print(json.dumps({path: sorted(facts(path)) for path in sys.argv[1:]}))

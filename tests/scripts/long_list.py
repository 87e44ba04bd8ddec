#!/usr/bin/env python3
"""Writes a task list of 50,000 rows, with 500 people, their leave, three working weeks and progress.

long_list.py > long.csv
"""

import datetime
import random

TASKS, PEOPLE, CHAIN = 50_000, 500, 100
WEEKS = ("", "", "", "Mon-Thu", "Mon-Sat")
BEGUN = {0: (3, "100%,2027-03-01,2027-03-03"), 1: (6, "30%,2027-03-04,")}


def task(number: int, dice: random.Random) -> str:
    """Each chain's first task is finished, and its second is under way."""
    place = (number - 1) % CHAIN
    predecessors = f"{number - 1}" if place else ""
    if place > 3 and dice.random() < 0.3:
        predecessors = f'"{number - 1}, {number - 3}"'
    person, days, progress = dice.randrange(PEOPLE), dice.randint(1, 8), ",,"
    if place in BEGUN:
        person, (days, progress) = number // CHAIN % PEOPLE, BEGUN[place]
    return f"{number},Task {number},{days}d,{predecessors},Person {person},{progress}"


def resource(number: int, dice: random.Random) -> str:
    first = datetime.date(2027, 4, 1) + datetime.timedelta(dice.randrange(300))
    leave = f"{first}..{first + datetime.timedelta(9)}"
    return f"Person {number},1,{200 + number % 9 * 20}/day,{WEEKS[number % len(WEEKS)]},{leave}"


if __name__ == "__main__":
    seeded = random.Random(1)
    print("ID,Task,Duration,Predecessors,Resources,% Complete,Actual start,Actual finish")
    print(*(task(number, seeded) for number in range(1, TASKS + 1)), sep="\n")
    print("\nResource,Capacity,Rate,Working days,Days off")
    print(*(resource(number, seeded) for number in range(PEOPLE)), sep="\n")
    print('\nSetting,Value\nStart date,2027-03-01\nStatus date,2027-03-08\nHolidays,"2027-03-26, 2027-05-03"')

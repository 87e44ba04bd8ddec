/**
 * A copy of the problem in which one activity has another pin, or none.
 * @param {Eda.Problem} problem
 * @param {string} id
 * @param {Eda.Pin | undefined} pin
 * @returns {Eda.Problem}
 */
export function withPin(problem, id, pin) {
  return { ...problem, activities: problem.activities.map((each) => (each.id === id ? { ...each, pin } : each)) };
}

/**
 * A copy of the plan with every pinned start, mode and team in place; the plan itself when it already keeps them all.
 * @param {Eda.Problem} problem
 * @param {Eda.Plan} plan
 * @returns {Eda.Plan}
 */
export function keepingPins(problem, plan) {
  const activities = plan.activities.map((planned, index) => {
    const { pin } = problem.activities[index];
    if (!pin) return planned;
    const [start, mode] = [pin.start ?? planned.start, pin.mode || planned.mode];
    const sameTeam = pin.assignees.every((person) => planned.assignees.includes(person));
    const isKept = start === planned.start && mode === planned.mode && sameTeam;
    return isKept
      ? planned
      : { ...planned, start, mode, assignees: pin.assignees.length > 0 ? pin.assignees : planned.assignees };
  });
  return activities.every((planned, index) => planned === plan.activities[index]) ? plan : { ...plan, activities };
}

/**
 * A plan cut down to what the server reads of it, which is a third of its size.
 * @param {Eda.Plan} plan
 */
export function decisionsOf({ activities }) {
  return { activities: activities.map(({ id, mode, start, assignees }) => ({ id, mode, start, assignees })) };
}

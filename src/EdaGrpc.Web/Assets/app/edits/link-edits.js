// Each function gives a copy of the problem with one change.
import { blankLink } from "../../common/blanks.js";
import { InputError } from "../errors.js";
import { readLength } from "./lengths.js";

/** @import { Model } from "../../common/model.js" */

/**
 * @param {Model} model
 * @param {Eda.Link} link
 * @param {Partial<Eda.Link> | undefined} change Undefined removes the link.
 */
export function withLink({ problem }, link, change) {
  const index = indexOf(problem, link);
  if (index < 0) return problem;
  return {
    ...problem,
    links: problem.links.toSpliced(index, 1, ...(change ? [{ ...problem.links[index], ...change }] : [])),
  };
}

/**
 * Sets the least or the greatest lag. The two are both in working time, or both run round the clock.
 * @param {Model} model
 * @param {Eda.Link} link
 * @param {"lag" | "maxLag"} which
 * @param {string} text Empty for none.
 */
export function withLag(model, link, which, text) {
  const present = model.problem.links[indexOf(model.problem, link)] ?? link;
  const { periods, elapsed } = readLength(model, text || "0");
  const other = which === "lag" ? present.maxLag : present.lag;
  if (other && periods !== 0 && elapsed !== present.elapsed) {
    const way = present.elapsed ? "calendar time, as in 7ed" : "working time";
    throw new InputError(`A link's two lags count time in one way, here in ${way}. To change that, clear one first.`);
  }
  const isLagCleared = which === "lag" && periods === 0;
  const otherDecides = Boolean(other) || (isLagCleared && other === 0);
  return withLink(model, link, {
    [which]: text || which === "lag" ? periods : undefined,
    elapsed: otherDecides ? present.elapsed : elapsed,
  });
}

/**
 * @param {Model} model
 * @param {string} predecessor
 * @param {string} successor
 */
export function withNewLink({ problem }, predecessor, successor) {
  return { ...problem, links: [...problem.links, { ...blankLink, predecessor, successor }] };
}

/**
 * An edit that was still on its way may have replaced the link by a copy.
 * @param {Eda.Problem} problem
 * @param {Eda.Link} link
 */
function indexOf({ links }, link) {
  if (links.includes(link)) return links.indexOf(link);
  return links.findIndex(
    (each) => each.predecessor === link.predecessor && each.successor === link.successor && each.type === link.type,
  );
}

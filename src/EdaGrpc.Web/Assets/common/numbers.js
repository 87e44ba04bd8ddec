/**
 * How many of the indexes from 0 pass a test that, once failed, fails for all later ones.
 * @param {number} length
 * @param {(index: number) => boolean} passes
 */
export function bisect(length, passes) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

/**
 * The least and the greatest.
 * @param {number[]} values
 */
export function extent(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

/**
 * The first of the items with the lowest score.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => number} score
 * @returns {Item | undefined}
 */
export function least(items, score) {
  return items.reduce((best, item) => (score(item) < score(best) ? item : best), items[0]);
}

/**
 * The smallest of 1, 2, 5, 10, 20... (or 0.1, 0.2...) that is at least the given size.
 * @param {number} size
 */
export function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => factor * power >= size) ?? 10);
}

/**
 * The multiples of a step within a range.
 * @param {number} step
 * @param {number} low
 * @param {number} high
 */
export function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

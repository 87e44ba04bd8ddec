/**
 * Merges a further part of a large message into what has come so far, as protobuf does: lists are appended to, and
 * whatever else the part has set replaces what was there.
 * @template {object} Message
 * @param {Message | undefined} begun
 * @param {Message} part
 * @returns {Message}
 */
export function merged(begun, part) {
  if (!begun) return part;
  const whole = { ...begun };
  for (const [name, value] of Object.entries(part)) {
    const present = Reflect.get(/** @type {object} */ (begun), name);
    if (Array.isArray(value)) Reflect.set(whole, name, present.concat(value));
    else if (value && typeof value === "object") Reflect.set(whole, name, merged(present, value));
    else if (value && value !== "0") Reflect.set(whole, name, value);
  }
  return whole;
}

/**
 * Writes amounts in a problem's currency, with the minor unit only where there is one to show.
 * @param {Eda.Problem["currency"]} currency
 */
export function moneyWriter({ code, decimals = 2 } = { code: "" }) {
  const isIsoCode = /^[A-Z]{3}$/.test(code);
  const format = (/** @type {number} */ digits) =>
    new Intl.NumberFormat("en-GB", {
      ...(isIsoCode && { style: "currency", currency: code }),
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    });
  const whole = format(0);

  // No currency has more than three decimals. More only serve to hold a rate per minute.
  const exact = format(decimals > 3 ? 2 : decimals);
  const suffix = code && !isIsoCode ? ` ${code}` : "";
  return (/** @type {number} */ amount) =>
    (Math.abs(amount - Math.round(amount)) < 5e-4 ? whole : exact).format(amount) + suffix;
}

const numbers = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });

/** @param {number} n */
export const formatNumber = (n) => numbers.format(n);

/** @param {number} n @param {string} noun */
export const counted = (n, noun) => `${formatNumber(n)} ${noun}${n === 1 ? "" : "s"}`;

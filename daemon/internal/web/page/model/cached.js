/**
 * Keeps a function's last result for as long as its keys stay the same.
 * @template {unknown[]} Args
 * @template Result
 * @param {(...args: Args) => unknown[]} keysOf
 * @param {(...args: Args) => Result} compute
 * @returns {(...args: Args) => Result}
 */
export function cached(keysOf, compute) {
  /** @type {{keys: unknown[], result: Result} | undefined} */
  let last;
  return (...args) => {
    const keys = keysOf(...args);
    if (!last || last.keys.some((key, i) => key !== keys[i])) last = { keys, result: compute(...args) };
    return last.result;
  };
}

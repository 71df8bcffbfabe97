// The style sheet's colours, for a canvas, which cannot read them itself.

const NAMES = /** @type {const} */ ([
  "surface", "panel", "line", "grid", "text", "muted", "accent",
  "job-low", "job-mid", "job-high", "job-text", "job-past", "job-past-text", "load",
  "closed", "outage", "freeze", "window", "lit-text",
  "daylight", "twilight", "night", "stock", "job-plain",
  "tint-0", "tint-1", "tint-2", "tint-3", "tint-4", "tint-5", "tint-6", "tint-7", "tint-8", "tint-9", "tint-10", "tint-11",
  "moved", "placed", "dropped", "waiting", "removed", "reported",
]); // prettier-ignore

/** @typedef {(typeof NAMES)[number]} Colour */

/** The colours that tell orders, owners and the like apart. */
export const TINTS = NAMES.filter((name) => name.startsWith("tint-"));

export const palette = /** @type {Record<Colour, string>} */ ({});
export const fonts = { normal: "", strong: "", small: "" };

/** @type {Map<string, CanvasPattern | null>} */
const hatches = new Map();

/** Call this whenever the theme may have changed. */
export function readPalette() {
  const probe = document.body.appendChild(document.createElement("span"));
  for (const name of NAMES) {
    probe.style.color = `var(--${name})`;
    palette[name] = getComputedStyle(probe).color;
  }
  const { fontFamily } = getComputedStyle(probe);
  Object.assign(fonts, { normal: `500 11px ${fontFamily}`, strong: `600 11px ${fontFamily}`, small: `500 10px ${fontFamily}` });
  probe.remove();
  hatches.clear();
}

/**
 * Diagonal stripes.
 * @param {CanvasRenderingContext2D} pen
 * @param {Colour} colour
 */
export function hatch(pen, colour) {
  if (!hatches.has(colour)) {
    const scale = Math.ceil(devicePixelRatio);
    const size = 7 * scale;
    const tile = new OffscreenCanvas(size, size);
    const tilePen = tile.getContext("2d");
    if (tilePen) {
      Object.assign(tilePen, { strokeStyle: palette[colour], lineWidth: scale });
      tilePen.stroke(new Path2D(`M${-size} ${size}L${size} ${-size}M0 ${size}L${size} 0M0 ${2 * size}L${2 * size} 0`));
    }
    const pattern = pen.createPattern(tile, "repeat");
    pattern?.setTransform(new DOMMatrix().scale(1 / scale));
    hatches.set(colour, pattern);
  }
  return hatches.get(colour) ?? colour;
}

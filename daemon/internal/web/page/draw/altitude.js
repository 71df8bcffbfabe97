// A target's altitude through a night or a pass, with the job's work marked on it.

/** @import { Stage } from "./stage.js" */
import { hull, piecesOf } from "../model/span.js";
import { calendar } from "../state.js";

const [TOP, AXIS] = [4, 15];
/** The Sun's altitude below which twilight, and then night, is drawn. */
const [SUNSET, DARK] = [0, -12];

/**
 * @param {Stage} stage
 * @param {Wire.Altitudes} altitudes
 * @param {Place | null} place
 * @param {number | undefined} limit the least altitude that the job asks for
 */
export function drawAltitude(stage, { start, step, target, sun }, place, limit) {
  const samples = sun.map((sun, i) => ({ start: start + i * step, end: start + (i + 1) * step, sun, altitude: target[i] }));
  const whole = { start, end: start + (sun.length - 1) * step };
  const night = whole.end - whole.start > 12 * 3600 && hull([...samples.filter(({ sun }) => sun < 8), ...(place ? [place] : [])]);
  stage.clear(night && night.end - night.start > 3600 ? night : whole);
  const band = { y: 0, height: stage.height - AXIS };
  const yOf = (/** @type {number} */ altitude) => band.height - ((band.height - TOP) * Math.max(-1, altitude)) / 90;

  for (const sample of samples)
    stage.fill(stage.box(sample, band), sample.sun > SUNSET ? "daylight" : sample.sun > DARK ? "twilight" : "night");
  for (const altitude of [30, 60]) {
    stage.fill(stage.band(Math.round(yOf(altitude)), 1), "line");
    stage.write(`${altitude}°`, 3, yOf(altitude) - 6, "muted", "small");
  }
  if (limit !== undefined)
    stage.stroke(new Path2D(`M0 ${Math.round(yOf(limit)) + 0.5}H${stage.width}`), "dropped", { dash: [3, 3] });
  for (const piece of place ? piecesOf(place) : []) stage.fill(stage.box(piece, band), "moved", 0.55);

  const points = samples.map(({ start, altitude }, i) => {
    const known = altitude !== null && altitude > -8;
    return known ? `${(target[i - 1] ?? -90) > -8 ? "L" : "M"}${stage.x(start)} ${yOf(altitude)}` : "";
  });
  stage.stroke(new Path2D(points.join("")), "accent", { weight: 1.75 });
  stage.fill(stage.band(band.height, AXIS), "surface");
  for (const { time, label } of calendar().ticks(stage.range, 48 / stage.scale)) {
    const x = stage.x(time) - stage.measure(label, "small") / 2;
    if (x > 0 && x + stage.measure(label, "small") < stage.width) stage.write(label, x, band.height + 8, "muted", "small");
  }
}

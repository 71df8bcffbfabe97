// Reads server-sent updates. EventSource would do, but it can neither send a token nor notice silence.

import { pathTo, request } from "./api.js";

const SILENCE_MILLIS = 15_000; // three of the daemon's keep-alives

/**
 * Yields the updates from a revision on, and returns at a reset: the daemon lacks the next, or the schedule was restored or deleted.
 * @param {number} from @param {AbortSignal} signal
 * @returns {AsyncGenerator<Wire.Update>}
 */
export async function* updates(from, signal) {
  const hangUp = new AbortController();
  const awaitSound = () => setTimeout(() => hangUp.abort(), SILENCE_MILLIS);
  let silence = awaitSound();
  try {
    const { body } = await request(pathTo(`updates?from=${from}`), { signal: AbortSignal.any([signal, hangUp.signal]) });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    for (let unfinished = ""; ;) {
      const text = (await reader?.read())?.value;
      if (text === undefined) throw new Error("the stream of updates ended");
      clearTimeout(silence);
      silence = awaitSound();
      const lines = text.split("\n");
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? "";
      for (const line of lines) {
        if (line === "event: reset") return;
        if (line.startsWith("data: ")) yield JSON.parse(line.slice("data: ".length));
      }
    }
  } finally {
    clearTimeout(silence);
    hangUp.abort();
  }
}

// Reads parts and maps their records, working ahead so that neither the store nor the mapping waits for the index.
import { DamagedPart, type ReadablePart } from "@gapless/archive";
import type { Mapped } from "@gapless/model";
import type { Mapper } from "./mapper.ts";

/** Each part gives its records in one or more steps, and then a step that ends it. */
export type Step =
  | { part: ReadablePart; records: Promise<Mapped[]> }
  | { part: ReadablePart; damage: DamagedPart | undefined };

const PARTS_AHEAD = 16;
/** A larger part may hold much memory from its first lines on. */
const SMALL_PART_BYTES = 2 ** 19;
const STEPS_AHEAD = 8;

export async function* stepsOf(
  parts: readonly ReadablePart[],
  mapper: Mapper,
  onRead: (bytes: number) => void,
): AsyncGenerator<Step> {
  const queue: Step[] = [];
  for await (const step of requested(parts, mapper, onRead)) {
    queue.push(step);
    yield* queue.splice(0, queue.length - STEPS_AHEAD);
  }
  yield* queue;
}

async function* requested(
  parts: readonly ReadablePart[],
  mapper: Mapper,
  onRead: (bytes: number) => void,
): AsyncGenerator<Step> {
  const started = new Map<ReadablePart, AsyncIterable<Buffer>>();
  for (const [at, part] of parts.entries()) {
    for (const next of parts.slice(at, at + PARTS_AHEAD))
      if (next.size <= SMALL_PART_BYTES && !started.has(next))
        started.set(next, startedEarly(next.lines(onRead)));
    let damage: DamagedPart | undefined;
    try {
      for await (const lines of started.get(part) ?? part.lines(onRead))
        yield { part, records: mapper.map(part.stream, lines) };
    } catch (error) {
      if (!(error instanceof DamagedPart)) throw error;
      damage = error;
    }
    started.delete(part);
    yield { part, damage };
  }
}

function startedEarly(lines: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const iterator = lines[Symbol.asyncIterator]();
  const first = iterator.next();
  // Whoever takes the lines gets the error.
  first.catch(() => {});
  return (async function* () {
    for (let next = await first; !next.done; next = await iterator.next()) yield next.value;
  })();
}

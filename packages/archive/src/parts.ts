// The parts that the archive itself fetches, names and stores. All others come from a destination.
import { Spool } from "@gapless/formats/spool";
import { endingOf } from "@gapless/formats/stored";
import { type Content, contentOf, crc32cOf, type ObjectStore, type UploadOptions } from "@gapless/storage";
import type { Part } from "./record/record.ts";

export interface Fetched {
  part: Part;
  /** Missing unless it is exactly what the record says. It holds until the next part is taken. */
  content: Content | undefined;
}

/** A larger part is fetched in pieces of this size, onto the disk. */
const PIECE_BYTES = 2 * 2 ** 20;
const FETCHED_AHEAD = 8;
/** A destination's default names: the day, the time, the part's number, and the number of a copy or a merge. */
const USUAL_NAME = /(?:^|\/)\d{4}_\d\d_\d\d_(\d+)_\d+(?:-\d+)?\.[a-z.]+$/;
const CONTENT_TYPES: Record<string, string> = {
  ".jsonl": "application/x-ndjson",
  ".csv": "text/csv",
  ".avro": "application/avro",
  ".parquet": "application/vnd.apache.parquet",
};

/** When its sync began. Undefined for a name that is not of the default kind. */
export function timeInName(key: string): number | undefined {
  const digits = USUAL_NAME.exec(key)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** How often the stream's columns had changed when a part was written. */
export function eraOf(key: string, changedAt: readonly number[]): number {
  const time = timeInName(key) ?? 0;
  return changedAt.filter((change) => change <= time).length;
}

export function partName(time: number, ending: string): string {
  return `${new Date(time).toISOString().slice(0, 10).replaceAll("-", "_")}_${time}_0${ending}`;
}

export async function describePart(stream: string, key: string, content: Content): Promise<Part> {
  return { stream, key, size: content.size, crc32c: await crc32cOf(content) };
}

/** False, with nothing changed, where the key is taken and `replace` is not set. */
export function uploadPart(
  store: ObjectStore,
  key: string,
  content: Content,
  options: Partial<UploadOptions> = {},
): Promise<boolean> {
  const contentType = CONTENT_TYPES[endingOf(key) ?? ""] ?? "application/gzip";
  return store.upload(key, content, { contentType, tags: {}, ...options });
}

/** In order. Each is checked against the record, so that a copy never hides damage. */
export async function* fetchParts(store: ObjectStore, parts: readonly Part[]): AsyncGenerator<Fetched> {
  const startOf = ({ key, size }: Part): Promise<Buffer | undefined> => {
    // One byte more shows a part that has grown.
    const start = store.readRange(key, 0, Math.min(size + 1, PIECE_BYTES));
    start.catch(() => {});
    return start;
  };
  const starts = parts.slice(0, FETCHED_AHEAD).map(startOf);
  for (const [index, part] of parts.entries()) {
    const ahead = parts[index + FETCHED_AHEAD];
    if (ahead) starts.push(startOf(ahead));
    let piece = await starts.shift();
    const spool = new Spool();
    try {
      const content = piece?.length === PIECE_BYTES ? spool : piece && contentOf(piece);
      while (content === spool && piece?.length) {
        spool.append(piece);
        piece = await store.readRange(part.key, spool.size, PIECE_BYTES);
      }
      const isSound = content?.size === part.size && (await crc32cOf(content)) === part.crc32c;
      yield { part, content: isSound ? content : undefined };
    } finally {
      spool.discard();
    }
  }
}

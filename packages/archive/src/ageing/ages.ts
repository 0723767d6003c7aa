// What a source's ages.yaml says of the times of its records.
import { Path, Paths } from "@gapless/core/erasing";
import * as z from "zod";

/** By a kind of thing, such as `mail`: the paths of its key. */
const Things = z.record(z.string(), Paths).default({});

const dated = {
  /** Dates and date-times, as text. */
  time: Paths.default([]),
  /** Since 1970, as numbers or as text. */
  seconds: Paths.default([]),
  milliseconds: Paths.default([]),
  /** The things that it gives its time to, for the streams that are `part_of` them. */
  is: Things,
};

const StreamAges = z
  .strictObject({
    ...dated,
    /** With `current`, only superseded versions and deletions age. */
    stays: z.enum(["always", "current"]).optional(),
    /** It stays as long as they do. Under `stays: current`, it also goes with them. */
    part_of: Things,
    /** A list whose items have times of their own. The old ones are taken out of a record that stays. */
    entries: z.strictObject({ at: Path, ...dated }).optional(),
    /** For iCalendar's rules. The current version of a series lasts until its last occurrence ends. */
    series: z.strictObject({ rules: Paths, start: Paths, end: Paths }).optional(),
    /** For a source that must remember its old threads. A thread's id is its time in seconds. */
    threads: z.strictObject({ partition: Paths, id: Paths }).optional(),
  })
  .refine(
    ({ time, seconds, milliseconds, stays, part_of, entries }) =>
      [time, seconds, milliseconds, Object.keys(part_of)].some(({ length }) => length > 0) ||
      stays === "always" ||
      entries !== undefined,
    "must have time, seconds, milliseconds, entries, part_of, or stays: always",
  );

export type StreamAges = z.output<typeof StreamAges>;
export type Dated = Pick<StreamAges, keyof typeof dated>;

/** By the stream's label. Lists need no entry, since they stay. */
export type Ages = Record<string, StreamAges>;
export const Ages: z.ZodType<Ages> = z.record(z.string(), StreamAges);

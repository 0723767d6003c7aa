// What the command line tells a source of the people that its archive has erased.
import * as z from "zod";
import { People } from "./people.ts";

/** Names the file that holds it. */
export const ERASED_VARIABLE = "GAPLESS_ERASED";

export const Handover = z.object({
  salt: z.string(),
  names: z.array(z.string()),
  /** Those of `names` whose mentions are left out too. */
  with_mentions: z.array(z.string()),
  items: z.array(z.string()),
  /** The source's own people.yaml, so that a source needs no reader of YAML. */
  people: People,
});

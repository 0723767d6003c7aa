// Which fields of a source's streams name a person, as its people.yaml declares.
import * as z from "zod";
import { Path, Paths } from "./paths.ts";

/** By kind of item, such as "message": the fields that make its key. */
const Items = z.record(z.string(), Paths);

const Pattern = z.string().transform((source, context) => {
  try {
    return new RegExp(source, "g");
  } catch {
    context.addIssue({ code: "custom", message: `"${source}" is not a regular expression` });
    return z.NEVER;
  }
});

const claim = {
  /** It is theirs if one of these holds their id or their address. */
  person: Paths.default([]),
  /** It is not theirs alone, and so stays, if one of these holds someone else. */
  shared_with: Paths.default([]),
  /** What it is to other records, once it is known as theirs by `person`. */
  is: Items.default({}),
  /** It is theirs too if it belongs to such an item, as a file does to its message. */
  belongs_to: Items.default({}),
};

/** Something of a person's inside a record that stays. With only `at`, the value there is itself an id or an address. */
const Copy = z.strictObject({
  /** Each value here is looked at alone, and the other paths start from it. By default, the record. */
  at: Path.optional(),
  ...claim,
  /** The key under which the value lies is the id. */
  by_key: z.boolean().optional(),
  /** The values at `person` are text, in which this finds handles. */
  handles_in: Pattern.optional(),
  /** What is cleared. By default, the value at `at`, and without that the whole record goes. */
  clear: Paths.optional(),
});

const Profile = z.strictObject({
  at: Path.optional(),
  id: Paths.default([]),
  addresses: Paths.default([]),
  /** Written with an @ before them, these mention the person in text. */
  handles: Paths.default([]),
  names: Paths.default([]),
});

const StreamPeople = z.strictObject({
  ...claim,
  copies: z.array(Copy).default([]),
  /** A record goes once clearing has left nothing here. */
  needs: Path.optional(),
  /** A record of theirs that has a value, other than false, at `if` holds others in place. It keeps only these fields. */
  outline: z.strictObject({ if: Paths, keeps: z.array(z.string()) }).optional(),
  /** Where others write to or about a person. All text at any depth below these is looked through. */
  mentions: Paths.default([]),
  /** Where a record describes a person, and so ties their id to their address. */
  profiles: z.array(Profile).default([]),
});

export const People = z.strictObject({
  /** Finds ids in text: its first group that matches, or else all of it. Addresses are always found. */
  ids_in_text: Pattern.optional(),
  /** Finds handles in the names of partitions, and so in warnings. */
  handles_in_names: Pattern.optional(),
  /** A partition whose id is a person's, such as their mailbox, is all theirs and is no longer read. */
  partitions_are_personal: z.boolean().default(false),
  /** Kinds of item. A partition with the id of such an item of theirs has a name that they wrote. */
  partitions_named_by: z.array(z.string()).default([]),
  /** A stream whose records name no person says `nobody`. */
  streams: z.record(
    z.string(),
    z.preprocess((given) => (given === "nobody" ? {} : given), StreamPeople),
  ),
});

export type People = z.output<typeof People>;
export type StreamPeople = z.output<typeof StreamPeople>;
export type Copy = z.output<typeof Copy>;
export type Claim = Pick<Copy, keyof typeof claim>;

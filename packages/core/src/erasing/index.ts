export { type Clearing, cleared, clearingOf } from "./clearing.ts";
export { addressesIn, type Digests, Erased } from "./erased.ts";
export { type Found, findAt, Path, Paths, type Place, textsAt } from "./paths.ts";
export { People, type StreamPeople } from "./people.ts";
export { isMention, itemsOf, keysOf, type Verdict, verdictOn } from "./verdict.ts";

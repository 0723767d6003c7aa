export { type Clearing, cleared, clearingOf } from "./clearing.ts";
export { addressesIn, type Digests, Erased } from "./erased.ts";
export { ERASED_VARIABLE, Handover } from "./handover.ts";
export { masked } from "./masking.ts";
export { type Found, findAt, Path, Paths, type Place, textsAt } from "./paths.ts";
export { People, type StreamPeople } from "./people.ts";
export { stateWithout } from "./state.ts";
export { isMention, itemsOf, keysOf, removalOf, type Verdict, verdictOn } from "./verdict.ts";

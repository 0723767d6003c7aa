export type * from "./facts.ts";
export type * from "./mapping.ts";
export { serveMapping } from "./serve.ts";
export type * from "./text.ts";

export type * from "./facts.ts";
export * from "./fields.ts";
export type * from "./mapping.ts";
export * from "./markup.ts";
export { pollCard } from "./polls.ts";
export { serveMapping } from "./serve.ts";
export * from "./spans.ts";
export type * from "./text.ts";

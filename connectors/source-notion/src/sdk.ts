// Loaded on demand. A dynamic import of the CommonJS package itself would lose its named exports in the bundle.
export { Client } from "@notionhq/client";

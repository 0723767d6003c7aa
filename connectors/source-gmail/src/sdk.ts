// Loaded on demand, so that `spec` is fast. Bundled CommonJS keeps its names only behind a static import.
export { gmail } from "googleapis/build/src/apis/gmail/index.js";

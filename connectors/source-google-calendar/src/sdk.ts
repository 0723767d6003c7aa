// Loaded on demand, so that `spec` is fast. Bundled CommonJS keeps its names only behind a static import.
export { calendar } from "googleapis/build/src/apis/calendar/index.js";

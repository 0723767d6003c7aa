// Loaded on demand, so that `spec` is fast. Bundled CommonJS keeps its names only behind a static import.
export { auth } from "googleapis/build/src/apis/oauth2/index.js";

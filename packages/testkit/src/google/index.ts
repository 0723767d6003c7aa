export { apiError, googleErrors, tokenError } from "./errors.ts";
export { Pages } from "./pages.ts";
export { type Call, type GoogleStandIn, googleScope, type Route, serveGoogle } from "./server.ts";

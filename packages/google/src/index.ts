export { type ApiRequest, GoogleApi, type SdkOptions } from "./api.ts";
export {
  oauthClientFields,
  refreshTokenField,
  serviceAccount,
  toCredentials,
} from "./credentials.ts";
export { googleAnswered, unexpected } from "./errors.ts";
export { readableItems } from "./items.ts";
export { sameName } from "./names.ts";
export { Users } from "./users.ts";

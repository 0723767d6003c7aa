export { type ApiRequest, GoogleApi, type SdkOptions } from "./api.ts";
export {
  type Credentials,
  oauthClientFields,
  refreshTokenField,
  serviceAccount,
  serviceAccountCredentials,
} from "./credentials.ts";
export { googleAnswered, unexpected } from "./errors.ts";

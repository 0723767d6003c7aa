export { secret, typedDate } from "./config/fields.ts";
export { type ConfigDefinition, type LoadedConfig, parseConfig, readConfig } from "./config/read.ts";
export { ConfigError, codeOf, messageOf, Refusal, SystemError, TransientError } from "./errors.ts";
export { parseJsonText, readJsonFile, readTextFile } from "./input/files.ts";
export { describeIssue } from "./input/issues.ts";
export { likelyMeant } from "./input/spelling.ts";
export { isObject, type JsonObject, mapStrings } from "./json.ts";
export { once } from "./once.ts";
export { type ConfiguredStream, readCatalog } from "./protocol/catalog.ts";
export { type Command, checkCommand, dispatch, runProcess } from "./protocol/command.ts";
export { Output } from "./protocol/output.ts";
export { Secrets } from "./protocol/secrets.ts";
export { backoffDelay, patienceMs, retryAfterMs, sleep, timeoutMs } from "./requests/backoff.ts";
export { serviceOrigin } from "./requests/origin.ts";
export { perSecond, type Quota } from "./requests/pace.ts";
export {
  expectShape,
  MalformedAnswer,
  type RequestOptions,
  RequestPolicy,
  type ServiceRules,
  type Verdict,
} from "./requests/policy.ts";
export { type AccessToken, RenewableToken } from "./requests/token.ts";
export { deletedNow, deletionFields, field, toRecordSchema } from "./schema/record.ts";
export { branchesOf, propertiesOf, toConnectionSpecification } from "./schema/spec.ts";

export { secret, typedDate } from "./config/fields.ts";
export { type ConfigDefinition, type LoadedConfig, parseConfig, readConfig } from "./config/read.ts";
export {
  ConfigError,
  codeOf,
  describeFailure,
  messageOf,
  Refusal,
  SystemError,
  TransientError,
} from "./errors.ts";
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
export { fetchText, type TextAnswer } from "./requests/fetch-text.ts";
export { HttpClient, HttpError, path } from "./requests/http.ts";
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
export { asTask } from "./requests/task.ts";
export { type AccessToken, RenewableToken } from "./requests/token.ts";
export { deletedNow, deletionFields, field, toRecordSchema } from "./schema/record.ts";
export { branchesOf, propertiesOf, toConnectionSpecification } from "./schema/spec.ts";
export type { SourceContext } from "./source/context.ts";
export { defineSource } from "./source/define.ts";
export { feed } from "./source/feed.ts";
export { list, listAll } from "./source/list.ts";
export type { Listings } from "./source/listing/listing.ts";
export type { Stream } from "./source/run.ts";
export { type SourceSettings, sourceSettings } from "./source/settings.ts";
export { forgetHistory, type PartitionState, parseState, type StreamState } from "./source/state/format.ts";
export type { Timeline } from "./source/streams.ts";
export {
  type Change,
  type ChangeFeed,
  type ChangePage,
  type Clock,
  epochClock,
  type ListPage,
  type Page,
  type PageRequest,
  type Partition,
  type Reading,
  StaleToken,
} from "./source/streams.ts";
export { BEGINNING, FUTURE, lower } from "./source/timeline/ranges.ts";
export { timeline } from "./source/timeline/timeline.ts";

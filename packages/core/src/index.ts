export { secret, typedDate } from "./config/fields.ts";
export { booleanIn } from "./config/normalise.ts";
export { type ConfigDefinition, type LoadedConfig, parseConfig, readConfig } from "./config/read.ts";
export { changeSettings, fileSettings, type SourceSettings, sourceSettings } from "./config/settings.ts";
export { digestOf } from "./digest.ts";
export {
  ConfigError,
  codeOf,
  describeFailure,
  gravest,
  messageOf,
  Refusal,
  RequestFailed,
  SystemError,
  TransientError,
} from "./errors.ts";
export { MEGABYTE, StoredFile, storedFilesIn } from "./files/downloads.ts";
export { FILE_STREAM, type FileWriter, fileFields, type RemoteFile, withFile } from "./files/file.ts";
export { DOWNLOADS_AT_ONCE, type FileHosts, type Link, LinkedFiles } from "./files/links.ts";
export { filesIn } from "./files/pages.ts";
export type { HttpAnswer } from "./http/answer.ts";
export { HttpClient } from "./http/client.ts";
export { HttpError, statusOf } from "./http/errors.ts";
export { path } from "./http/request.ts";
export type { HttpAuth } from "./http/sign-in.ts";
export { parseJsonText, readJsonFile, readTextFile } from "./input/files.ts";
export { describeIssue } from "./input/issues.ts";
export { namesIn } from "./input/names.ts";
export { likelyMeant } from "./input/spelling.ts";
export { isObject, type JsonObject, jsonIn, mapStrings, objectsIn, withoutQueries } from "./json.ts";
export { once } from "./once.ts";
export { exportCursor } from "./paging/export-cursor.ts";
export { byLink } from "./paging/links.ts";
export { byOffset, byPageNumber } from "./paging/offsets.ts";
export { timeWindows } from "./paging/time-windows.ts";
export { childrenOfUpdated, updatedSince } from "./paging/updated-since.ts";
export { byCause, someNames } from "./plan/wording.ts";
export { type ConfiguredStream, readCatalog } from "./protocol/catalog.ts";
export { type Command, checkCommand, dispatch, runProcess } from "./protocol/command.ts";
export { Output } from "./protocol/output.ts";
export { printable } from "./protocol/printable.ts";
export { Secrets } from "./protocol/secrets.ts";
export { type Clock, epochClock } from "./ranges/clock.ts";
export { BEGINNING, covers, FUTURE, higher, lower, UNDATED } from "./ranges/ranges.ts";
export { backoffDelay, patienceMs, retryAfterMs, sleep, timeoutMs } from "./requests/backoff.ts";
export { fetchText, type TextAnswer } from "./requests/fetch-text.ts";
export { serviceOrigin } from "./requests/origin.ts";
export { perSecond, type Quota } from "./requests/pace.ts";
export { PageSize, type SizedValue } from "./requests/page-size.ts";
export {
  expectShape,
  MalformedAnswer,
  type RequestOptions,
  RequestPolicy,
  type ServiceRules,
  type Verdict,
} from "./requests/policy.ts";
export { proxyRefusal, useProxy, withProxy } from "./requests/proxy.ts";
export { asTask } from "./requests/task.ts";
export { type AccessToken, RenewableToken } from "./requests/token.ts";
export type { Attempt, SourceContext } from "./run/context.ts";
export { defineSource } from "./run/define.ts";
export type { Erasure } from "./run/erasure.ts";
export { checkEach, pageAround } from "./run/odd-items.ts";
export { SharedAnswers } from "./run/shared-answers.ts";
export { deletedNow, deletionFields, field, toRecordSchema } from "./schema/record.ts";
export { branchesOf, propertiesOf, toConnectionSpecification } from "./schema/spec.ts";
export { type FollowedNames, renamedWarning } from "./state/followed-names.ts";
export { readStateInTurn } from "./state/format.ts";
export {
  forgetHistory,
  type ParsedPartition as PartitionState,
  type ParsedState as StreamState,
  parseState,
} from "./state/saved.ts";
export { type Aside, onlyAwaitsLimit } from "./state/state.ts";
export { feed, list, timeline } from "./streams/declare.ts";
export type { Change, ChangeFeed, ChangePage, ChangeRequest, KeptChange } from "./streams/feed.ts";
export { type ListPage, listAll } from "./streams/list.ts";
export type { Listings } from "./streams/listings.ts";
export type { Stream } from "./streams/reader.ts";
export {
  type ChangedSpan,
  type Named,
  type Partition,
  type Records,
  type Saved,
  type SomeRecords,
  StaleToken,
} from "./streams/stream.ts";
export type { Compared, Page, PageRequest, Reading, Timeline } from "./streams/timeline.ts";

import { messageOf, once } from "@gapless/core";
import type { Api } from "teleproto";
import type { Config } from "./config.ts";
import { ConnectionFailure, endsSession, rpcErrorOf } from "./errors.ts";
import { isWebGateway } from "./session.ts";

export type Sdk = typeof import("./sdk.ts");
type Sender = InstanceType<Sdk["MTProtoSender"]>;

export const loadSdk: () => Promise<Sdk> = once(() => import("./sdk.ts"));

const CONNECT_SECONDS = 10;

/**
 * The session's one connection, made again when it breaks. It uses the SDK's sender and not its
 * client, which retries out of sight, polls for updates, and replaces a refused key with a new one.
 */
export class Connection {
  readonly #config: Config;
  #sender: Promise<Sender | undefined> = Promise.resolve(undefined);
  #answers = 0;
  /** The answer that ended the session. Asking again after it only harms the account's standing. */
  #ended: unknown;

  constructor(config: Config) {
    this.#config = config;
  }

  /** Rejects with Telegram's own error, or with a `ConnectionFailure`. */
  async send<Request extends Api.AnyRequest>(
    request: Request,
    signal: AbortSignal,
  ): Promise<Request["__response"]> {
    try {
      if (this.#ended) throw this.#ended;
      const sender = await this.#connected();
      signal.throwIfAborted();
      const answersBefore = this.#answers;
      // A connection can die with no sign but silence.
      signal.addEventListener("abort", () => {
        if (this.#answers === answersBefore) sender.userDisconnected = true;
      });
      const answer: unknown = await sender.send(request);
      this.#answers++;
      return answer as Request["__response"];
    } catch (error) {
      const rpc = rpcErrorOf(error);
      if (rpc && endsSession(rpc)) this.#ended ??= error;
      if (rpc?.name === "CONNECTION_NOT_INITED") await this.close();
      throw this.#ended ?? (rpc ? error : new ConnectionFailure(messageOf(error)));
    }
  }

  async close(): Promise<void> {
    await (await this.#sender)?.disconnect();
  }

  /** Callers take turns, and the old connection is closed first: two at once can end the session for good. */
  #connected(): Promise<Sender> {
    const next = this.#sender.then(async (sender) => {
      if (sender?.isConnected()) return sender;
      await sender?.disconnect();
      return this.#open();
    });
    this.#sender = next.catch(() => undefined);
    return next;
  }

  async #open(): Promise<Sender> {
    const sdk = await loadSdk();
    const { dcId, address, port, key } = this.#config.session;
    const client = sdk.newClient(this.#config);
    const authKey = new sdk.AuthKey();
    await authKey.setKey(key);
    const sender = new sdk.MTProtoSender(authKey, {
      client,
      dcId,
      logger: client.logger,
      retries: 1,
      reconnectRetries: 0,
      delay: 0,
      autoReconnect: false,
      connectTimeout: CONNECT_SECONDS,
      authKeyCallback: undefined,
      securityChecks: true,
      // With these two, a refused key fails the requests in flight.
      isMainSender: false,
      onConnectionBreak: () => {},
    });
    const ip = (isWebGateway(address) && sdk.PROD_DC_IPV4[dcId]) || address;
    const route = { ip, port, dcId, loggers: client.logger, socket: client.networkSocket };
    await sender.connect(new sdk.ConnectionTCPFull(route), false);
    return sender;
  }
}

import { PromisedNetSockets } from "teleproto/extensions/index.js";
import { AbridgedPacketCodec } from "teleproto/network/connection/TCPAbridged.js";
import { TCPMTProxy } from "teleproto/network/connection/TCPMTProxy.js";
import { type Connection, ConnectionTCPFull } from "teleproto/network/index.js";
import type { ProxyServer } from "../proxy.ts";
import { FakeTlsSocket } from "./fake-tls.ts";
import { PaddedCodec } from "./padded.ts";

type Options = ConstructorParameters<typeof Connection>[0];

/**
 * The class of every connection to Telegram. The proxy is a part of the class, and no option,
 * so that nothing which makes a connection can leave it out.
 */
export function connectionThrough(proxy: ProxyServer | undefined): typeof Connection {
  if (!proxy) return ConnectionTCPFull;
  const address = { ip: proxy.host, port: proxy.port };
  if (proxy.kind === "socks5") {
    const { username, password } = proxy;
    return class extends ConnectionTCPFull {
      constructor(options: Options) {
        super({ ...options, proxy: { ...address, socksType: 5, username, password } });
      }
    };
  }

  // The SDK is given the bare key. It takes dd and ee secrets too, but sends unpadded packets for them,
  // and the time in its TLS greeting has the wrong byte order. Proxies that check either refuse it.
  const { key, domain, isPadded } = proxy;
  const socket = domain ? FakeTlsSocket.bind(undefined, key, domain) : PromisedNetSockets;
  return class extends TCPMTProxy {
    constructor(options: Options) {
      super({ ...options, socket, proxy: { ...address, MTProxy: true, secret: key.toString("hex") } });
      this.PacketCodecClass = isPadded ? PaddedCodec : AbridgedPacketCodec;
    }
  };
}

// Preloaded into what the Telegram checks run. When in doubt the SDK dials Telegram's real addresses.
import { Socket } from "node:net";

const LOOPBACK = "127.0.0.1";
const { connect } = Socket.prototype;

Socket.prototype.connect = function (this: Socket, ...given: unknown[]): Socket {
  // `net.connect` passes its arguments as one array.
  const [first, second] = given.flat();
  const host = typeof first === "object" && first !== null && "host" in first ? first.host : second;
  if (host !== LOOPBACK) throw new Error(`Only ${LOOPBACK} may be dialled, and not ${String(host)}`);
  return Reflect.apply(connect, this, given);
};

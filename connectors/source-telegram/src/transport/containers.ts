import { Api } from "teleproto";
import { BinaryReader } from "teleproto/extensions/index.js";
import { coreObjects, GZIPPacked, MessageContainer, TLMessage } from "teleproto/tl/core/index.js";

/** The SDK drops a whole container, answers included, if it cannot decode one pushed update in it. */
class TolerantContainer extends MessageContainer {
  static override async fromReader(reader: BinaryReader): Promise<MessageContainer> {
    const messages: TLMessage[] = [];
    for (let left = reader.readInt(); left > 0; left--) {
      const [id, sequence] = [reader.readLong(), reader.readInt()];
      // An empty stand-in is still acknowledged, so that Telegram does not send the update again.
      const content = await decode(reader.read(reader.readInt())).catch(
        () => new Api.MsgsAck({ msgIds: [] }),
      );
      messages.push(new TLMessage(id, sequence, content));
    }
    return new MessageContainer(messages);
  }
}

async function decode(bytes: Buffer): Promise<unknown> {
  const content: unknown = await new BinaryReader(bytes).tgReadObject();
  return content instanceof GZIPPacked ? decode(content.data) : content;
}

export function readContainersTolerantly(): void {
  coreObjects.set(MessageContainer.CONSTRUCTOR_ID, TolerantContainer);
}

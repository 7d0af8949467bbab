import type { Writable } from "node:stream";
import { AbstractMessageWriter, Message, type MessageWriter } from "vscode-languageserver/node";

/** A notification's params as JSON, in fragments. Parsing a million lines only to write them again would take seconds. */
export class RawJson {
  constructor(readonly fragments: (string | Buffer)[]) {}
}

/**
 * Writes each message at once and in one piece. The library's writer waits a turn of the event loop and sends the
 * header by itself, which wakes the client twice.
 */
export class ImmediateMessageWriter extends AbstractMessageWriter implements MessageWriter {
  constructor(private readonly stream: Writable) {
    super();
    stream.on("error", (error) => this.fireError(error));
    stream.on("close", () => this.fireClose());
  }

  async write(message: Message): Promise<void> {
    const body = serialize(message);
    const { stream } = this;
    await new Promise<void>((resolve, reject) => {
      stream.cork();
      stream.write(`Content-Length: ${body.length}\r\n\r\n`, "ascii");
      stream.write(body, (error) => (error ? reject(error) : resolve()));
      stream.uncork();
    });
  }

  end(): void {
    this.stream.end();
  }
}

function serialize(message: Message): Buffer {
  if (!Message.isNotification(message) || !(message.params instanceof RawJson))
    return Buffer.from(JSON.stringify(message));
  const envelope = JSON.stringify({ ...message, params: undefined }).slice(0, -1);
  const fragments = [`${envelope},"params":`, ...message.params.fragments, "}"];
  return Buffer.concat(
    fragments.map((fragment) => (typeof fragment === "string" ? Buffer.from(fragment) : fragment)),
  );
}

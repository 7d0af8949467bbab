import type { Writable } from "node:stream";
import { AbstractMessageWriter, type Message, type MessageWriter } from "vscode-languageserver/node";

/**
 * Writes each message at once and in one piece. The library's writer waits a turn of the event loop and sends the
 * header by itself, which wakes the client twice.
 */
export class PromptWriter extends AbstractMessageWriter implements MessageWriter {
  constructor(private readonly stream: Writable) {
    super();
    stream.on("error", (error) => this.fireError(error));
    stream.on("close", () => this.fireClose());
  }

  async write(message: Message): Promise<void> {
    const body = Buffer.from(JSON.stringify(message));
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

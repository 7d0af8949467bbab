import type { Writable } from "node:stream";
import { AbstractMessageWriter, type Message, type MessageWriter } from "vscode-languageserver/node";
import type { Fragment } from "../search/hit-json";

/** Params or a result as JSON, in fragments. Parsing a million lines only to write them again would take seconds. */
export class RawJson {
  private constructor(
    private readonly fields: object,
    private readonly name: string,
    private readonly value: Fragment[],
  ) {}

  /** An object's fields, with one more whose value is JSON already. */
  static extend(fields: object, name: string, value: Fragment[]): RawJson {
    return new RawJson(fields, name, value);
  }

  get fragments(): Fragment[] {
    const others = JSON.stringify({ ...this.fields, [this.name]: undefined }).slice(1, -1);
    return [`{${others}${others && ","}"${this.name}":`, ...this.value, "}"];
  }

  /** Changes the fields that are not JSON yet. */
  mapFields(change: (fields: object) => object): RawJson {
    return new RawJson(change(this.fields), this.name, this.value);
  }

  parse(): unknown {
    return JSON.parse(this.fragments.join(""));
  }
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
  const raw = Object.entries<unknown>({ ...message }).find(
    (entry): entry is [string, RawJson] => entry[1] instanceof RawJson,
  );
  if (!raw) return Buffer.from(JSON.stringify(message));
  const { fragments } = RawJson.extend(message, raw[0], raw[1].fragments);
  if (fragments.every((fragment) => typeof fragment === "string")) return Buffer.from(fragments.join(""));
  return Buffer.concat(
    fragments.map((fragment) => (typeof fragment === "string" ? Buffer.from(fragment) : fragment)),
  );
}

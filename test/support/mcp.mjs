import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";

/** Connects the SDK's client to a process. `errors` collects what it could not read as the protocol. */
export async function connectAgent([command, ...args], { cwd, env } = {}) {
  const client = new Client({ name: "test", version: "0" });
  const errors = [];
  client.onerror = (error) => errors.push(error);
  await client.connect(new StdioClientTransport({ command, args, cwd, env: { ...process.env, ...env } }));
  const call = async (name, input, options) => {
    const { content, isError = false } = await client.callTool(
      { name, arguments: input },
      undefined,
      options,
    );
    return { text: content.map(({ text }) => text).join(""), isError };
  };
  return {
    client,
    errors,
    call,
    /** The text of an answer that must not be an error. */
    async ask(name, input) {
      const { text, isError } = await call(name, input);
      if (isError) throw new Error(text);
      return text;
    },
    close: () => client.close(),
  };
}

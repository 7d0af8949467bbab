// A client for the real server process. It needs no test runner, so scripts and benchmarks use it too.
import { spawn } from "node:child_process";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { StreamMessageReader } from "vscode-languageserver-protocol/node";
import { binary } from "./binary.mjs";

export class Server {
  /** Every notification so far but those of `stream`, as `{ method, params }`. */
  notifications = [];
  stderr = "";
  #pending = new Map();
  #streams = new Map();
  #lastId = 0;
  #ended;

  /** Starts the process only. `launcher` is a command that runs node under some limit, such as `prlimit`. */
  constructor({ env, nodeArgs = [], args = [], launcher = [] } = {}) {
    const [command, ...rest] = [
      ...launcher,
      process.execPath,
      ...nodeArgs,
      binary(),
      "serve",
      "--stdio",
      ...args,
    ];
    this.process = spawn(command, rest, { env: { ...process.env, ...env } });
    this.pid = this.process.pid;
    this.process.stderr.setEncoding("utf8").on("data", (text) => (this.stderr += text));
    this.process.stdin.on("error", () => {}); // Reported through the pending requests.
    const reader = new StreamMessageReader(this.process.stdout);
    reader.partialMessageTimeout = 0;
    reader.onError((error) => this.#fail(error));
    reader.listen((message) => this.#receive(message));
    /** Resolves with the exit code, or the signal's name. */
    this.exited = new Promise((resolve) =>
      this.process.on("exit", (code, signal) => resolve(code ?? signal)),
    );
    this.exited.then((how) => this.#fail(new Error(`The server ended with ${how}. ${this.stderr}`)));
  }

  /** Starts a server on `folders` (paths) and shakes hands. `initialize` overrides parts of that request. */
  static async start({ folders = [], indexDir, settings, credentials, initialize, ...processOptions }) {
    const server = new Server(processOptions);
    try {
      server.initializeResult = await server.request("initialize", {
        processId: process.pid,
        rootUri: null,
        capabilities: {},
        workspaceFolders: folders.map(workspaceFolder),
        initializationOptions: { indexDir, settings, credentials },
        ...initialize,
      });
    } catch (error) {
      await server.kill();
      throw error;
    }
    server.notify("initialized", {});
    return server;
  }

  /** Rejects with an Error that has the response's `code`. The promise has a `cancel` method. */
  request(method, params) {
    const id = ++this.#lastId;
    const answer = new Promise((resolve, reject) => {
      if (this.#ended) return reject(this.#ended);
      this.#pending.set(id, { resolve, reject });
      this.#send({ id, method, params });
    });
    return Object.assign(answer, { cancel: () => this.notify("$/cancelRequest", { id }) });
  }

  notify(method, params) {
    this.#send({ method, params });
  }

  /** Frames `body` as a message, whatever it holds. */
  sendRaw(body) {
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  search(query, options) {
    return this.request("xun/search", { query, ...options });
  }

  /** Searches with partial results, and hands each batch of hits to `take` without keeping it. */
  async stream(query, options, take) {
    const partialResultToken = `stream-${++this.#lastId}`;
    this.#streams.set(partialResultToken, take);
    try {
      return await this.search(query, { ...options, partialResultToken });
    } finally {
      this.#streams.delete(partialResultToken);
    }
  }

  /** The paths of all exact hits, sorted. */
  async exactPaths(query, options) {
    const { hits } = await this.search(query, { limit: 100_000, maxLines: 0, related: false, ...options });
    return hits.map((hit) => hit.path).sort();
  }

  status() {
    return this.request("xun/status", {});
  }

  /** Waits for the state "ready", and returns that status. */
  async ready(seconds = 50) {
    for (const deadline = Date.now() + seconds * 1000; ; await sleep(20)) {
      const status = await this.status();
      if (status.state === "ready") return status;
      if (Date.now() > deadline) throw new Error(`Not ready after ${seconds} s: ${JSON.stringify(status)}`);
    }
  }

  configure(settings) {
    this.notify("workspace/didChangeConfiguration", { settings: { xun: settings } });
  }

  changeFolders({ added = [], removed = [] }) {
    const event = { added: added.map(workspaceFolder), removed: removed.map(workspaceFolder) };
    this.notify("workspace/didChangeWorkspaceFolders", { event });
  }

  open(uri, text) {
    this.notify("textDocument/didOpen", { textDocument: { uri, languageId: "plaintext", version: 1, text } });
  }

  close(uri) {
    this.notify("textDocument/didClose", { textDocument: { uri } });
  }

  /** The params of each notification of `method` so far. */
  received(method) {
    return this.notifications.filter((message) => message.method === method).map(({ params }) => params);
  }

  /** What the user has been shown, a message a line. */
  shown() {
    return this.#lines("window/showMessage");
  }

  logged() {
    return this.#lines("window/logMessage");
  }

  /** Shuts down in order, and returns the exit code. */
  async stop() {
    await this.request("shutdown");
    this.notify("exit");
    return this.exited;
  }

  kill() {
    this.process.kill("SIGKILL");
    return this.exited;
  }

  #lines(method) {
    return this.received(method)
      .map(({ message }) => message)
      .join("\n");
  }

  #send(message) {
    this.sendRaw(JSON.stringify({ jsonrpc: "2.0", ...message }));
  }

  #receive({ id, method, params, result, error }) {
    const take = method === "$/progress" && this.#streams.get(params.token);
    if (take) return take(params.value.hits);
    if (method) return this.notifications.push({ method, params });
    const call = this.#pending.get(id);
    this.#pending.delete(id);
    if (error) call?.reject(Object.assign(new Error(error.message), { code: error.code }));
    else call?.resolve(result);
  }

  #fail(error) {
    this.#ended ??= error;
    for (const { reject } of this.#pending.values()) reject(error);
    this.#pending.clear();
  }
}

function workspaceFolder(root) {
  return { uri: pathToFileURL(root).href, name: path.basename(root) };
}

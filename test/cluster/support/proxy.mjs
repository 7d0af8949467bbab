// Stands between Xun and the real engine, to watch requests and to spoil some.
import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { CLUSTER_URL } from "./team.mjs";

export const HANG = () => new Promise(() => {});

/**
 * `proxy.handle(request, forward)` gives the `{ status, body, isCutOff }` to answer with, and may be replaced at any time.
 * A request is `{ method, path, headers, body }`; `forward(body?)` asks the engine.
 */
export async function startProxy(handle = (_, forward) => forward(), tls, engineUrl = CLUSTER_URL) {
  const proxy = { handle, requests: [] };
  const listener = async (incoming, response) => {
    const { method, url: path, headers } = incoming;
    const request = { method, path, headers, body: String(await buffer(incoming).catch(() => "")) };
    proxy.requests.push(request);
    const {
      status = 200,
      body,
      isCutOff,
    } = await proxy.handle(request, (sent = request.body) => ask(engineUrl, request, sent));
    const isJson = typeof body === "object";
    response.writeHead(status, { "content-type": isJson ? "application/json" : "text/html" });
    const text = isJson ? JSON.stringify(body) : body;
    if (isCutOff)
      response.write(text.slice(0, 5), () => setTimeout(() => incoming.socket.resetAndDestroy(), 100));
    else response.end(text);
  };
  const server = tls ? https.createServer(tls, listener) : http.createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  proxy.url = `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`;
  proxy.stop = () => server.close().closeAllConnections();
  onTestFinished(proxy.stop);
  return proxy;
}

async function ask(engineUrl, { method, path, headers }, body) {
  const passed = Object.entries(headers).filter(([name]) => ["content-type", "authorization"].includes(name));
  const answer = await fetch(engineUrl + path, { method, headers: passed, body: body || undefined });
  return { status: answer.status, body: await answer.json() };
}

export const isBulk = ({ path }) => path.includes("/_bulk");

// A company's proxy on loopback. It leads only to ports of this machine, whatever the host is called.
import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import net from "node:net";

/**
 * `proxy.seen` gets "METHOD TARGET" for each request that it lets through. With `authorization`, it lets through only
 * those that have it. The caller must `stop` it.
 */
export async function startForwardProxy({ authorization, tls } = {}) {
  const seen = [];
  const tunnels = new Set();
  const admits = ({ method, url, headers }) =>
    (!authorization || headers["proxy-authorization"] === authorization) && seen.push(`${method} ${url}`);

  const server = (tls ? https : http).createServer(tls ?? {}, (request, response) => {
    if (!admits(request)) return response.writeHead(407).end("<html>Who are you?</html>");
    const { port, pathname, search } = new URL(request.url);
    const { method, headers } = request;
    const target = { host: "127.0.0.1", port, path: pathname + search, method, headers, agent: false };
    const onward = http.request(target, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(onward.on("error", () => response.writeHead(502).end("<html>No such server</html>")));
  });
  server.on("connect", (request, socket) => {
    tunnels.add(socket.on("error", () => socket.destroy()));
    if (!admits(request)) return socket.end("HTTP/1.1 407 Who are you?\r\nContent-Length: 0\r\n\r\n");
    const onward = net.connect(Number(request.url.split(":").at(-1)), "127.0.0.1", () => {
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      socket.pipe(onward).pipe(socket);
    });
    tunnels.add(onward.on("error", () => socket.destroy()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    for (const socket of tunnels) socket.destroy();
    server.close().closeAllConnections();
  };
  return { seen, stop, url: `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}` };
}

// Replaces through a server, as a client does.

/** The edits that turn every match of a query into `text`, for files in the order of their paths. */
export async function planReplacement(server, query, text, options) {
  const asked = { matches: true, maxLines: 0, related: false, sort: "path", limit: 100_000, ...options };
  const { hits } = await server.search(query, asked);
  return hits.map(({ uri, encoding, checksum, matches }) => ({
    uri,
    encoding,
    checksum,
    edits: matches.map(({ start, end }) => ({ start, end, text })),
  }));
}

export function sendEdits(server, files) {
  return server.request("xun/edit", { files });
}

export async function replaceAll(server, ...plan) {
  return sendEdits(server, await planReplacement(server, ...plan));
}

export function undoAll(server, outcomes) {
  return sendEdits(
    server,
    outcomes.map(({ undo }) => undo),
  );
}

/** Undefined for a file that was edited. */
export const listRefusals = (outcomes) => outcomes.map(({ refusal }) => refusal);

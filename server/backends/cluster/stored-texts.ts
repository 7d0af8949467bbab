import type { Document } from "../../documents/document";
import { tryLoadDocument } from "../../documents/loader";
import { describeFault, type ClusterError, type EngineFault } from "./cluster-error";
import type { FileAddress } from "./cluster-uri";
import type { Connection } from "./connection";
import { documentIdOf, repoAliasOf } from "./schema";

/** Unpacks a text anew at each call, since most are read once or never. */
type StoredText = () => Promise<Document | undefined>;

interface Answer {
  docs?: { error?: EngineFault; fields?: { text: [string]; encoding: [string] } }[];
}

/** For each file its text, undefined if it is gone, or the error that keeps it from being read. */
export async function fetchTexts(
  connection: Connection,
  files: FileAddress[],
  signal: AbortSignal,
): Promise<(StoredText | ClusterError | undefined)[]> {
  const docs = files.map(({ repo, path }) => ({
    _index: repoAliasOf(connection.index, repo),
    _id: documentIdOf(path),
  }));
  const querystring = { stored_fields: "text,encoding", realtime: false };
  const answer = await connection.send<Answer>(
    { method: "POST", path: "/_mget", querystring, body: { docs } },
    signal,
  );
  if (answer.docs?.length !== files.length)
    throw connection.fault("did not answer for every file", "passing");
  return answer.docs.map(({ error, fields }, index) => {
    if (error) return connection.fault(`could not give a file's text (${describeFault(error)})`, "passing");
    if (!fields) return undefined;
    const { path } = files[index];
    return () =>
      tryLoadDocument({ kind: "cluster", path, packed: fields.text[0], encoding: fields.encoding[0] });
  });
}

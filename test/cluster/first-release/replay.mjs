// Gives a team the indexes that the first release pushed, by sending the requests in recording.json again.
import { expect } from "vitest";
import { toBasicAuthorization } from "../engines/users.mjs";
import recording from "./recording.json";

/** Each is `{ args, hits }`: what that release's `xun search` was given, and what it found. */
export const RELEASED_SEARCHES = recording.searches;

function send(team, { method, path, type, body }) {
  const rename = (text) => text?.replaceAll(recording.index, team.index);
  const headers = {
    ...(type && { "content-type": type }),
    ...(team.credentials.username && { authorization: toBasicAuthorization(team.credentials) }),
  };
  return fetch(team.cluster.url + rename(path), { method, headers, body: rename(body) });
}

export async function replayPush(team, repo) {
  for (const request of recording.requests[repo]) {
    const answer = await send(team, request);
    expect((await answer.json()).errors ?? false, request.path).toBe(false);
    // Whether the team's alias is there yet depends on the order of the repositories.
    if (request.method !== "GET") expect(answer.status, request.path).toBe(request.status);
  }
}

/** Sends only the files again, as a `push --watch` of that release would. Returns the engine's answer for each. */
export async function replayFiles(team, repo) {
  const bulk = recording.requests[repo].find(({ path }) => path.includes("/_bulk"));
  return (await (await send(team, bulk)).json()).items.map(({ index }) => index);
}

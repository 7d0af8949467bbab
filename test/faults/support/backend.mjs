import { EmbeddedBackend } from "../../../server/backends/embedded/embedded-backend";

/** The searching side alone, on the given segments. `damage` gathers what it reports. */
export function backendOn(segments) {
  const backend = new EmbeddedBackend(() => true);
  const damage = [];
  const reader = backend.addFolder({ root: "/project", name: "project" }, (error) => damage.push(error));
  reader.publish(segments);
  return {
    reader,
    damage,
    /** The files proposed for a text, best first. */
    async proposals(text) {
      const indexQuery = { kind: "text", text };
      const selection = { indexQuery, ranking: [{ indexQuery, weight: 1, label: text }], sort: "relevance" };
      const candidates = await backend.select(selection, new AbortController().signal);
      return (await candidates.next(candidates.count)).map(({ path, score }) => ({ path, score }));
    },
  };
}

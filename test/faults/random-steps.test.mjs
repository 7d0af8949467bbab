// Random histories of a workspace, held against a plain scan and against an index built afresh.
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { startServer, tempFolder } from "../support/fixtures.mjs";
import { project } from "./support/fixtures.mjs";
import { checkAgainstScan, pickSubstring, generateText } from "./support/texts.mjs";

const STEP_COUNT = 50;
const STEPS_PER_COMPARISON = 10;

class History {
  unsaved = new Map();
  #writes = 0;

  constructor(seed) {
    Object.assign(this, project(seed, 30));
    this.random = this.workspace.random;
  }

  /** What a search should see. */
  get texts() {
    return new Map([...this.workspace.files, ...this.unsaved]);
  }

  /** Each version has a size of its own, by which the status tells when it is indexed. */
  async write(path, text = generateText(this.random)) {
    const padding = Buffer.byteLength(text) === Buffer.byteLength(this.workspace.files.get(path) ?? "");
    this.workspace.write(path, padding ? `${text} ` : text);
    await this.caughtUp();
  }

  newPath() {
    return `d${this.random.below(3)}/new${this.#writes++}.${this.random.pick(["txt", "c", "md"])}`;
  }

  caughtUp() {
    const texts = [...this.workspace.files.values()];
    const figures = { files: texts.length, textBytes: Buffer.byteLength(texts.join("")) };
    return eventually(async () => expect((await this.server.ready()).folders).toMatchObject([figures]), {
      everyMs: 5,
    });
  }

  edit(path) {
    this.close(path);
    this.unsaved.set(path, generateText(this.random));
    this.server.open(this.workspace.disk.uri(path), this.unsaved.get(path));
  }

  close(path) {
    if (this.unsaved.delete(path)) this.server.close(this.workspace.disk.uri(path));
  }

  async reopen(end) {
    await end(this.server);
    this.unsaved.clear();
    this.workspace.write(this.workspace.anyPath());
    this.server = await this.serve();
  }
}

/** By name: how often a step is drawn, and what it does. */
const STEPS = {
  add: [5, (history) => history.write(history.newPath())],
  change: [6, (history) => history.write(history.workspace.anyPath())],
  empty: [1, (history) => history.write(history.workspace.anyPath(), "")],
  delete: [3, (history) => (history.workspace.remove(history.workspace.anyPath()), history.caughtUp())],
  "edit unsaved": [3, (history) => history.edit(history.workspace.anyPath())],
  "begin a file unsaved": [1, (history) => history.edit(history.newPath())],
  "close an editor": [2, (history) => history.close(history.random.pick([...history.unsaved.keys()]))],
  "add until a merge is due": [
    1,
    async (history) => {
      for (let i = 0; i < 4; i++) await history.write(history.newPath());
      await eventually(async () =>
        expect((await history.server.status()).folders[0].segments).toBeLessThan(7),
      );
    },
  ],
  optimize: [2, ({ server }) => server.request("xun/optimize", {})],
  reindex: [1, ({ server }) => server.request("xun/reindex", {})],
  clear: [1, ({ server }) => server.request("xun/clear", {}).then(() => server.ready())],
  restart: [1, (history) => history.reopen((server) => server.stop())],
  kill: [1, (history) => history.reopen((server) => server.kill())],
};
const DECK = Object.entries(STEPS).flatMap(([name, [weight]]) => Array(weight).fill(name));

async function fetchRanking(server, query) {
  const { hits, total } = await server.search(query, { limit: 1000, maxLines: 0 });
  return { total, hits: hits.map(({ path, kind, score }) => `${kind} ${path} ${score.toPrecision(5)}`) };
}

/** Han is ranked by jieba's words once that has loaded, so both servers must have got that far. */
function loadJieba(server) {
  return eventually(
    async () => {
      await server.search("连接池");
      expect((await server.status()).segmenter.state).toBe("jieba");
    },
    { seconds: 100 },
  );
}

async function compareWithFreshBuild({ server, texts, random }, reference, withHan) {
  const copy = tempFolder(Object.fromEntries(texts));
  reference.changeFolders({ added: [copy.root] });
  await reference.ready();
  if (withHan) await Promise.all([server, reference].map(loadJieba));
  for (let compared = 0; compared < 10;) {
    const terms = random.some(2, () => pickSubstring(random, random.pick([...texts.values()])));
    const query = terms.join(" ").replace(/[^\p{L}\p{N}_]+/gu, " ");
    if (/\p{sc=Han}/u.test(query) !== withHan) continue;
    expect(await fetchRanking(server, query), query).toEqual(await fetchRanking(reference, query));
    compared++;
  }
  reference.changeFolders({ removed: [copy.root] });
}

const SEEDS = process.env.XUN_SEEDS?.split(",").map(Number) ?? [1, 2];

test.for(SEEDS)(
  "after any steps, finds what a scan finds and ranks as a fresh index does (seed %i)",
  { timeout: 300_000 },
  async (seed) => {
    const history = new History(seed);
    const reference = await startServer({});
    history.server = await history.serve();
    const taken = [];
    try {
      while (taken.length < STEP_COUNT) {
        taken.push(history.random.pick(DECK));
        await STEPS[taken.at(-1)][1](history);
        await checkAgainstScan(history.server, history.texts, history.random, 6);
        if (taken.length % STEPS_PER_COMPARISON === 0) await compareWithFreshBuild(history, reference, false);
      }
      await compareWithFreshBuild(history, reference, true);
    } catch (error) {
      error.message += `\nAfter: ${taken.join(", ")}`;
      throw error;
    }
    expect(history.server.logged()).not.toMatch(/damaged|failed/);
  },
);

// jieba's dictionary as a trie over UTF-16 units, which is used as it lies in its file, with no parsing. Nodes are
// numbered breadth first from the root, so a node's children are neighbours, in the order of their units.
//
//   u32             number of nodes, n
//   u32             number of distinct frequencies, f
//   u32[f]          the frequencies; the first is 0, for a node at which no word ends
//   u32[n + 1]      each node's first child; its children end where the next node's start
//   u16[n]          the unit that leads to each node
//   u16[n]          each node's frequency, as an index into the frequencies

const HEADER_BYTES = 8;

export const ROOT = 0;
export const NO_NODE = -1;

export class WordTrie {
  private readonly frequencies: Uint32Array;
  private readonly firstChildren: Uint32Array;
  private readonly units: Uint16Array;
  private readonly frequencyIds: Uint16Array;

  /** `bytes` must start at a multiple of four in their buffer. */
  constructor(bytes: Uint8Array) {
    const { buffer, byteOffset, byteLength } = bytes;
    const [nodes, distinct] = byteLength < HEADER_BYTES ? [0, 0] : new Uint32Array(buffer, byteOffset, 2);
    if (byteLength !== HEADER_BYTES + 4 * distinct + 4 * (nodes + 1) + 2 * nodes + 2 * nodes)
      throw new Error("its dictionary is damaged");
    const after = (array: ArrayBufferView): number => array.byteOffset + array.byteLength;
    this.frequencies = new Uint32Array(buffer, byteOffset + HEADER_BYTES, distinct);
    this.firstChildren = new Uint32Array(buffer, after(this.frequencies), nodes + 1);
    this.units = new Uint16Array(buffer, after(this.firstChildren), nodes);
    this.frequencyIds = new Uint16Array(buffer, after(this.units), nodes);
  }

  /** NO_NODE if no word goes on with this unit. */
  findChild(node: number, unit: number): number {
    const { units, firstChildren } = this;
    for (let low = firstChildren[node], high = firstChildren[node + 1]; low < high;) {
      const middle = (low + high) >>> 1;
      if (units[middle] === unit) return middle;
      if (units[middle] < unit) low = middle + 1;
      else high = middle;
    }
    return NO_NODE;
  }

  /** 0 if no word ends at the node. */
  getFrequency(node: number): number {
    return this.frequencies[this.frequencyIds[node]];
  }

  /** A word of frequency 0 counts as absent. */
  static encode(frequencyByWord: ReadonlyMap<string, number>): Uint8Array {
    const words = [...frequencyByWord.keys()].sort();
    const frequencies = [...new Set([0, ...frequencyByWord.values()])].sort((a, b) => a - b);
    const idByFrequency = new Map(frequencies.map((frequency, id) => [frequency, id]));
    // A node stands for the words from `start` to `end`, which share their first `depth` units.
    const nodes = [{ start: 0, end: words.length, depth: 0 }];
    const firstChildren: number[] = [];
    const units = [0];
    const frequencyIds: number[] = [];
    for (const { start, end, depth } of nodes) {
      const isWord = start < end && words[start].length === depth;
      frequencyIds.push(isWord ? (idByFrequency.get(frequencyByWord.get(words[start]) ?? 0) ?? 0) : 0);
      firstChildren.push(nodes.length);
      for (let at = isWord ? start + 1 : start; at < end;) {
        const child = { start: at, end: at, depth: depth + 1 };
        const unit = words[at].charCodeAt(depth);
        while (at < end && words[at].charCodeAt(depth) === unit) child.end = ++at;
        nodes.push(child);
        units.push(unit);
      }
    }
    firstChildren.push(nodes.length);
    const sections = [
      new Uint32Array([nodes.length, frequencies.length, ...frequencies]),
      new Uint32Array(firstChildren),
      new Uint16Array(units),
      new Uint16Array(frequencyIds),
    ];
    return Buffer.concat(sections.map(({ buffer }) => new Uint8Array(buffer)));
  }
}

// The plain twin of assembly/invert.kernel.ts: the same dictionaries, from strings, maps and arrays.
import { CJK, SYMBOL, tokenize } from "../../../server/text/tokens";
import { EDGE, gramKey, lowerByte, nextTrigram, partStartKey, startsKeyedPart } from "./plain-keys.mjs";

/** `documents` are `{ text, prominentText }`, both folded. */
export function invertPlainly(documents) {
  const index = { terms: new Set([""]), alone: new Map(), joined: new Map(), grams: new Map() };
  const lengths = documents.map((document, docId) => addDocument(index, document, docId));
  const compounds = [...index.terms].filter(isCompound);
  const atoms = orderAtoms(
    [...index.terms].filter((term) => !isCompound(term)),
    compounds,
  );
  const dictionaries = {
    atoms: encodeAtoms(index, atoms, compounds),
    compounds: encodeCompounds(index, atoms, compounds),
    trigrams: encodeKeyedLists(listBlocks(atoms, 32, listTrigrams), encodeBlocks),
    grams: encodeKeyedLists(index.grams, encodePostings),
  };
  return { lengths, dictionaries };
}

const isCompound = (term) => term.includes("_");
const splitCompound = (compound) => compound.split("_");

function getOrCreate(map, key, value) {
  if (!map.has(key)) map.set(key, value);
  return map.get(key);
}

export function addDocument(index, { text, prominentText }, docId) {
  const counts = { alone: new Map(), joined: new Map(), grams: new Map() };
  const count = (kind, key, tf, prominent) => {
    const posting = getOrCreate(counts[kind], key, { docId, tf: 0, prominent: 0 });
    posting.tf += tf;
    posting.prominent |= prominent;
  };
  const scan = (scanned, tf, prominent) => {
    let length = 0;
    for (const token of tokenize(scanned.toWellFormed())) {
      if (token.class !== CJK) count("alone", token.text, tf, prominent);
      const characters = token.class === CJK ? Array.from(token.text, (one) => one.codePointAt(0)) : [];
      characters.forEach((character, at) => {
        count("grams", gramKey(character, 0), tf, prominent);
        if (at > 0) count("grams", gramKey(characters[at - 1], character), tf, prominent);
      });
      if (token.class !== SYMBOL) length += Math.max(1, characters.length);
    }
    return length;
  };
  const length = scan(text, 1, 0);
  scan(prominentText, 0, 1);
  for (const letter of new Set(text.match(/[a-zA-Z0-9]/g)?.map((one) => one.toLowerCase())))
    count("grams", gramKey(letter.charCodeAt(0), 0), 1, 0);

  for (const term of counts.alone.keys()) index.terms.add(term);
  for (const [term, { tf, prominent }] of counts.alone) {
    if (!isCompound(term)) continue;
    for (const piece of splitCompound(term)) {
      index.terms.add(piece);
      if (tf > 0 && piece !== "") count("joined", piece, tf, prominent);
    }
    count("joined", "", tf, 0);
  }
  for (const [kind, postings] of Object.entries(counts)) {
    for (const [key, posting] of postings) {
      const list = getOrCreate(index[kind], key, []);
      if (posting.tf > 0) list.push(posting);
    }
  }
  return length;
}

function orderAtoms(atoms, compounds) {
  const references = new Map();
  for (const piece of compounds.flatMap(splitCompound))
    references.set(piece, (references.get(piece) ?? 0) + 1);
  const ranked = [...references.values()].sort((left, right) => right - left);
  const cutoffs = [0x80, 0x4000].map((size) => ranked[size - 1] ?? 0);
  const toSortKey = (atom) => {
    const tier =
      atom === "" ? 0 : 1 + cutoffs.filter((cutoff) => (references.get(atom) ?? 0) <= cutoff).length;
    return Buffer.from(`${atom}\0\0\0\0`)
      .subarray(0, 4)
      .reduce((key, byte) => (key << 7) | (lowerByte(byte) & 0x7f), tier);
  };
  const keys = new Map(atoms.map((atom) => [atom, toSortKey(atom)]));
  return atoms.toSorted((left, right) => keys.get(left) - keys.get(right));
}

function listTrigrams(atom) {
  const bytes = Buffer.from(atom);
  const padded = [EDGE, ...bytes, EDGE, EDGE];
  const keys = [];
  for (let at = 0; atom !== "" && at <= bytes.length; at++) {
    keys.push(padded.slice(at, at + 3).reduce((trigram, byte) => nextTrigram(trigram, byte), 0));
    if (at > 0 && startsKeyedPart(bytes, 0, at, bytes.length))
      keys.push(partStartKey(bytes[at], bytes[at + 1]));
  }
  return keys;
}

/** Maps each key to the blocks of the terms that have it. */
function listBlocks(terms, perBlock, listKeys) {
  const blocks = new Map();
  terms.forEach((term, id) => {
    for (const key of listKeys(term)) getOrCreate(blocks, key, new Set()).add(Math.floor(id / perBlock));
  });
  return blocks;
}

const varint = (value) =>
  value < 0x80 ? [value] : [0x80 + (value % 0x80), ...varint(Math.floor(value / 0x80))];

function encodeBlocks(blocks = []) {
  return [...blocks].flatMap((block, at, all) => varint(block - (all[at - 1] ?? 0)));
}

function encodePostings(postings = []) {
  return postings.flatMap(({ docId, tf, prominent }, at) => {
    const gap = docId - (postings[at - 1]?.docId ?? 0);
    return tf <= 3 && !prominent
      ? varint(4 * gap + tf - 1)
      : [...varint(4 * gap + 3), 2 * Math.min(tf, 127) + prominent];
  });
}

/** `encodeEntry` gets an item and the one before it in its block, and returns its `entry`, its `lists` and any `key`. */
function encodeDictionary(items, perBlock, encodeEntry) {
  const [table, keys, entryBytes, listBytes] = [[], [], [], []];
  items.forEach((item, at) => {
    const isFirst = at % perBlock === 0;
    const { entry, lists, key } = encodeEntry(item, isFirst ? undefined : items[at - 1]);
    if (isFirst) table.push(entryBytes.length, listBytes.length);
    if (isFirst && key !== undefined) keys.push(key);
    for (const list of lists) for (const byte of list) listBytes.push(byte);
    for (const byte of [...entry, ...lists.flatMap((list) => varint(list.length))]) entryBytes.push(byte);
  });
  table.push(entryBytes.length, listBytes.length);
  return [Int32Array.from(table).buffer, Float64Array.from(keys).buffer, entryBytes, listBytes].map(
    (section) => Buffer.from(section),
  );
}

function encodeAtoms({ alone, joined }, atoms, compounds) {
  const blocks = listBlocks(compounds, 64, splitCompound);
  return encodeDictionary(atoms, 32, (atom) => {
    const bytes = Buffer.from(atom);
    const lists = [
      encodePostings(alone.get(atom)),
      encodePostings(joined.get(atom)),
      encodeBlocks(blocks.get(atom)),
    ];
    const head = lists.reduce((sum, list, bit) => sum + (list.length > 0 ? 1 << bit : 0), 8 * bytes.length);
    return { entry: [...varint(head), ...bytes], lists: lists.filter((list) => list.length > 0) };
  });
}

function encodeCompounds({ alone }, atoms, compounds) {
  const ids = new Map(atoms.map((atom, id) => [atom, id]));
  return encodeDictionary(compounds, 64, (compound, previous) => {
    const pieces = splitCompound(compound);
    const before = previous === undefined ? [] : splitCompound(previous);
    let shared = 0;
    while (shared < Math.min(15, pieces.length) && pieces[shared] === before[shared]) shared++;
    const added = pieces.slice(shared);
    const shortCount = added.length > 7 ? 0 : added.length;
    const list = encodePostings(alone.get(compound));
    const isSame = alone.get(compound).length === 1 && `${list}` === `${encodePostings(alone.get(previous))}`;
    const entry = [
      (isSame ? 0x80 : 0) | (shared << 3) | shortCount,
      ...(shortCount === 0 ? varint(added.length) : []),
      ...added.flatMap((atom) => varint(ids.get(atom))),
    ];
    return { entry, lists: isSame ? [] : [list] };
  });
}

function encodeKeyedLists(lists, encodeList) {
  const keys = [...lists.keys()].sort((left, right) => left - right);
  return encodeDictionary(keys, 32, (key, previous = key) => ({
    key,
    entry: varint(key - previous),
    lists: [encodeList(lists.get(key))],
  }));
}

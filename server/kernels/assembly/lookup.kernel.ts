// Looks terms up in the embedded index, and scores and orders the documents found. The layouts that it reads are
// described in backends/embedded/format/, and what each export takes and returns in kernels/lookup.ts.
export { allocate, markArena, releaseArena } from "./lookup/arena";
export {
  addAtoms,
  addNearAtoms,
  addSpelledAtom,
  addUnderscores,
  collectAtoms,
  collectNearAtoms,
} from "./lookup/atom-search";
export { addCompounds, collectCompounds, prepareCompounds } from "./lookup/compound-search";
export { combineSets, countSet, listSet, markListed, markLive } from "./lookup/doc-sets";
export { setDocuments } from "./lookup/documents";
export { matchFileNames, setFileNames } from "./lookup/file-names";
export { addChains, addGrams, collectGrams, hasGrams } from "./lookup/gram-search";
export { hasSegmentDocs } from "./lookup/lists";
export { selectGreatest, sortByKey } from "./lookup/order";
export { createCache, enterSegment, limitRing, prefetch } from "./lookup/pages";
export { intersectPostings, setFitWeight, takePostings, unitePostings } from "./lookup/postings";
export { addNameScores, addTermScores, beginScores, finishScores } from "./lookup/scores";
export { addStemForms, beginStem } from "./lookup/stem-search";
export { beginWords } from "./lookup/words";

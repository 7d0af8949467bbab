import { expect, test } from "vitest";
import { findBestMatchIndex } from "../../../../client/search/best-match";

function match(text, query, symbols) {
  const ranges = [...text.matchAll(new RegExp(query, "gi"))].map(({ index }) => [
    index,
    index + query.length,
  ]);
  return { line: 0, ranges, preview: { text, ranges }, symbols };
}

test.each([
  ["func (s *Server) Serve() {", "Serve", ["Server", "Serve"], 1],
  ["static DateTime date(Date date) {", "date", ["DateUtil", "date"], 1],
  ["Pool openPool() {", "pool", ["openPool"], 1],
  ["订单 新建订单() {", "订单", ["新建订单"], 1],
  ["server.serve()", "serve", ["main"], 0],
  ["server.serve()", "serve", undefined, 0],
])("in %s, the match of %s to select is found", (text, query, symbols, index) => {
  expect(findBestMatchIndex(match(text, query, symbols))).toBe(index);
});

test("a preview that lacks some matches decides nothing", () => {
  const line = match("(s *Server) Serve()", "Serve", ["Serve"]);
  expect(findBestMatchIndex({ ...line, ranges: [[0, 5], ...line.ranges] })).toBe(0);
});

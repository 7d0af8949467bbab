import { expect, test } from "vitest";
import { findDefinitions } from "../../../../server/documents/outline/definitions";

test.each([
  [
    "c",
    "static inline __alloc_size(1) void *kmalloc(size_t size,\n\t\tgfp_t flags)\n{\n\treturn f(x);\n}",
    ["kmalloc"],
  ],
  ["c", "struct task {\n\tstruct mm *mm;\n};\n# define LIMIT 3\nint declared(void);", ["LIMIT", "task"]],
  ["c", "void f(void)\n{\n\tif (a) {\n\t\tlist_for_each(p, head) {\n\t\t}\n\t}\n}", ["f"]],
  ["cpp", "class Pool {\n  int size() const {\n    while (busy()) {}\n  }\n};", ["Pool", "size"]],
  [
    "typescript",
    "export async function load<T>(a: T) {}\nconst top = 1;\n  const inner = use(top);",
    ["load", "top"],
  ],
  ["typescript", "class A {\n  run(a: string): Promise<void> {\n    call(() => {});\n  }\n}", ["A", "run"]],
  [
    "java",
    "public final class Shop {\n  void sell(int n) throws Gone {\n    for (;;) {}\n  }\n}",
    ["Shop", "sell"],
  ],
  ["python", "class 订单:\n    async def total(self):\n        return total()", ["订单", "total"]],
  ["go", "func (s *Server) Serve() error {\n}\ntype Server struct {}", ["Serve", "Server"]],
  ["rust", "pub(crate) fn parse() {}\npub const MAX: u8 = 1;\nenum Kind {}", ["parse", "MAX", "Kind"]],
  ["kotlin", "fun main() {\n  repeat(3) {}\n}", ["main"]],
  ["plaintext", "class dismissed\nfunction room", []],
])("in %s, %j defines %j", (language, text, names) => {
  expect(findDefinitions(text, language).map((range) => text.slice(...range))).toEqual(names);
});

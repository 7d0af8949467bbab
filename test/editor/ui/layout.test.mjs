import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

const LONG_NAME = "AppMemberUserUpdateMobileNumberRequestValidatorTest.java";
const LONG_LINE = '@Length(minimum = 4, maximum = 6, message = "验证码长度不对")';

describe("The sidebar's layout", () => {
  const ui = useWindow({ [`src/${LONG_NAME}`]: `${LONG_LINE}\n`.repeat(12) });

  /** Whether the first `length` characters of a row's `part` are drawn, and not cut off. */
  const isSeen = (row, part, length) =>
    row.evaluate(
      (element, [selector, end]) => {
        const range = element.ownerDocument.createRange();
        const text = element.querySelector(selector).firstChild;
        range.setStart(text, 0);
        range.setEnd(text, end);
        const room = element.querySelector(".monaco-icon-label-container").getBoundingClientRect();
        return range.getBoundingClientRect().right <= room.right - 10;
      },
      [part, length],
    );

  it("keeps a file's count and a line's match in view at any width, and cuts between words", async () => {
    await ui.query.fill("验证码");
    await becomes(() => ui.summary(), "12 matches in 1 file");
    const usual = await ui.resizeSidebar(800);
    try {
      await becomes(async () => (await ui.rows()).slice(0, 2), [LONG_NAME, ` ${LONG_LINE}`]);
      for (const width of [300, 190]) {
        const before = await ui.rows();
        await ui.resizeSidebar(width);
        await becomes(async () => (await ui.rows())[0] !== before[0], true);
        const [name, line] = await ui.rows();
        assert.match(name, /^Ap.*….*st(\.java)?$/);
        assert.ok(line.startsWith(" …") && ` ${LONG_LINE}`.endsWith(line.slice(2)), line);
        assert.doesNotMatch(LONG_LINE.slice(1 - line.length), /^\w\w/);
        assert.ok(await isSeen(ui.row(name), ".label-description", 2), `the count at ${width}`);
        assert.ok(await isSeen(ui.row(line.trim()), ".highlight", 3), `the match at ${width}`);
      }
    } finally {
      await ui.resizeSidebar(usual);
    }
  });

  it("fills the box's view, gives each glob field a row, and has no menu of more actions in a view", async () => {
    await ui.query.fill("验证码");
    await becomes(() => ui.summary(), "12 matches in 1 file");
    const { spare, shares } = await ui.query.evaluate(({ ownerDocument: page }) => {
      const { innerWidth, innerHeight } = page.defaultView;
      const [include, exclude] = ["include", "exclude"].map((id) =>
        page.getElementById(id).getBoundingClientRect(),
      );
      return {
        spare: innerHeight - exclude.bottom,
        shares: [include, exclude].map(({ width }) => width / innerWidth),
      };
    });
    assert.ok(spare >= 0 && spare < 10, `${spare} pixels are left under the box`);
    assert.ok(Math.min(...shares) > 0.85, shares.join());
    const menus = (within) => within.locator(".codicon-toolbar-more, .codicon-ellipsis").count();
    assert.deepEqual([await menus(ui.sidebar.locator(".pane")), await menus(ui.box)], [0, 0]);
  });

  it("makes every icon in the box a toggle, but for Replace All", async () => {
    const others = ui.box.locator(".codicon:not(button[aria-pressed] > *):visible");
    assert.deepEqual(await others.evaluateAll((icons) => icons.map((icon) => icon.parentElement.id)), [
      "replaceAll",
    ]);
  });
});

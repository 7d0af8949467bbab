// Text that reads as the query although it is written otherwise. ../run-case.mjs describes the form.
import iconv from "iconv-lite";

const escape = (text) =>
  text.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

const WORD = { wholeWord: true };
const LITERAL = { mode: "literal" };

/** Just these ranges are found, by path, and counted. */
function finds(query, ranges, { matches, marked, ...options } = {}) {
  const places = Object.values(ranges);
  const lines = places.reduce((sum, all) => sum + new Set(all.map((range) => range.split(":")[0])).size, 0);
  return {
    query,
    options,
    exact: Object.keys(ranges),
    ranges,
    count: { files: places.length, lines, matches: matches ?? places.flat().length },
    ...(marked && { marked }),
  };
}

export const READING_CASES = [
  {
    name: "backslash escapes",
    files: {
      "zh.properties": `order.late=${escape("发货超时，请联系客服")}\nurl=http\\://shop/a\\=b\nlong=first ha\\\n    lf\n`,
      "a.json": String.raw`{"say":"a \"good\" day\nnext","url":"https:\/\/x.org\/y","face":"\uD83D\uDE00!"}`,
      "b.rs": String.raw`let s = "\u{53d1}\u{8d27}";`,
      "c.py": String.raw`s = "caf\u00e9s \U0001F600"`,
      "d.java": String.raw`String s = "\\u53d1\\u8d27 \u0000 \ud83d";`,
      "long.js": `var a="${escape("前文".repeat(600))}${escape("库存告急")}${escape("后文".repeat(600))}";`,
    },
    steps: [
      finds("发货", { "zh.properties": ["0:11-23"], "b.rs": ["0:9-25"] }, { marked: { "b.rs": "发货" } }),
      finds("超時，請", { "zh.properties": ["0:23-47"] }, { marked: { "zh.properties": "超时，请" } }),
      finds("联系", { "zh.properties": ["0:47-59"] }, WORD),
      finds("系客", {}, WORD),
      finds("pinyin:kefu", { "zh.properties": ["0:59-71"] }),
      finds("发货", {}, { caseSensitive: true }),
      { query: "order -发货", exact: [] },
      finds("\\u8d85", { "zh.properties": ["0:23-29"] }, { marked: { "zh.properties": "\\u8d85" } }),
      finds("http://shop/a=b", { "zh.properties": ["1:4-21"] }),
      finds("half", { "zh.properties": ["2:11-14", "3:0-6"] }, { matches: 1 }),
      finds('a "good" day', { "a.json": ["0:8-22"] }, LITERAL),
      finds("next", { "a.json": ["0:24-28"] }, WORD),
      finds("https://x.org/y", { "a.json": ["0:37-55"] }),
      finds("😀", { "a.json": ["0:65-77"], "c.py": ["0:16-26"] }),
      finds("cafes", { "c.py": ["0:5-15"] }, WORD),
      finds("库存告急", { "long.js": ["0:7207-7231"] }, { marked: { "long.js": "库存告急" } }),
    ],
  },
  {
    name: "entities and percent-encoding",
    files: {
      "a.html": "<p>&#x4F1A;&#21592;&nbsp;R&amp;D &eacute;t&eacute; in&shy;side &amp;#x4e2d; &nosuch;</p>",
      "b.c": 'p = &copy; printf("%20s|%2d", n%60);',
      "c.md": `[x](docs/${encodeURIComponent("会员 手册")}.md) [y](user%20guide.md) %E4%BC`,
      "d.log": "GET /s?q=%e4%bc%9a%e5%91%98&to=https%3a%2f%2fa.b 200",
    },
    steps: [
      finds("会员", { "a.html": ["0:3-19"], "c.md": ["0:9-27"], "d.log": ["0:9-27"] }),
      finds('"会员 R&D"', { "a.html": ["0:3-32"] }),
      finds("été", { "a.html": ["0:33-50"] }),
      finds("inside", { "a.html": ["0:51-62"] }),
      finds("中", {}),
      finds("©", {}),
      finds("|-", {}),
      finds("n`", {}),
      finds('"user guide"', { "c.md": ["0:57-69"] }),
      finds("https://a.b", { "d.log": ["0:31-48"] }),
    ],
  },
  {
    name: "a CJK word across a hard wrap",
    files: {
      "plain.txt": "   请先备份数\r\n   据，\r\n再升级。",
      "quote.md": "> 请先备份数\n> 据。",
      "A.java": "/**\n * 请先备份数\n * 据。\n */\nint a; // 清空数 \n       // 据",
      "b.py": "# 请先备份数\n# 据",
      "c.yml": "note: >\n  请先备份数\n  据\n名称: 参数\n据点: 1",
      "d.po": 'msgstr ""\n"请先备份数"\n"据"',
      "twice.txt": "哈\n哈哈",
      "ja.txt": "設定を確\n認する",
      "apart.md": "参数\n\n据说\n# 参数\n据说\n* 参数\n* 据说\n# 参数\n# 据说\n参数\n　据说",
      "apart.csv": "1,参数\n据点,2",
      "apart.py": "# 参数\n据点 = 1",
    },
    steps: [
      finds(
        "数据",
        {
          "plain.txt": ["0:7-8", "1:0-4"],
          "quote.md": ["0:6-7", "1:0-3"],
          "A.java": ["1:7-8", "2:0-4", "4:12-14", "5:0-11"],
          "b.py": ["0:6-7", "1:0-3"],
          "c.yml": ["1:6-7", "2:0-3"],
          "d.po": ["1:5-7", "2:0-2"],
        },
        { matches: 7 },
      ),
      finds("据，再升", { "plain.txt": ["1:3-5", "2:0-2"] }, { matches: 1 }),
      finds("哈哈", { "twice.txt": ["1:0-2"] }),
      finds("再升级", { "plain.txt": ["2:0-3"] }),
      finds("確認", { "ja.txt": ["0:3-4", "1:0-1"] }, { matches: 1, ...WORD }),
      finds("確認", {}, { caseSensitive: true }),
    ],
  },
  {
    name: "ignorable characters, in the text and in the query",
    files: {
      "a.txt": "订单\u200b取消 pass\u00adword\u2060s\n葛\u{e0100}飾区 ❤\ufe0f!",
      "b.txt": "订单取消",
      "c.txt": "مُحَمَّد שָׁלוֹם",
    },
    steps: [
      finds("订单取消", { "a.txt": ["0:0-5"], "b.txt": ["0:0-4"] }),
      finds("单取", { "a.txt": ["0:1-4"], "b.txt": ["0:1-3"] }),
      finds("\u202a订单\u200c取消\u202c", { "a.txt": ["0:0-5"], "b.txt": ["0:0-4"] }),
      finds('"\u200b订单取消"', { "a.txt": ["0:0-5"], "b.txt": ["0:0-4"] }),
      finds("订单\u200b取消", { "a.txt": ["0:0-5"] }, { caseSensitive: true }),
      finds("\u200b", { "a.txt": ["0:2-3"] }),
      finds("passwords", { "a.txt": ["0:6-17"] }, WORD),
      finds("葛飾", { "a.txt": ["1:0-4"] }),
      finds("❤!", { "a.txt": ["1:6-9"] }),
      finds("محمد", { "c.txt": ["0:0-8"] }),
      finds("שלום", { "c.txt": ["0:9-16"] }),
    ],
  },
  {
    name: "look-alikes and variants",
    files: {
      "sjis.txt": iconv.encode("営業時間は10時～18時です。お問い合わせください。", "shiftjis"),
      "a.txt": "\u2f47期和\u2ed3度\n髙橋 山﨑 渡邉\nещё don’t",
      "b.txt": "横浜 肇嘉浜路",
    },
    steps: [
      finds("10時\u301c18時", { "sjis.txt": ["0:5-12"] }),
      finds("日期和长度", { "a.txt": ["0:0-5"] }),
      finds("高橋 山崎 渡辺", { "a.txt": ["1:0-2", "1:3-5", "1:6-8"] }),
      finds("еще don't", { "a.txt": ["2:0-3", "2:4-9"] }),
      finds("横濱", { "b.txt": ["0:0-2"] }),
      finds("pinyin:jiabanglu", { "b.txt": ["0:4-7"] }),
      finds("高橋", {}, { caseSensitive: true }),
    ],
  },
];

// Files in two encodings, or in a rare one. ../run-case.mjs describes the form.
import { saveMixed } from "../mixed-encodings.mjs";

const save = (...pieces) => saveMixed(...pieces).bytes;
const AS_RIPGREP = { mode: "literal", caseSensitive: true };
const GBK = ["gbk", "// 按会员等级计算折扣\n// 余额不够时提示充值\n"];
const PASSED = "test passed\r\n";

export const ENCODING_CASES = [
  {
    name: "reads UTF-8 and a legacy encoding in one file",
    files: {
      "old.c": save(GBK, "// 核对发票的抬头\n", GBK),
      "run.txt": save("服务已经就绪\n".repeat(30), "user=张三 ", ["gbk", "磁盘空间不足，写入失败\n"]),
      "menu.txt": save(["windows1252", "entrée du jour\n"], "crème brûlée\n"),
    },
    steps: [
      { query: "发票", options: AS_RIPGREP, exact: ["old.c"], ranges: { "old.c": ["2:5-7"] } },
      { query: "会员等级", ranges: { "old.c": ["0:4-8", "3:4-8"] } },
      { query: "张三 磁盘空间", ranges: { "run.txt": ["30:5-7", "30:8-12"] } },
      { query: "entrée brûlée", options: { caseSensitive: true }, exact: ["menu.txt"] },
    ],
  },
  {
    name: "reads UTF-16 that was appended to ASCII, and the reverse",
    files: {
      "early.txt": save(PASSED, ["utf16le", "upload refused\r\n"]),
      "late.txt": save(PASSED.repeat(30_001), [0xff, 0xfe], ["utf16le", "上传 refused\r\n"], PASSED),
      "reverse.txt": save([0xff, 0xfe], ["utf16le", PASSED], "upload refused\r\n"),
    },
    steps: [
      {
        query: "refused",
        exact: ["early.txt", "late.txt", "reverse.txt"],
        ranges: { "early.txt": ["1:7-14"], "late.txt": ["30001:3-10"], "reverse.txt": ["1:7-14"] },
      },
    ],
  },
  {
    name: "reads ISO-2022-JP, other code pages and a stray NUL",
    files: {
      "mail.txt": save("Re: ", ["iso2022jp", "来週の会議について"], "\n"),
      "win.c": save(["windows1251", "// Сохранение настроек сервера\n"]),
      "dos.bat": save(["cp866", "echo Сохранение настроек\r\n"]),
      "stock.csv": "sku,item\n7,bolt\0\n8,washer\n",
    },
    steps: [
      { query: "会議", exact: ["mail.txt"], ranges: { "mail.txt": ["0:7-9"] } },
      { query: "настроек", exact: ["dos.bat", "win.c"], ranges: { "win.c": ["0:14-22"] } },
      { query: "washer", exact: ["stock.csv"], ranges: { "stock.csv": ["2:2-8"] } },
    ],
  },
];

// What the first release pushed and was asked. After a change here, run record.mjs.
import iconv from "iconv-lite";
import { codeCell, displayed, notebook } from "../../support/notebooks.mjs";

/** The time of every file. */
export const MODIFIED = new Date("2020-06-15T12:00:00Z");

export const REPOS = {
  App: {
    "src/pool.ts": "export class ConnectionPool {\n  // 連接池已滿\n  receive(copies) {}\n}\n",
    "src/use.ts": "new ConnectionPool().receive('it-works');\n",
    "src/gbk.txt": iconv.encode("数据库连接失败，请检查网络设置，然后重新启动服务器。\n", "gbk"),
    "名簿/髙橋.txt": "担当：髙橋\n営業時間 9〜17\n",
    "名簿/高橋.txt": "担当：高橋\n営業時間 9～17\n",
    "名簿/沢田.md": "# 沢田さん\n\n東京駅で会議をします。\n",
    "ru/ёлка.txt": "Зелёная ёлка растёт\n",
    "ru/plain.txt": "Зеленая елка растет\n",
    "notes/quotes.txt": "It’s a “well‐known” fact ―――――――― indeed\n",
    "notes/invisible.txt": "zero\u200bwidth and 葛\u{e0100}飾区 and كَتَبَ\n",
    "notes/radical.txt": "⻄⻔ open\n",
    "i18n/escaped.properties": "label=notice \\u4f59\\u989d\n",
    "i18n/plain.properties": "label=notice 余额\n",
    "i18n/other.properties": "label=notice\n",
    "docs/wrapped.txt": "这个程序读取配\n置文件。\n",
    "plot.ipynb": notebook([codeCell("draw()", displayed({ "image/png": "iVBORw0KGgoQzxvbAAAANSUhEUg==" }))]),
  },
  lib: {
    "station.txt": "澤田さんと東京驛 ConnectionPool\n",
    "escaped.json": '{ "label": "\\u4f59\\u989d" }\n',
    "code.txt": "Qzxvb\n",
  },
};

/** Each is a query, or a list of flags and a query. */
export const QUERIES = [
  ...["ConnectionPool", "connection pools", "recieve~", "连接池", "数据库", "余额", "'it-works'"],
  ...["髙橋", "高橋", "髙", "沢田", "澤田", "東京駅", "9〜17", "9～17", "⻄⻔", "heading:沢田"],
  ...["ёлка", "елка", "ёлко~", "растё*", '"Зелёная ёлка"', "沢田くん~", "regex:髙.", "regex:ёл+ка"],
  ...["It’s", "“well‐known”", "――――――――", "zero\u200bwidth", "葛\u{e0100}飾", "كَتَبَ"],
  ...["pinyin:gaoqiao", "pinyin:zetian", "pinyin:dongjingyi", "沢田さんは東京駅にいます", "ёлка берёза"],
  ...["name:髙橋", "path:ru/ёлка", "name:沢*", "path:名簿/** 営業", "担当 -沢田", "label -ext:json"],
  ...["modified:<2021-01-01 担当", "size:>60 lang:typescript", "repo:lib 澤田"],
  ["-s", "髙橋"],
  ["-w", "ёлка"],
  ["-F", "9〜"],
  ["-F", "\\u4f59"],
];

import fc from "fast-check";
import { expect, test } from "vitest";
import { fold } from "../../../server/text/fold";
import { loadPinyin } from "../../../server/text/pinyin";
import { CORRECTIONS } from "../../../server/text/pinyin/corrections";

const pinyin = await loadPinyin();
const found = (text, letters) => [...pinyin.find(fold(text), letters)].map((range) => text.slice(...range));

test.each([
  ["连接数据库", "shujuku", ["数据库"]],
  ["连接数据库", "sjk", ["数据库"]],
  ["连接数据库", "shjk", ["数据库"]],
  ["连接数据库", "shujuk", ["数据库"]],
  ["連接資料庫", "ziliaoku", ["資料庫"]],
  ["数据，书卷，数 据", "shuju", ["数据"]],
  ["西安很先进", "xian", ["西安", "先"]],
  ["西安很先进", "xi'an", ["西安"]],
  ["西安很先进", "Xī ān", ["西安"]],
  ["过滤策略", "guolvcelue", ["过滤策略"]],
  ["过滤策略", "guolücelve", ["过滤策略"]],
  ["😀𬭊元素", "duyuansu", ["𬭊元素"]],
  ["第 3 行", "hang", ["行"]],
  ["流行", "hang", []],
  ["意味着", "yiweizhe", ["意味着"]],
  ["著名", "zhuming", ["著名"]],
  ["乾隆", "qianlong", ["乾隆"]],
  ["执行数据迁移", "xingshuju", ["行数据"]],
  ["流行数据库", "liuxing", ["流行"]],
  ["项目的配置", "xiangmude", ["项目的"]],
  ["文件中的内容", "zhongde", ["中的"]],
  ["游标的名字", "youbiaode", ["游标的"]],
  ["个体", "get", []],
  ["shujuku", "shujuku", []],
])("in %s, %s finds %j", (text, letters, expected) => {
  expect(found(text, letters)).toEqual(expected);
});

test.each([
  ["重启", "chongqi", "zhongqi"],
  ["重啟", "cq", "zq"],
  ["重置", "chongzhi", "zhongzhi"],
  ["重试", "chongshi", "zhongshi"],
  ["重命名", "chongmingming", "zhongmingming"],
  ["重定向", "chongdingxiang", "zhongdingxiang"],
  ["重要", "zhongyao", "chongyao"],
  ["权重", "quanzhong", "quanchong"],
  ["银行", "yinhang", "yinxing"],
  ["行号", "hanghao", "xinghao"],
  ["命令行", "minglinghang", "minglingxing"],
  ["执行", "zhixing", "zhihang"],
  ["长度", "changdu", "zhangdu"],
  ["增长", "zengzhang", "zengchang"],
  ["调用", "diaoyong", "tiaoyong"],
  ["回调", "huidiao", "huitiao"],
  ["调试", "tiaoshi", "diaoshi"],
  ["模板", "muban", "moban"],
  ["还原", "huanyuan", "haiyuan"],
  ["校验", "jiaoyan", "xiaoyan"],
  ["音乐", "yinyue", "yinle"],
])("%s is %s and not %s", (word, right, wrong) => {
  for (const text of [word, `支持${word}功能`]) {
    expect(found(text, right)).toEqual([word]);
    expect(found(text, wrong)).toEqual([]);
  }
});

test("each corrected word reads as it is listed", () => {
  for (const [character, reading, words] of CORRECTIONS) {
    for (const word of words.split(/\s+/)) {
      const ends = [...pinyin.find(fold(word), reading)].map(([, end]) => end);
      expect(ends, `${word} ${reading}`).toContain(word.indexOf(character) + 1);
    }
  }
});

test.each(["", "'", "config", "vivid", "sjk2", "数据", "get_user"])("%j has no spellings", (letters) => {
  expect(pinyin.spellings(letters)).toEqual([]);
});

test("a spelling offers every reading of a character, folded", () => {
  const [[first, second]] = pinyin.spellings("chongqi");
  expect([first.includes("重"), second.includes("启"), second.includes("啟")]).toEqual([true, true, false]);
});

test("spellings stay few, and whatever is found starts with one of them", () => {
  const words = [
    "西安 xian",
    "先 xian",
    "小 xiao",
    "西澳 xiao",
    "方案 fangan",
    "反感 fangan",
    "饿 e",
    "重启 chongqi",
  ];
  const property = fc.property(
    fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 40 }),
    (chosen) => {
      const [text, letters] = [0, 1].map((column) => chosen.map((word) => word.split(" ")[column]).join(""));
      const ways = pinyin.spellings(letters);
      expect([...pinyin.find(text, letters)]).toEqual([[0, text.length]]);
      expect(ways.length).toBeLessThanOrEqual(12);
      expect(ways.some((way) => way.every((choices, at) => choices.includes(text[at])))).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("homophones share a syllable, whatever its tone", () => {
  expect([..."式事是十市"].filter((other) => pinyin.findHomophones("式").includes(other))).toHaveLength(5);
  expect(pinyin.findHomophones("式")).not.toContain("四");
  expect(pinyin.findHomophones("a")).toBe("a");
});

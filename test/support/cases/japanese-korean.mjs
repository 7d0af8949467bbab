// Other spellings of Japanese and Korean queries.
import { manyFiles } from "../scratch.mjs";

/**
 * One folder for many queries. A row is a query, the texts that it is respelled as, and texts that it is not. Each text has
 * a file, and «…» is around the match where that is not all of it.
 */
function respellings(name, rows) {
  const toPath = (row, text) => `${row}/${Buffer.from(text).toString("hex").slice(-100)}.txt`;
  const toRange = (text) =>
    text.includes("«") ? `0:${text.indexOf("«")}-${text.indexOf("»") - 1}` : `0:0-${text.length}`;
  return {
    name,
    files: Object.fromEntries(
      rows.flatMap(([, spellings, others = []], row) =>
        [...spellings, ...others].map((text) => [toPath(row, text), text.replace(/[«»]/g, "")]),
      ),
    ),
    steps: rows.map(([query, spellings], row) => ({
      query: `${query} path:/${row}/**`,
      respelled: spellings.map((text) => toPath(row, text)),
      ranges: Object.fromEntries(spellings.map((text) => [toPath(row, text), [toRange(text)]])),
    })),
  };
}

const decompose = (text) => text.normalize("NFD");

export const JAPANESE_CASES = [
  respellings("a long vowel mark is put in or left out", [
    ["サーバー", ["«サーバ»を止める", "ｻｰﾊﾞ", decompose("サーバ")], ["バーとサーカス", "サバ"]],
    ["サーバを", ["サーバーを"]],
    ["ユーザー名", ["ユーザ名", "ユーザ 名"], ["ユーザの名"]],
    ["ユーザ名", ["ユーザー名", "ﾕｰｻﾞｰ名"]],
    ["インターフェース", ["インタフェース", "インターフェイス", "インタフェイス"]],
    ["インタフェイス", ["インターフェース"]],
    ["マネージャー", ["マネジャー", "マネージャ"]],
    ["Webサーバー 設定", ["Web サーバ設定"]],
    ["\u200bフォル\u200bダー", ["フォルダ"]],
    ["ビール", [], ["ビル"]],
    ["カド", [], ["カード"]],
    ["キー", [], ["キ"]],
    ["ログキー", [], ["ログキャッシュ"]],
  ]),
  respellings("a sound is written in other kana", [
    ["ヴァイオリン", ["バイオリン"]],
    ["サーバー", ["サーヴァー", "サーヴァ"]],
    ["アーカイブ", ["アーカイヴ"]],
    ["ウィンドウ", ["ウインドウ", "ウインドー"]],
    ["ソフトウエア", ["ソフトウェア"]],
    ["キャノン", ["キヤノン"]],
    ["3ヶ月", ["3か月", "3カ月", "3 ケ月"]],
    ["霞が関", ["霞ヶ関"]],
    ["何か問題", [], ["何が問題"]],
    ["バケツ", [], ["バケット"]],
    ["びよういん", [], ["びょういん"]],
    ["けいき", [], ["ケーキ"]],
  ]),
  respellings("hiragana stands for katakana, and the reverse", [
    ["りんご", ["«リンゴ»の在庫", "ﾘﾝｺﾞ"], ["ごりごり", "リンコ"]],
    ["ﾘﾝｺﾞ", ["りんご", decompose("りんご")]],
    ["ねこ", ["黒«ネコ»"], ["ﾈｺﾞ"]],
    ["りんごを買う", ["リンゴを買う"]],
    ["リンゴジュース", ["りんごジュース"]],
    ["さぼる", ["サボる"]],
    ["ゆーざー名", ["ユーザ名"]],
    ["デコード", [], ["手でコードを書く"]],
    ["リスト", [], ["リスと猫"]],
    ["には", [], ["ここにハンドラ"]],
    ["の", [], ["ノート"]],
  ]),
  respellings("katakana is divided by a dot, a space or nothing", [
    ["アクセスログ", ["アクセス・ログ", "アクセス ログ", "ｱｸｾｽ･ﾛｸﾞ"], ["ログ・アクセス"]],
    ["ユーザー・ガイド", ["ユーザーガイド", "ユーザ ガイド", "ユーザ・ガイド"]],
    ["スタ", [], ["クラス・タイプ"]],
    ["入力出力", [], ["入力・出力"]],
  ]),
  respellings("base text is found across its ruby", [
    [
      "東京都",
      [
        "<ruby>«東<rt>とう</rt>京<rt>きょう</rt>都»<rt>と</rt></ruby>",
        "<ruby>«東京<rp>（</rp><rt>Tokyo</rt><rp>）</rp></ruby>都»",
        '<RUBY><RB>«東京</RB><RT class="a"><b>とうきょう</b></RUBY>都»',
        "<ruby><rb>«東<rb>京<rt>とう<rt>きょう</ruby>都»",
      ],
      ["<td>東京</td><td>都</td>", "東<rt>京</rt>都"],
    ],
    [
      "の漢字を",
      [
        "の漢字《かんじ》を",
        "の｜漢字《かんじ》を",
        "の漢字［＃「漢字」に傍点］を",
        "の漢字（かんじ）を",
        "の漢(かん)字(じ)を",
        "の 漢字[かんじ]を",
        "の漢字【カンジ】を",
        "の{漢字|かんじ}を",
        "の{漢字|かん|じ}を",
      ],
      ["の漢字（常用）を", "の|漢字|を", "の{漢字}を", "の漢字《かんじを"],
    ],
    ["東京", ["大«東《とう》京»"]],
    ["新規ユーザー", ["新規《しんき》ユーザ"]],
    ["｜漢字《かんじ》を", ["漢字を", "漢字(かんじ)を"]],
    ["関数(メソッド)", [], ["関数"]],
    ["读后感", [], ["读《红楼梦》后感"]],
    ["大韓民國은", ["大韓民國(대한민국)은"]],
    ["대한민국은", ["대한민국(大韓民國)은"]],
  ]),
  {
    name: "ruby is found over several lines, and behind files that only have its characters",
    files: {
      ...manyFiles(60, () => "京都と東北、東と京"),
      "a.html": `<ruby>\n  東 <rt>とう</rt>\n  京 <rt>きょう</rt>\n</ruby>${" word".repeat(50)}`,
      "b.txt": `東《とう》京《きょう》${" word".repeat(50)}`,
    },
    steps: [{ query: "東京", respelled: ["a.html", "b.txt"], best: { "a.html": 1 } }],
  },
  {
    name: "a spelling is found behind escapes and across a wrap",
    files: { "a.json": String.raw`{"a":"\u30b5\u30fc\u30d0"}`, "b.md": "すべてのユー\nザ名を変える\n" },
    steps: [
      { query: "サーバー", respelled: ["a.json"], ranges: { "a.json": ["0:6-24"] } },
      { query: "ユーザー名", respelled: ["b.md"], ranges: { "b.md": ["0:4-6", "1:0-2"] } },
    ],
  },
  {
    name: "the longest query in other letters is found",
    files: { "a.txt": "サーバ".repeat(16), "b.txt": "비밀번호".repeat(16) },
    steps: [
      { query: "さーばー".repeat(16), respelled: ["a.txt"] },
      { query: "ㅂㅁㅂㅎ".repeat(16), respelled: ["b.txt"] },
    ],
  },
  {
    name: "each word of a query is related to its other spellings",
    files: { "both.txt": "ミカンとリンゴ", "one.txt": "リンゴの木", "none.txt": "バナナ" },
    steps: ["りんご みかん", "りんご OR みかん"].map((query) => ({
      query,
      first: ["both.txt", "one.txt"],
      respelled: [],
      missing: ["none.txt"],
      ranges: { "both.txt": ["0:0-3", "0:4-7"] },
    })),
  },
  {
    name: "options, filters and exclusions hold for kana",
    files: { "a.py": "# サーバ\n", "b.md": "サーバ 旧版", "c.md": "サーバー", "d.md": "ｻｰﾊﾞｰ" },
    steps: [
      { query: "サーバー", exact: ["c.md", "d.md"], respelled: ["a.py", "b.md"] },
      { query: "サーバー -旧版", respelled: ["a.py"], missing: ["b.md"] },
      { query: "サーバー in:comment", respelled: ["a.py"] },
      { query: "サーバー", options: { caseSensitive: true }, exact: ["c.md"], respelled: ["a.py", "b.md"] },
      { query: "サーバ", options: { wholeWord: true }, exact: ["a.py", "b.md"], respelled: ["c.md", "d.md"] },
      { query: "サーバー", options: { mode: "literal" }, missing: ["a.py", "b.md"] },
      { query: '"サーバー"', missing: ["a.py", "b.md"] },
      { query: "旧版 -サーバー", exact: ["b.md"] },
    ],
  },
];

/** Every state that an input method shows on the way to a word, with what each marks in it. */
function typing(word, states) {
  return {
    name: `${word} is found at each key`,
    files: { "a.txt": word, "decomposed.txt": decompose(word) },
    steps: Object.entries(states).map(([query, marked]) => ({
      query,
      marked: { "a.txt": marked },
      ...(query.length > 1 && !word.startsWith(query) && { respelled: ["a.txt", "decomposed.txt"] }),
    })),
  };
}

export const KOREAN_CASES = [
  respellings("initials stand for syllables", [
    [
      "ㅂㅁㅂㅎ",
      ["«비밀번호»를 바꾼다", "새«비밀번호»", "비밀 번호", decompose("비밀번호")],
      ["배송 주소", "번호 비밀", "공부 문법 확인"],
    ],
    ["비밀ㅂㅎ", ["비밀번호"], ["보물번호"]],
    ["ㅂㅁ번호", ["비밀번호"]],
    ["ㅎㅇ ㄱㅇ", ["회원 가입", "회원가입"]],
    ["APIㅋ", ["API 키"]],
    ["ㅅㅇㅈ", ["사용자"], ["할 수 있죠"]],
    ["ㄲㅊ", ["까치"], ["가치"]],
    ["ㅋㅋ웃음", ["ㅋㅋ 웃음"]],
  ]),
  respellings("initials that an input method has merged are taken apart", [
    ["ㅄ", ["배송"], ["보조", "볼 수"]],
    ["ㅄㅈㅅ", ["배송 주소"]],
    ["ㄳㄱㄱ", ["검색결과"]],
    ["재ㄳ", ["재검색"]],
    ["빔ㅂㅎ", ["비밀번호"]],
    ["비밃ㅎ", ["비밀번호"]],
    ["잯ㄱ", ["재검색기"]],
  ]),
  respellings("only the last syllable may be unfinished", [
    ["사용ㅈ", ["«사용자» 목록", "사용 중"], ["사용법"]],
    ["상", ["«사용»자"], ["회사 이름", "사 이", "산"]],
    ["가", ["각", "값"], ["개", "과"]],
    ["고", ["과", "괜", "괴", "공"], ["교", "구"]],
    ["달", ["닭", "다리"], ["단", "다"]],
    ["닭", ["달걀"], ["달"]],
    ["비밀번홉", ["«비밀번호 변»경"]],
    ["가방", [], ["각방", "가바"]],
    [decompose("검새"), ["검색"]],
  ]),
  {
    name: "a word in one piece comes before two words",
    files: { "a.txt": "사용 중, 사용 중", "z.txt": "화면에 사용자 목록을 불러옵니다" },
    steps: [{ query: "사용ㅈ", first: ["z.txt", "a.txt"], suggestion: undefined }],
  },
  {
    name: "initials of several words are related to a file that has them apart",
    files: { "both.txt": "변경할 비밀번호", "one.txt": "비밀번호 입력", "none.txt": "배송 주소" },
    steps: [{ query: "ㅂㅁㅂㅎ ㅂㄱ", first: ["both.txt", "one.txt"], respelled: [], missing: ["none.txt"] }],
  },
  {
    name: "a query's length is counted in syllables, also if it is decomposed",
    files: { "exact.txt": "회원 가입 화면", "one.txt": "사원" },
    steps: [
      { query: decompose("회원"), exact: ["exact.txt"], related: ["one.txt"] },
      { query: decompose("회원 가입"), exact: ["exact.txt"], missing: ["one.txt"] },
    ],
  },
  {
    name: "a compound written apart is found behind many files that only have its words",
    files: { ...manyFiles(60, () => "가입한 회원"), "z.txt": `회원 가입${" word".repeat(50)}` },
    steps: ["회원가입", "ㅎㅇㄱㅇ"].map((query) => ({ query, respelled: ["z.txt"] })),
  },
  typing("사용자", { ㅅ: "사", 사: "사", 상: "사용", 사요: "사용", 사용: "사용", 사용ㅈ: "사용자" }),
  typing("데이터베이스", { 뎅: "데이", 데잍: "데이터", 데이텁: "데이터베", 데이터베잇: "데이터베이스" }),
  typing("결과값", {
    겨: "결",
    겱: "결과",
    결고: "결과",
    결곽: "결과값",
    결과가: "결과값",
    결과갑: "결과값",
  }),
];

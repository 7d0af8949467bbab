// Other spellings of a whole query, and single characters beside exact hits.
import { manyFiles } from "../scratch.mjs";

/** Each of `spellings` is one match in a file of its own. Each of `others` is in a file that is not respelled. */
function respelling(query, spellings, others, options) {
  const name = (kind, at) => `${kind}${at}.txt`;
  return {
    name: `${query} ${options ? JSON.stringify(options) + " " : ""}is respelled as ${spellings.join(", ") || "nothing"}`,
    files: Object.fromEntries([
      ...spellings.map((text, at) => [name("spelling", at), `> ${text} <`]),
      ...others.map((text, at) => [name("other", at), text]),
    ]),
    steps: [
      {
        query,
        options,
        respelled: spellings.map((_, at) => name("spelling", at)),
        ranges: Object.fromEntries(
          spellings.map((text, at) => [name("spelling", at), [`0:2-${2 + text.length}`]]),
        ),
      },
    ],
  };
}

/** As many different characters as a query is broken into. */
const LONGEST = String.fromCharCode(...Array.from({ length: 256 }, (_, at) => 0x4e00 + 7 * at));

/** In the order of their hits for `redFox`. */
const PAGED_FILES = {
  "exact.txt": "redFox red_fox red fox",
  "spelling/joined-1.txt": "red_fox red fox",
  "spelling/joined-2.txt": "red_fox red fox",
  "spelling/apart-1.txt": "red fox",
  "spelling/apart-2.txt": "red fox",
  "loose.txt": "fox red",
};

export const RELATED_CASES = [
  respelling(
    "数据库连接",
    ["数据库 连接", "數據庫　連接", "数 据 库  连 接"],
    ["连接数据库", "数据库\n\n连接", "数据库的连接"],
  ),
  respelling("使用Redis缓存", ["使用 Redis 缓存", "使用redis 缓存", "使 用 Redis缓存"], ["缓存使用 Redis"]),
  respelling("数据库 连接超时", ["数据库连接 超时"], ["连接 超时的数据库"]),
  respelling("数据库(MySQL)", ["数据库 （MySQL）"], ["数据库 MySQL"]),
  respelling("获取userName", ["获取 user_name", "获取 user name"], ["获取 name of user"]),
  respelling("회원가입", ["회원 가입"], ["가입한 회원, 회원의 가입일"]),
  respelling("𠮷野家", ["𠮷 野家"], ["野家 𠮷"]),
  respelling("姓名", ["姓    名"], ["百姓 名单"]),
  respelling(
    "connectionPool",
    ["connection_pool", "CONNECTION-POOL", "connection pool", "Connection Pool"],
    ["pool connection", "connection.pool", "connection - pool", "connection\npool", "reconnection_pool"],
  ),
  respelling("connection_pool", ["ConnectionPool", "connection-pool", "connectionpool"], ["connection_poo"]),
  respelling("--max-count", ["maxCount", "MAX_COUNT"], ["count max"]),
  respelling("this.maxCount", ["this.max_count"], ["that.max_count, this"]),
  respelling(
    "MySQLConnection",
    ["mysql_connection", "MySQL connection", "my_sql_connection"],
    ["sql_connection"],
  ),
  respelling("redisModuleCall", ["RedisModule_Call"], ["RedisModule"]),
  respelling("base64Encode", ["base64_encode", "base64 encode"], ["base32_encode"]),
  respelling("utf8", ["UTF-8"], ["utf-80"]),
  respelling("setUp", ["set up"], ["offset update, set, up"]),
  respelling("x1", [], ["x-1", "x_1"]),
  respelling("100-200", [], ["100200", "100 200"]),
  respelling("shujuku", ["数据库", "數據庫"], ["数据", "库数据"]),
  respelling("shu ju ku", ["数据库"], ["书, 句, 库"]),
  respelling("sjkljc", [], ["数据库连接池"]),
  respelling("name", [], ["那么"]),
  respelling("zhuang", [], ["安装"]),
  respelling("connection pool", ["CONNECTION_POOL", "connectionPool"], ["Connection Pool"], {
    caseSensitive: true,
  }),
  respelling("connectionPool", ["connection_pool"], ["connectionPoolSize"], { wholeWord: true }),
  {
    ...respelling(LONGEST, [`${LONGEST.slice(0, 100)} ${LONGEST.slice(100)}`], [LONGEST.slice(1)]),
    name: "a query of 256 characters is respelled",
  },
  {
    name: "another spelling leads the related hits, and only it is marked",
    files: {
      "exact.txt": "connectionPool",
      "connection-pool.md": "# Pool\n\nA pool has a connection. The connection is in the pool.",
      "z.txt": `a connection\n${"other words ".repeat(200)}\nmax_connection_pool_size\na pool`,
    },
    steps: [
      {
        query: "connectionPool",
        exact: ["exact.txt"],
        first: ["exact.txt", "z.txt", "connection-pool.md"],
        respelled: ["z.txt"],
        ranges: { "z.txt": ["2:4-19"] },
      },
      { query: "connectionPool", options: { related: false }, missing: ["z.txt"] },
      { query: "connectionPool", options: { mode: "literal" }, missing: ["z.txt"] },
    ],
  },
  {
    name: "a page may start or end at any spelling",
    files: PAGED_FILES,
    steps: Object.keys(PAGED_FILES).map((_, offset, paths) => {
      const page = paths.slice(offset, offset + 2);
      return {
        query: "redFox",
        options: { offset, limit: 2 },
        first: page,
        respelled: page.filter((path) => path.startsWith("spelling")),
      };
    }),
  },
  {
    name: "filters, exclusions and in: hold for other spellings",
    files: {
      "code.py": "connection_pool = 1",
      "comment.py": "# the connection pool\n",
      "old.js": "connection_pool(legacy)",
    },
    steps: [
      { query: "connectionPool ext:py", respelled: ["code.py", "comment.py"], missing: ["old.js"] },
      { query: "connectionPool -legacy", respelled: ["code.py", "comment.py"], missing: ["old.js"] },
      { query: "connectionPool in:comment", respelled: ["comment.py"], missing: ["code.py", "old.js"] },
      { query: "connectionPool", options: { exclude: ["*.py"] }, respelled: ["old.js"] },
      // Neither is one text.
      { query: 'connectionPool "legacy"', respelled: [], related: ["old.js"] },
      { query: "connection_x OR poolSize", respelled: [] },
    ],
  },
  {
    name: "files that only have the words hide no identifier, and exact hits hide no spelling",
    files: {
      ...manyFiles(60, () => "pool connection, 数据库连接"),
      "z.txt": `connection_pool 数据库 连接 ${"other words ".repeat(50)}`,
    },
    steps: ["connectionPool", "数据库连接"].map((query) => ({ query, respelled: ["z.txt"] })),
  },
  {
    name: "beside an exact hit, one character of a long query is not related",
    files: {
      "exact.txt": "每天执行银企对账",
      "pair.txt": "对账单\n银色",
      "one.txt": "往来企业编号, 企业",
      "ends.txt": "银行账户",
      "start.txt": "企业银行",
      "end.txt": "账目不对",
    },
    steps: [
      {
        query: "银企对账",
        exact: ["exact.txt"],
        related: ["pair.txt", "ends.txt", "start.txt", "end.txt"],
        missing: ["one.txt"],
        lines: { "pair.txt": [0] },
      },
      { query: "银企对", exact: ["exact.txt"], related: ["one.txt"] },
      { query: "银企核对", exact: [], related: ["one.txt"] },
    ],
  },
  {
    name: "nor is a term of one character, or a syllable, and they are not marked beside better pieces",
    files: {
      "exact.txt": "Redis 锁, plan b, hang",
      "word.txt": "锁\nRedis\n解锁",
      "锁.txt": "门锁",
      "letter.txt": "a, b, c",
      "syllable.txt": "银行",
    },
    steps: [
      { query: "Redis 锁 plan", related: ["word.txt"], missing: ["锁.txt"], lines: { "word.txt": [1] } },
      { query: "Redis 锁 absent", related: ["锁.txt"], lines: { "word.txt": [0, 1, 2] } },
      { query: "plan b", exact: ["exact.txt"], missing: ["letter.txt"] },
      { query: "hang", exact: ["exact.txt"], missing: ["syllable.txt"] },
      { query: "hang -plan", exact: [], related: ["syllable.txt"] },
    ],
  },
];

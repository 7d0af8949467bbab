/** A small project that mixes Chinese prose with code. */
export const HANDBOOK = {
  "docs/连接池.md": `# 连接池

连接池复用已经建立的数据库连接，省去每次请求的握手和认证。

## 配置

| 参数 | 默认值 | 说明 |
| --- | --- | --- |
| maxSize | 20 | 连接池最多保留的连接数 |
| idleSeconds | 300 | 空闲多久之后关闭连接 |

## 排查

请求变慢时，先看连接池是否耗尽，再看是否有事务没有提交。
`,
  "docs/部署.md": `# 部署

每台服务器运行一个实例。上线之前，请检查防火墙规则、证书的有效期和日志目录的权限。

实例越多，每个实例的连接池就应当越小，否则数据库会拒绝新的连接。
`,
  "docs/zh-tw/常見問題.md": `# 常見問題

服務啟動後的第一個請求比較慢，是因為連接池還沒有預熱，之後的請求就會恢復正常的速度。
`,
  "src/pool.ts": `/** 连接池：借出连接，用完归还。 */
export class ConnectionPool {
  private readonly idle: Connection[] = [];

  acquire(): Connection {
    // 连接池为空时才建立新连接
    return this.idle.pop() ?? connect();
  }
}
`,
  "src/workers.py": `# 线程池里的每个线程各自持有一个连接
def start_workers(pool, count):
    return [Worker(pool.acquire()) for _ in range(count)]
`,
};

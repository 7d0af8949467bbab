/**
 * Words that pinyin-pro lacks or misreads, mostly from computing. Each row has a character, a reading, and
 * the words in which it has that reading. A word that is listed under two readings has both.
 */
export const CORRECTIONS: [character: string, reading: string, words: string][] = [
  [
    "重",
    "chong",
    `重置 重试 重载 重命名 重定向 重定位 重定义 重写 重用 重设 重组 重排 重构 重名 重读 重传 重装 重配 重拾 重开 重启 重建 重连 重发
     重做 重绘 重入 重放 重播 重跑 重算 重编 重排序 重映射 重采样 重分配 重加载 重打包 重签 重登 重选 重填 重输 重录 重渲染 重索引
     重扫 重刷 重造 重塑 重现 重合 重影 重码 重来 重拨 重投 重估 重训 重平衡 重协商 重同步 重挂载 重安装 重运行 重执行 重初始化
     重计算 重生成 重声明 去重 查重 判重 排重 防重 消重 多重 双重`,
  ],
  ["重", "zhong", "重读 重载 重用 重力 重量 重要 重点 权重 严重 尊重 多重要"],
  [
    "行",
    "hang",
    `命令行 行号 行数 行首 行尾 行末 行头 行高 行宽 行长 行距 行间 行内 行级 行锁 行列 行缓冲 行注释 行编辑 行结束 行终止 行分隔 行标题
     行索引 行向量 行模式 行范围 行记录 行格式 换行 空行 空白行 首行 末行 尾行 每行 该行 此行 本行 某行 整行 逐行 按行 断行 折行 续行
     跨行 隔行 孤行 新行 分行 同行 单行 多行 两行 几行 各行 奇数行 偶数行 当前行 代码行 注释行 标题行 数据行 文本行 状态行 请求行
     起始行 结束行 缓存行 匹配行 输入行 输出行 提示行 插入行 删除行 一行 二行 三行 四行 五行 六行 七行 八行 九行 十行 百行 千行 万行
     上行 下行 排行 银行 行业 行情 支行 央行 开户行`,
  ],
  ["行", "xing", "上行 下行 同行 此行 单行道 执行 进行 运行 发行 并行 串行 行为"],
  ["长", "chang", "长度 总长 行长 全长 时长 步长 字长 波长 周长 边长 最长 变长 定长 长按 长连接 长整型"],
  ["长", "zhang", "行长 增长 自增长 组长 站长 店长 家长"],
  ["调", "diao", "回调 调用 调度 调入 调出 调取 调研 调阅 调起 调拨 调配 调包 被调 主调 上调 下调 调页 调库"],
  ["调", "tiao", "调试 调整 调优 调参 调节 调配 调色 调制 微调 协调 联调 上调 下调"],
  ["模", "mu", "模板 模版 模具"],
  ["模", "mo", "模版"],
  ["还", "huan", "还原 还款 还给 还清 还贷 还回 返还 退还 归还"],
  ["弹", "tan", "弹出 弹窗 弹框 弹层 弹性 弹起"],
  ["弹", "dan", "弹幕 子弹 炸弹"],
  ["校", "jiao", "校验 校对 校准 校正 校时 校译 审校"],
  ["差", "cha", "差异 差分 差值 差集 差错 误差 方差"],
  ["差", "chai", "出差 差旅"],
  ["钥", "yao", "密钥 公钥 私钥 秘钥"],
  ["钥", "yue", "密钥 公钥 私钥 秘钥"],
  ["粘", "zhan", "粘贴 粘包 粘连 粘滞"],
  ["粘", "nian", "粘贴 粘包 粘连 粘滞 粘性"],
  ["露", "lu", "泄露 暴露"],
  ["露", "lou", "泄露"],
  ["塞", "se", "阻塞 拥塞 堵塞 闭塞"],
  ["塞", "sai", "阻塞 拥塞 堵塞"],
  ["栅", "shan", "栅格 光栅 栅极"],
  ["栅", "zha", "栅格 栅栏"],
  ["曝", "bao", "曝光"],
  ["伺", "si", "伺服"],
  ["卡", "ka", "卡顿 卡住 卡死 关卡"],
  ["卡", "qia", "卡住 关卡"],
  ["率", "shuai", "率先"],
  ["省", "xing", "内省 自省"],
  ["称", "chen", "对称"],
  ["着", "zhuo", "着色 着陆 附着"],
  ["识", "shi", "标识"],
  ["识", "zhi", "标识"],
  ["角", "jue", "角色"],
  ["藏", "zang", "藏语 藏文 西藏"],
  ["乐", "yue", "乐器 乐谱 音乐 配乐"],
  ["便", "pian", "便宜"],
  ["给", "gei", "给予"],
  ["给", "ji", "给予 供给 补给"],
  ["乾", "qian", "乾隆 乾坤"],
  // Words whose characters are usually adjacent only by chance, as in 光标的.
  ["的", "de", "标的"],
  ["的", "di", "标的"],
  ["都", "dou", "中都 建都 定都"],
  ["都", "du", "建都 定都"],
  ["还", "hai", "还给"],
  ["读", "du", "句读"],
];

/** Readings that a character may have outside any known word, beside its usual one. */
export const ALSO_USUAL = {
  着: "zhe zhu",
  地: "de",
  谁: "shei",
  血: "xie",
  熟: "shou",
  薄: "bo bao",
  剥: "bo bao",
  // It folds to 滨, of which it is the Japanese form.
  浜: "bang",
};

/** Readings that a character may have where it is a word by itself, as 行 is in 第 3 行. */
export const WHEN_ALONE = {
  行: "hang",
  长: "zhang",
  重: "chong",
  调: "diao",
  得: "dei",
  还: "huan",
  弹: "dan",
};

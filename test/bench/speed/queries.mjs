// A query is { kind, text, literal, regex }. A literal one means to Xun just what `rg -i -F` takes it to mean.

const literals = (kind, ...texts) => texts.map((text) => ({ kind, text, literal: true }));
const loose = (kind, ...texts) => texts.map((text) => ({ kind, text }));
const regexes = (...texts) => texts.map((text) => ({ kind: "regex", text, regex: true }));
const typed = (word) => literals("as typed", ...[...word].map((_, i) => word.slice(0, i + 1)));

export const CODE_QUERIES = [
  ...literals("rare identifier", "tcp_fastopen_cookie_gen", "ext4_mb_regular_allocator", "xfs_bmap_btalloc"),
  ...literals("rare identifier", "kvm_mmu_zap_all", "snd_hda_jack_detect_state"),
  ...literals("common identifier", "kmalloc", "spin_lock_irqsave", "EXPORT_SYMBOL_GPL", "mutex_unlock"),
  ...literals("very common identifier", "return", "struct", "define", "int"),
  ...literals("middle of a word", "alloc_pag", "rqsav", "ueue_wor", "ommit_trans"),
  ...literals("phrase", "struct task_struct *p", "if (!ptr)", "#include <linux/slab.h>", "return -ENOMEM;"),
  ...literals("phrase", "for (i = 0; i < n; i++)", "->next"),
  ...literals("Han", "锁", "内核", "内存屏障"),
  ...literals("kana", "カーネル"),
  ...literals("Hangul", "메모리"),
  ...literals("no match", "zqxjkvbwpf", "frobnicate_the_widget", "量子纠缠"),
  ...loose("several terms", "mutex deadlock", "page fault handler", "usb suspend resume timeout"),
  ...loose("sentence", "how does the scheduler pick the next task to run", "如何提交内核补丁"),
  ...regexes(
    "kmalloc\\(.*GFP_ATOMIC",
    "static int \\w+_fastopen\\w*\\(",
    "spin_(un)?lock_bh\\(&\\w+->lock\\)",
  ),
  ...typed("scheduler"),
];

export const CJK_QUERIES = [
  ...literals("one Han character", "的", "墙", "表", "锁"),
  ...literals("two Han characters", "文件", "网络", "設定", "単元", "密码"),
  ...literals("four Han characters", "环境变量", "配置文件", "標準出力", "电子表格"),
  ...literals("across words", "置文件", "据库连"),
  ...literals("kana", "ファイル", "ください", "ディレクトリ", "セル"),
  ...literals("Hangul", "파일", "선택", "데이터베이스", "문서를"),
  ...literals("identifier", "systemctl", "VLOOKUP", "option"),
  ...literals("phrase", "apt-get install", "/etc/passwd"),
  ...literals("no match", "量子纠缠", "ぬるぽがっ"),
  ...loose("several terms", "用户 密码", "表 挿入 行", "nfs 挂载"),
  ...loose("sentence", "如何配置防火墙规则", "グラフの色を変更する方法", "표에 행을 삽입하는 방법"),
  ...regexes("第\\d+章", "ファイル.{1,8}削除"),
  ...typed("数据库服务器"),
];

export function toSearchParams({ text, literal, regex }) {
  if (regex) return { query: text, mode: "regex" };
  // A single word goes as a user types it, so related hits and suggestions are part of its time.
  return literal && /[^\p{L}\p{N}_]/u.test(text) ? { query: text, mode: "literal" } : { query: text };
}

// The file types of -t and -T. They have ripgrep's names and cover the same files, which `lang:` does not: to ripgrep,
// a header is both C and C++, and a .properties file is Java.
import { LANGUAGE_TABLE } from "../documents/language-table";
import { InputError } from "../platform/errors";
import { escapeGlob } from "../query/globs";
import { printable } from "./output/terminal";

const ZSH_FILES = "{,.}{zlogin,zlogout,zprofile,zshenv,zshrc}";

/** A type's names, and its globs. Any other language is a type too, under its id. */
const TYPE_TABLE: Record<string, string> = {
  asciidoc: "*.adoc *.asciidoc *.asc",
  asm: "*.asm *.s *.S",
  asp: "*.{aspx,ascx}{,.cs,.vb} *.asp",
  "bat batch": "*.bat *.cmd",
  bazel: "BUILD WORKSPACE *.bazel *.bzl *.bazelrc *.BUILD",
  c: "*.c *.h *.H *.[chH].in *.cats",
  cmake: "CMakeLists.txt *.cmake",
  config: "*.ini *.cfg *.conf *.config",
  cpp: "*.{cpp,cc,cxx,C,hpp,hh,hxx,h,H}{,.in} *.inl",
  "cs csharp": "*.cs",
  cshtml: "*.cshtml",
  csproj: "*.csproj",
  css: "*.css *.scss",
  cuda: "*.cu *.cuh",
  cython: "*.pyx *.pxd *.pxi",
  "devicetree dts": "*.dts *.dtsi",
  docker: "*Dockerfile*",
  elixir: "*.ex *.exs *.eex *.heex *.leex *.livemd",
  erlang: "*.erl *.hrl",
  fortran: "*.[fF] *.[fF]{77,90,95} *.pfo",
  gn: "*.gn *.gni",
  go: "*.go",
  gradle: "*.gradle *.gradle.kts",
  groovy: "*.groovy *.gradle",
  gzip: "*.gz *.tgz",
  h: "*.h *.hh *.hpp",
  haskell: "*.hs *.lhs *.hsc *.c2hs *.cpphs",
  hbs: "*.hbs",
  hs: "*.hs *.lhs",
  html: "*.html *.htm *.ejs",
  java: "*.java *.jsp *.jspx *.properties",
  js: "*.js *.jsx *.mjs *.cjs *.vue",
  json: "*.json *.sarif composer.lock",
  jsonl: "*.jsonl",
  "julia jl": "*.jl",
  jupyter: "*.ipynb *.jpynb",
  kotlin: "*.kt *.kts",
  license:
    "{LICEN[CS]E,UNLICEN[CS]E,COPYING,COPYRIGHT,NOTICE,PATENTS,EULA,licen[cs]e}{,[.-]*} *[.-]LICEN[CS]E* " +
    "{APACHE,BSD,MIT,MPL,OFL,GNU,GFDL,GPL,AGPL,LGPL}-*[0-9]* CC-BY-* {gpl,agpl,lgpl}[.-]*",
  lisp: "*.lisp *.lsp *.el *.scm *.sc *.jl",
  lock: "*.lock package-lock.json",
  lua: "*.lua",
  m4: "*.m4 *.ac",
  make: "{,[Gg][Nn][Uu]}makefile{,.am,.in} Makefile{,.am,.in} *.mk *.mak",
  man: "*.[0-9lnpx] *.[0-9][cEFMmpSx]",
  "markdown md": "*.md *.markdown *.mdx *.mdown *.mdwn *.mkd *.mkdn",
  matlab: "*.m",
  minified: "*.min.{js,css,html}",
  ml: "*.ml",
  msbuild: "*.csproj *.fsproj *.vcxproj *.proj *.props *.targets *.sln",
  objc: "*.m *.h",
  objcpp: "*.mm *.h",
  org: "*.org *.org_archive",
  pdf: "*.pdf",
  perl: "*.pl *.pm *.t *.PL *.perl *.plh *.plx",
  php: "*.php *.php[3-8] *.phtml *.pht",
  pod: "*.pod",
  protobuf: "*.proto",
  ps: "*.ps1 *.psm1 *.psd1 *.ps1xml *.cdxml",
  "py python": "*.py *.pyi",
  qmake: "*.pro *.pri *.prf",
  r: "*.r *.R *.Rmd *.Rnw",
  readme: "README* *README",
  robot: "*.robot",
  rst: "*.rst",
  ruby: "*.rb *.rbw *.rake *.gemspec Gemfile Rakefile config.ru .irbrc",
  rust: "*.rs",
  sass: "*.sass *.scss",
  scala: "*.scala *.sbt",
  sh:
    "*.sh *.bash *.zsh *.ksh *.csh *.tcsh *.{bash,ksh,csh}rc .tcshrc .login .logout " +
    `{,.}{profile,bashrc,bash_profile,bash_login,bash_logout} ${ZSH_FILES}`,
  spec: "*.spec",
  sql: "*.sql *.psql",
  sv: "*.sv *.svh *.v *.vg *.h",
  swig: "*.i *.def",
  systemd: "*.{service,socket,timer,target,mount,automount,path,slice,scope,swap,device,link,conf}",
  tex: "*.tex *.ltx *.sty *.cls *.dtx *.ins *.bib",
  tf: "*.tf *.tfvars",
  toml: "*.toml Cargo.lock",
  "ts typescript": "*.ts *.tsx *.mts *.cts",
  txt: "*.txt",
  vb: "*.vb",
  verilog: "*.v *.vh *.sv *.svh",
  "vim vimscript": "*.vim {,.,_}{vimrc,gvimrc}",
  wiki: "*.wiki *.mediawiki",
  xml: "*.xml *.xsd *.xsl *.xslt *.xhtml *.dtd *.rng *.sch *.xjb *.xml.dist",
  yaml: "*.yaml *.yml",
  zsh: `*.zsh ${ZSH_FILES}`,
};

/** The globs for the names of the files of some types. `additions` are the values of --type-add. */
export function findTypeGlobs(names: string[], additions?: string[]): string[] {
  const types = defineTypes(additions);
  return [...new Set(names.flatMap((name) => lookUp(types, name)))];
}

export function listFileTypes(): string[] {
  return [...defineTypes().keys()].sort();
}

export function formatFileTypes(additions?: string[]): string[] {
  const types = defineTypes(additions);
  return [...types.keys()].sort().map((name) => `${name}: ${printable(lookUp(types, name).join(", "))}\n`);
}

function defineTypes(additions: string[] = []): Map<string, string[]> {
  const types = new Map<string, string[]>();
  for (const [id, languages] of Object.entries(LANGUAGE_TABLE)) {
    const globs = languages.flatMap(({ extensions = [], filenames = [] }) => [
      ...extensions.map((extension) => `*${extension}`),
      ...filenames.map(escapeGlob),
    ]);
    types.set(id, [...new Set(globs)]);
  }
  for (const [names, globs] of Object.entries(TYPE_TABLE))
    for (const name of names.split(" ")) types.set(name, globs.split(" "));
  for (const addition of additions) {
    const [, name, value] = /^([\p{L}\p{N}]+):(.+)$/su.exec(addition) ?? [undefined, "all", ""];
    if (name === "all") {
      throw new InputError(
        `--type-add ${addition} must be TYPE:GLOB or TYPE:include:TYPE,TYPE, for a type other than all.`,
      );
    }
    const included = /^include:(.*)/s.exec(value)?.[1].split(",");
    const globs = included?.flatMap((other) => lookUp(types, other)) ?? [value];
    types.set(name, [...(types.get(name) ?? []), ...globs]);
  }
  return types;
}

function lookUp(types: Map<string, string[]>, name: string): string[] {
  const globs = name === "all" ? [...types.values()].flat() : types.get(name);
  if (!globs) throw new InputError(`Unknown file type: ${name}. "xun search --type-list" prints the types.`);
  return globs;
}

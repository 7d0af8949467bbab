// What each oracle takes for a comment, a string and a definition, by language id.
//
// In a tree-sitter query, @whole is a definition and @name its name. @declarator stands for the name within a C declarator.
// A @global is a name that counts only outside the `bodies` of functions.

const named = (types, capture = "name") =>
  types
    .split(" ")
    .map((type) => `(${type} name: (_) @${capture}) @whole`)
    .join("\n");

const C = `
  (function_definition declarator: (_) @declarator) @whole
  [(struct_specifier name: (_) @global body: (_)) (union_specifier name: (_) @global body: (_))
   (enum_specifier name: (_) @global body: (_))] @whole
  (type_definition declarator: (_) @declarator) @whole
  (declaration declarator: (_) @declarator) @whole
  (field_declaration declarator: (_) @declarator) @whole
  ${named("enumerator", "global")} ${named("preproc_def preproc_function_def")}`;
const C_FAMILY = {
  strings: /^(string_literal|char_literal|raw_string_literal)$/,
  bodies: /^compound_statement$/,
  // The grammar does not look into a macro's body.
  unread: /^preproc_arg$/,
};

const FUNCTION = "[(arrow_function) (function_expression) (generator_function)]";
const JAVASCRIPT = `
  ${named("function_declaration generator_function_declaration class_declaration")}
  (method_definition name: [(property_identifier) (private_property_identifier)] @name) @whole
  (variable_declarator name: (identifier) @name value: ${FUNCTION}) @whole
  (program (_ (variable_declarator name: (identifier) @name) @whole))
  (export_statement (_ (variable_declarator name: (identifier) @name) @whole))
  (return_statement (function_expression name: (_) @name) @whole)
  (pair key: (property_identifier) @name value: ${FUNCTION}) @whole
  (program (_ (assignment_expression left: (member_expression property: (_) @name) right: ${FUNCTION}) @whole))`;
const SCRIPT = {
  strings: /^(string|template_string|template_literal_type|regex|jsx_text|html_character_reference)$/,
  holes: /^(template_substitution|template_type)$/,
  // `const fs = require("fs")` is an import.
  isImport: (whole) => /^\w+ = (await )?(require|import)\([^()]*\)[\w.]*$/.test(whole.text),
};
const TYPESCRIPT = {
  ...SCRIPT,
  query: `${JAVASCRIPT}
    ${named("abstract_class_declaration interface_declaration type_alias_declaration enum_declaration enum_assignment abstract_method_signature")}
    (ambient_declaration [(function_signature name: (_) @name) (_ (variable_declarator name: (identifier) @name))] @whole)
    (public_field_definition name: [(property_identifier) (private_property_identifier)] @name) @whole
    (enum_body name: (_) @name @whole)
    (_ (accessibility_modifier) pattern: (identifier) @name) @whole
    (interface_body (_ name: (property_identifier) @name) @whole)
    (type_alias_declaration value: [(object_type (_ name: (property_identifier) @name) @whole)
      (_ (object_type (_ name: (property_identifier) @name) @whole))])
    (property_signature (type_annotation (object_type (_ name: (property_identifier) @name) @whole)))`,
  ctags: [
    "TypeScript",
    "alias class constant enum enumerator function generator interface method property variable",
  ],
};

/**
 * `grammar` names a tree-sitter grammar, and `ctags` a Universal Ctags parser and those of its kinds that are definitions here.
 * `holes` are code within strings.
 */
export const LANGUAGES = {
  c: {
    ...C_FAMILY,
    grammar: "c",
    query: C,
    ctags: ["C", "macro enumerator function enum member struct typedef union variable"],
  },
  cpp: {
    ...C_FAMILY,
    grammar: "cpp",
    query: `${C} (class_specifier name: (_) @global body: (_)) @whole ${named("alias_declaration", "global")}`,
    ctags: ["C++", "macro enumerator function enum member struct typedef union variable class"],
  },
  "objective-c": { ...C_FAMILY, grammar: "objc" },
  csharp: {
    grammar: "c-sharp",
    strings: /^(\w*string_literal|character_literal|interpolated_string_expression)$/,
    holes: /^interpolation$/,
    query: `${named("class_declaration struct_declaration interface_declaration enum_declaration record_declaration delegate_declaration method_declaration constructor_declaration property_declaration event_declaration enum_member_declaration local_function_statement")}
      [(field_declaration (_ (variable_declarator name: (_) @name))) (event_field_declaration (_ (variable_declarator name: (_) @name)))] @whole
      (record_declaration (parameter_list (parameter name: (_) @name) @whole))`,
    ctags: ["C#", "class enumerator event field enum interface method property struct typedef macro"],
  },
  java: {
    grammar: "java",
    strings: /^(string_literal|character_literal)$/,
    query: `${named("class_declaration interface_declaration enum_declaration record_declaration annotation_type_declaration annotation_type_element_declaration method_declaration constructor_declaration compact_constructor_declaration enum_constant")}
      [(field_declaration (variable_declarator name: (_) @name)) (constant_declaration (variable_declarator name: (_) @name))] @whole
      (record_declaration (formal_parameters (_ name: (_) @name) @whole))`,
    ctags: ["Java", "annotation class enumConstant field enum interface method"],
  },
  kotlin: {
    grammar: "kotlin",
    strings: /^(string_literal|character_literal)$/,
    holes: /^interpolated_expression$/,
    bodies: /^(function_body|statements)$/,
    query: `[(class_declaration (type_identifier) @name) (object_declaration (type_identifier) @name)
      (type_alias . (_)? . (type_identifier) @name) (function_declaration (simple_identifier) @name)
      (property_declaration (variable_declaration (simple_identifier) @global)) (enum_entry (simple_identifier) @name)
      (class_parameter (binding_pattern_kind) . (simple_identifier) @name) (secondary_constructor "constructor" @name)] @whole`,
  },
  scala: {
    grammar: "scala",
    strings: /^string$/,
    holes: /^interpolation$/,
    bodies: /^block$/,
    query: `${named("class_definition object_definition trait_definition type_definition function_definition function_declaration")}
      [(val_definition pattern: (identifier) @global) (var_definition pattern: (identifier) @global) (val_declaration name: (_) @global)] @whole
      (class_definition "case" (class_parameters (class_parameter name: (_) @name) @whole))
      (class_parameter ["val" "var"] name: (_) @name) @whole`,
  },
  swift: {
    grammar: "swift",
    strings: /^(\w+_string_literal|regex_literal)$/,
    holes: /^interpolated_expression$/,
    bodies: /^statements$/,
    query: `[(class_declaration name: (type_identifier) @name) (protocol_declaration name: (type_identifier) @name)
      (function_declaration "func" . (_) @name) (protocol_function_declaration "func" . (_) @name)
      (typealias_declaration "typealias" . (_) @name) (associatedtype_declaration "associatedtype" . (_) @name)
      (init_declaration "init" @name) (deinit_declaration "deinit" @name) (subscript_declaration "subscript" @name)
      (enum_entry name: (simple_identifier) @name) (property_declaration (pattern (simple_identifier) @global))
      (protocol_property_declaration (pattern (simple_identifier) @name))] @whole`,
  },
  dart: {
    grammar: "dart",
    strings: /^string_literal$/,
    holes: /^template_substitution$/,
    bodies: /^function_body$/,
    // This grammar has no node for a function with its body, so extents are not compared.
    query: `[(class_definition name: (_) @name) (enum_declaration name: (_) @name) (enum_constant name: (_) @name)
      (mixin_declaration (identifier) @name) (type_alias "typedef" . (type_identifier) @name)
      (function_signature name: (_) @name) (getter_signature name: (_) @name) (setter_signature name: (_) @name)
      (constructor_signature (identifier) @name . (formal_parameter_list))
      (constant_constructor_signature (identifier) @name . (formal_parameter_list))
      (factory_constructor_signature (identifier) @name . (formal_parameter_list))
      (static_final_declaration . (identifier) @global) (initialized_identifier . (identifier) @global)]`,
  },
  go: {
    grammar: "go",
    strings: /^(\w+_string_literal|rune_literal)$/,
    bodies: /^block$/,
    query: `${named("function_declaration method_declaration")} ${named("type_spec type_alias field_declaration method_elem", "global")}
      [(const_spec (identifier) @global) (var_spec (identifier) @global)] @whole`,
    ctags: ["Go", "func const type var struct interface member methodSpec talias"],
  },
  rust: {
    grammar: "rust",
    strings: /^(string_literal|raw_string_literal|char_literal)$/,
    // Neither oracle reads the items in a macro's arguments.
    unread: /^(token_tree|macro_rule)$/,
    query: named(
      "function_item function_signature_item struct_item union_item enum_item enum_variant trait_item type_item associated_type const_item static_item macro_definition field_declaration",
    ),
    ctags: ["Rust", "struct interface function enum typedef variable macro field enumerator method"],
  },
  zig: {
    grammar: "zig",
    strings: /^(string|multiline_string|character)$/,
    bodies: /^block$/,
    isImport: (whole) => /^[^=]*= @import\(/.test(whole.text),
    query: `${named("function_declaration container_field")} (variable_declaration ["const" "var"] . (identifier) @global) @whole`,
  },
  python: {
    grammar: "python",
    strings: /^string$/,
    holes: /^interpolation$/,
    isDocumentation: (node) => node.parent.type === "expression_statement" && node.parent.childCount === 1,
    bodies: /^function_definition$/,
    query: `${named("function_definition class_definition")}
      (assignment left: [(identifier) @global (pattern_list (identifier) @global)]) @whole`,
    ctags: ["Python", "class function member variable"],
  },
  ruby: {
    grammar: "ruby",
    strings: /^(string|string_array|symbol_array|regex|subshell|heredoc_body|delimited_symbol)$/,
    holes: /^interpolation$/,
    query: `[(method name: [(identifier) (constant) (operator)] @name) (method name: (setter (_) @name))
      (singleton_method name: [(identifier) (constant) (operator)] @name) (singleton_method name: (setter (_) @name))
      (class name: [(constant) @name (scope_resolution name: (_) @name)])
      (module name: [(constant) @name (scope_resolution name: (_) @name)])
      (assignment left: (constant) @name) (alias name: (_) @name)] @whole
      (call method: (identifier) @call (argument_list (simple_symbol) @name) (#match? @call "^attr_"))
      (call method: (identifier) @call (argument_list . (simple_symbol) @name) (#eq? @call "alias_method"))`,
    ctags: ["Ruby", "class method module singletonMethod constant accessor alias"],
  },
  php: {
    grammar: "php",
    strings: /^(string|encapsed_string|heredoc_body|nowdoc_body|heredoc_end)$/,
    query: `${named("class_declaration interface_declaration trait_declaration enum_declaration enum_case function_definition method_declaration")}
      (property_promotion_parameter name: (_ (name) @name)) @whole
      [(property_declaration (property_element name: (_ (name) @name))) (const_declaration (const_element . (name) @name))] @whole`,
    ctags: ["PHP", "class define function interface trait variable"],
  },
  perl: { ctags: ["Perl", "package subroutine"], comparedKinds: ["function", "type"] },
  lua: {
    grammar: "lua",
    strings: /^string$/,
    ctags: ["Lua", "function"],
    comparedKinds: ["function"],
  },
  r: { ctags: ["R", "function globalVar"] },
  julia: { ctags: ["Julia", "constant function field macro struct type"] },
  haskell: { ctags: ["Haskell", "type constructor function"], ignoresLines: true },
  elixir: {
    grammar: "elixir",
    strings: /^(string|charlist|sigil|quoted_atom|quoted_keyword)$/,
    holes: /^interpolation$/,
    isDocumentation: (node) => /^(module|type)?doc /.test(node.parent.parent?.text ?? ""),
    // The outline makes one definition of a function's clauses.
    ctags: ["Elixir", "protocol module function callback delegate guard macro type"],
    comparedKinds: ["function", "type"],
    ignoresLines: true,
  },
  javascript: {
    ...SCRIPT,
    grammar: "javascript",
    query: `${JAVASCRIPT} (field_definition property: (_) @name) @whole`,
    ctags: ["JavaScript", "function class method constant variable generator getter setter field"],
  },
  typescript: { ...TYPESCRIPT, grammar: "typescript" },
  tsx: { ...TYPESCRIPT, grammar: "tsx", ctags: undefined },
  shellscript: {
    grammar: "bash",
    strings: /^(string|raw_string|ansi_c_string|heredoc_body|heredoc_end)$/,
    holes: /^command_substitution$/,
    query: named("function_definition"),
    ctags: ["Sh", "function"],
    comparedKinds: ["function"],
  },
  powershell: {
    grammar: "powershell",
    strings: /^string_literal$/,
    holes: /^sub_expression$/,
    query:
      "[(function_statement (function_name) @name) (class_method_definition (simple_name) @name)] @whole",
    ctags: ["PowerShell", "function"],
    comparedKinds: ["function"],
  },
  sql: { ctags: ["SQL", "table view field index function procedure trigger domain"] },
  proto: { ctags: ["Protobuf", "message field enumerator enum service rpc oneof"] },
  css: { grammar: "css", strings: /^string_value$/ },
  html: { grammar: "html", strings: /^quoted_attribute_value$/, unread: /^raw_text$/ },
  json: { grammar: "json", strings: /^string$/ },
  toml: { grammar: "toml", strings: /^(string|quoted_key)$/ },
};

// What the outline kernel and the code that compiles its tables agree on. Both import this file.
//
// A table is made of 32-bit fields. An address in it counts bytes from the table's start, and 0 is none. A "set" has a
// bit for each of 256 bytes or token codes. A "vector set" holds ASCII only: byte `c & 15` has the bit `c >> 4`.

export const MAX_TABLE_BYTES = 1 << 17;

// The header, by byte offset.
export const HEADER_WORD_ENDS = 0; // A vector set: what cannot be part of a name.
export const HEADER_MODE = 16; // The lexer's first mode.
export const HEADER_CONTEXT = 20; // The context of the file's own statements.
export const HEADER_BRACE_CONTEXT = 24; // The context of braces to which no shape gives one.
export const HEADER_PARENTHESIS_CONTEXT = 28;
export const HEADER_OPTIONS = 32;
export const HEADER_KEYWORDS = 36; // KEYWORD_SLOTS bytes, each a token code or 0, probed linearly.
export const HEADER_SPELLINGS = 40; // 16 bytes for each keyword, padded with zeros.
export const HEADER_TOKENS = 44; // For each token code, its roles and its features.
export const HEADER_BYTES = 48;

export const OPTION_PREPROCESSOR = 1;
export const OPTION_LINES_END_STATEMENTS = 2;
export const OPTION_INDENTED_BLOCKS = 4;
export const OPTION_IGNORES_CASE = 8;
export const OPTION_NAMESAKE_CONSTRUCTORS = 16;

// A lexer mode is a vector set of the bytes that may start a rule, then these.
export const MODE_REGION = 16;
export const MODE_MASK = 20; // What its text is overwritten with, or 0.
export const MODE_RULES = 24; // For each ASCII byte, the address of its rules. A rule of length 0 ends them.

// A lexer rule is 16 bytes of text, then these.
export const RULE_LENGTH = 16;
export const RULE_LEAD = 20; // How much of the text stands before the byte that is searched for.
export const RULE_ACTION = 24;
export const RULE_TARGET = 28;
export const RULE_ADVANCE = 32; // From the text's start to where the search goes on.
export const RULE_BOUNDARY = 36; // From the text's start to where the mode changes.
export const RULE_CONDITION = 40;
export const RULE_PRECEDING = 44; // A set that must hold the byte before the text.
export const RULE_FOLLOWING = 48;
export const RULE_BYTES = 52;

export const ACTION_SKIP = 0;
export const ACTION_PUSH = 1;
export const ACTION_POP = 2;
export const ACTION_SWITCH = 3;
export const ACTION_HEREDOC = 4;
export const ACTION_RAW_STRING = 5;
export const ACTION_BLOCK_SCALAR = 6;

export const IF_LINE_START = 1;
export const IF_OPERAND = 2;
export const IF_CHARACTER = 3;
export const IF_ELEMENT = 4;
export const IF_STATEMENT = 5;
export const IF_FIRST_STATEMENT = 6;
export const IF_SCALAR = 7;

export const MAX_MODE_DEPTH = 256;

// A region is one field: its start times 4, plus its kind. It ends where the next starts.
export const REGION_CODE = 0;
export const REGION_COMMENT = 1;
export const REGION_STRING = 2;

export const MASK_COMMENT = 1;
/** A comment that describes what stands before it. */
export const MASK_DOCSTRING = 2;
export const MASK_BLANK = 0x20;
export const MASK_STRING = 0x7f;

// A token's code is one of these, a keyword's, or its punctuation. A bracket stands for all up to its partner.
export const TOKEN_END = 0;
export const TOKEN_NAME = 1;
export const TOKEN_CAPITALIZED = 2;
export const TOKEN_CAPITALS = 3;
/** Starts with two underscores. */
export const TOKEN_DUNDER = 4;
export const TOKEN_NUMBER = 5;
export const TOKEN_ARROW = 6;
export const TOKEN_FAT_ARROW = 7;
export const TOKEN_DOUBLE_COLON = 8;
/** `==`, `++` or `--`. */
export const TOKEN_OPERATOR = 9;
/** A masked string is a token by its mask. */
export const TOKEN_STRING = 0x7f;
export const FIRST_KEYWORD = 128;
export const KEYWORD_SLOTS = 1024;

export const ROLE_CONTINUES_LINE = 1;
export const ROLE_JOINS_PREVIOUS = 2;
export const ROLE_FOLLOWS_BRACES = 4;
export const ROLE_IGNORED = 8;
export const ROLE_AGGREGATE = 16;
export const ROLE_TYPEDEF = 32;
export const ROLE_ENDS_BLOCK = 64;
export const ROLE_DIVIDES_BLOCK = 128;
export const ROLE_STARTS_STATEMENT = 256;

// A context is these, then its shapes. A shape whose program is 0 ends them.
export const CONTEXT_HAS_COMMAS = 0;
export const CONTEXT_AFTER_SEMICOLON = 4;
export const CONTEXT_SHAPES = 8;
export const SHAPE_PROGRAM = 0;
export const SHAPE_FEATURES = 4; // Those that a statement's tokens must have between them.
export const SHAPE_FIRST = 8; // The set of tokens that it can start with.
export const SHAPE_BYTES = 12;

// An instruction is an operation and two arguments. Jumps are relative, in bytes.
export const INSTRUCTION_BYTES = 12;
export const OP_TAKE = 0; // A token of a set.
export const OP_PEEK = 1;
export const OP_FORK = 2; // Goes on if the next token is in a set, and jumps if it is not or if that fails.
export const OP_JUMP = 3;
export const OP_SEEK = 4; // Passes as few tokens as it can, up to one of a set.
export const OP_ANGLES = 5;
export const OP_NEW_LINE = 6;
export const OP_LATE_BODY = 7;
export const OP_NO_SEMICOLON = 8;
export const OP_MARK = 9; // Notes a mark and its argument, which take effect if the shape matches.
export const OP_MATCH = 10;

export const MARK_START = 0;
export const MARK_NAME = 1; // From the last MARK_START. The argument is a kind.
export const MARK_INNER_NAME = 2; // The name within the brackets just taken.
export const MARK_BODY = 3; // The argument is the context of the brackets just taken.
export const MARK_INDENTED = 4;
export const MARK_OPEN = 5;
export const MARK_CLOSE = 6;
export const MARK_IMPORT = 7;
export const MARK_CUT = 8;
export const MARK_ATTACH = 9;

/** Of symbols, and of imports. Each further one replaces the last. */
export const MAX_RECORDS = 1 << 21;

// A symbol is its kind, then the start and end of its name, of its extent and of its owner's name.
export const SYMBOL_FIELDS = 7;
export const KIND_TYPE = 0;
export const KIND_FUNCTION = 1;
export const KIND_CONSTRUCTOR = 2;
export const KIND_VALUE = 3;
export const KIND_MEMBER = 4;
export const KIND_DECLARATION = 5;
export const KIND_SCOPE = 6;
// Only shapes have the rest.
export const KIND_SIGNATURE = 7;
export const KIND_CLAUSE = 8;
export const KIND_OWNER = 9;

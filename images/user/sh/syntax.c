#include "user/sh/syntax.h"

#include "user/lib/program.h"

// ">>" comes before ">", so that the longer one wins.
static const struct token operators[] = {
    {SEMICOLON, ";"}, {AMPERSAND, "&"}, {BAR, "|"},     {OPEN, "("},
    {CLOSE, ")"},     {FROM_FILE, "<"}, {APPEND, ">>"}, {TO_FILE, ">"},
};

static struct token tokens[MAX_LINE + 1];
static char word_store[2 * MAX_LINE];

static const struct token *operator_at(const char *text) {
  if (!text_contains(";&|()<>", *text)) return NULL;
  const struct token *candidate = operators;
  while (!same_bytes(text, candidate->text, text_length(candidate->text))) candidate++;
  return candidate;
}

// The length of the blank at `text`, or 0. A line copied from a document may bring no-break and
// zero-width spaces, or a byte order mark.
static int blank_at(const char *text) {
  static const char *const exotic[] = {"\u00A0", "\u202F", "\u200B", "\uFEFF"};
  if (*text == ' ' || *text == '\t' || *text == '\r') return 1;
  for (size_t index = 0; (uint8_t)*text > 0x7F && index < COUNT_OF(exotic); index++) {
    size_t length = text_length(exotic[index]);
    if (same_bytes(text, exotic[index], length)) return length;
  }
  return 0;
}

static void split_into_tokens(const char *line) {
  struct token *next = tokens;
  char *store = word_store;
  while (*line != '\0') {
    const struct token *symbol = operator_at(line);
    if (blank_at(line) > 0) {
      line += blank_at(line);
    } else if (symbol != NULL) {
      *next++ = *symbol;
      line += text_length(symbol->text);
    } else {
      *next++ = (struct token){WORD, store};
      while (*line != '\0' && blank_at(line) == 0 && operator_at(line) == NULL) *store++ = *line++;
      *store++ = '\0';
    }
  }
  *next = (struct token){END, ""};
}

// Returns what is wrong, or NULL.
static const char *find_mistake(const struct token *token) {
  int depth = 0, words = 0;
  bool in_stage = false, after_group = false, after_bar = false;

  for (;; token++) {
    if (is_redirection(token)) {
      if ((++token)->kind != WORD) return "a file name must follow <, > or >>";
      in_stage = true;
    } else if (token->kind == WORD) {
      if (after_group) return "a word cannot follow )";
      if (++words > MAX_ARGUMENTS) return "a command can have at most 31 words";
      in_stage = true;
    } else if (token->kind == OPEN) {
      if (in_stage) return "( can only begin a command";
      if (++depth > MAX_NESTING) return "parentheses can be at most 8 deep";
      after_bar = false;
    } else {
      if (!in_stage && (after_bar || token->kind == BAR)) return "| needs a command on each side";
      if (!in_stage && token->kind == AMPERSAND) return "& must follow a command";
      if (token->kind == CLOSE && --depth < 0) return ") has no matching (";
      if (token->kind == END) return depth > 0 ? "( has no matching )" : NULL;
      words = 0;
      in_stage = after_group = token->kind == CLOSE;
      after_bar = token->kind == BAR;
    }
  }
}

const struct token *parse(const char *line) {
  split_into_tokens(line);
  // A command copied from a handout often brings its prompt along.
  const struct token *first = same_text(tokens[0].text, "$") ? tokens + 1 : tokens;
  const char *mistake = find_mistake(first);
  if (mistake == NULL) return first;
  print_error("sh: %s\n", mistake);
  return NULL;
}

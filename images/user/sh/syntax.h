// A line becomes a flat array of tokens, which is checked as a whole before any of it runs.
// There is no tree: a part of a command is just a range of that array.
//
//   list     = pipelines, each ended by ; or &, any of which may be empty before a ;
//   pipeline = stage | stage | ...
//   stage    = words, or ( list ), with redirections: < FILE, > FILE, >> FILE
#pragma once

#include <stdbool.h>

enum { MAX_LINE = 2000, MAX_NESTING = 8 };

enum token_kind { WORD, SEMICOLON, AMPERSAND, BAR, OPEN, CLOSE, FROM_FILE, TO_FILE, APPEND, END };

struct token {
  enum token_kind kind;
  char *text;
};

// Returns tokens that stay good until the next call, or NULL after saying what is wrong.
const struct token *parse(const char *line);

static inline bool is_redirection(const struct token *token) {
  return token->kind == FROM_FILE || token->kind == TO_FILE || token->kind == APPEND;
}

static inline bool ends_list(const struct token *token) {
  return token->kind == CLOSE || token->kind == END;
}

static inline bool ends_pipeline(const struct token *token) {
  return token->kind == SEMICOLON || token->kind == AMPERSAND || ends_list(token);
}

static inline bool ends_stage(const struct token *token) {
  return token->kind == BAR || ends_pipeline(token);
}

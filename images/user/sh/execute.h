#pragma once

#include "user/sh/syntax.h"

// Runs the list that begins at `token`, which parse() must have accepted.
void run_list(const struct token *token);

// Whether the user has pressed Ctrl+\ since this line began.
bool was_stopped(void);

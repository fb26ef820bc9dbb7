#pragma once

#include "user/sh/syntax.h"

// Makes `target` refer to what `descriptor` does, and closes `descriptor`.
// Every descriptor below `target` must be open.
void move_descriptor(int descriptor, int target);

// Applies a redirection token and the name after it. Exits if that fails, so call it in a child.
void redirect(const struct token *token);

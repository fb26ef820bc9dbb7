#pragma once

// Sets `policy` from words such as "quanta=1,2,4". Unknown words are ignored, because a boot loader
// may add its own. A known option with a bad value is a panic.
void options_parse(const char *command_line);

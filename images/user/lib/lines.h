#pragma once

enum line_result { LINE_READ, LINE_TOO_LONG, NO_MORE_LINES };

// Reads one line, without its newline, and not a byte more: the rest of the input may be meant for
// another process. A line that does not fit is read to its end and cut.
enum line_result read_line(int input, char *line, int capacity);

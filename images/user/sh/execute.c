// The shell forks each job itself, with no process in between. So the jobs of one line join the top
// queue in the order in which they were typed, and the timeline shows nothing but them.
#include "user/sh/execute.h"

#include "user/lib/program.h"
#include "user/sh/redirect.h"

enum { NO_PIPE = -1 };

// The processes of the latest pipeline.
static int stage_pids[MAX_PROCESSES];
static int stage_count;

// Another xv6 kernel may boot this disk. It complains of each call that it lacks, so ask only once.
static bool on_our_kernel(void) {
  static enum { UNKNOWN, OURS, ANOTHER } kernel;
  if (kernel == UNKNOWN) kernel = line_was_stopped() < 0 ? ANOTHER : OURS;
  return kernel == OURS;
}

bool was_stopped(void) {
  return on_our_kernel() && line_was_stopped();
}

// Steps over one token, or over a whole group in parentheses.
static const struct token *step_over(const struct token *token) {
  int depth = 0;
  do {
    depth += (token->kind == OPEN) - (token->kind == CLOSE);
    token++;
  } while (depth > 0);
  return token;
}

static bool is_cd(const struct token *stage) {
  return stage->kind == WORD && same_text(stage->text, "cd");
}

static void change_directory(const struct token *stage) {
  const char *path = stage[1].kind == WORD ? stage[1].text : "/";
  if (stage[1].kind == WORD && stage[2].kind == WORD) {
    print_error("usage: cd [DIRECTORY]\n");
  } else if (chdir(path) < 0) {
    print_error("cd: %s: no such directory\n", path);
  }
}

static _Noreturn void become_stage(const struct token *stage) {
  static char *words[MAX_ARGUMENTS + 1];
  int count = 0;
  for (const struct token *token = stage; !ends_stage(token); token = step_over(token)) {
    if (is_redirection(token)) {
      redirect(token++);
    } else if (token->kind == WORD) {
      words[count++] = token->text;
    }
  }
  words[count] = NULL;

  if (stage->kind == OPEN) {
    run_list(stage + 1);
  } else if (is_cd(stage)) {
    change_directory(stage);
  } else if (count > 0) {
    become(words);
  }
  exit();
}

// Starts a process that reads from `*input`, and leaves there what the next stage will read from.
static bool start_stage(const struct token *stage, int *input, bool feeds_pipe) {
  int ends[2] = {NO_PIPE, NO_PIPE};
  bool has_room = stage_count < MAX_PROCESSES && (!feeds_pipe || pipe(ends) == 0);
  int pid = has_room ? fork() : -1;
  if (pid == 0) {
    if (*input != NO_PIPE) move_descriptor(*input, STANDARD_INPUT);
    if (feeds_pipe) move_descriptor(ends[1], STANDARD_OUTPUT);
    close(ends[0]);
    become_stage(stage);
  }
  if (pid > 0) stage_pids[stage_count++] = pid;
  close(*input);
  close(ends[1]);
  *input = ends[0];
  return pid > 0;
}

static bool start_pipeline(const struct token *token) {
  int input = NO_PIPE;
  bool started;
  stage_count = 0;
  do {
    const struct token *stage = token;
    while (!ends_stage(token)) token = step_over(token);
    started = start_stage(stage, &input, token->kind == BAR);
  } while (started && (token++)->kind == BAR);
  close(input);
  return started;
}

// Background jobs that end meanwhile are collected too.
static void wait_for_pipeline(void) {
  for (int running = stage_count; running > 0;) {
    int ended = wait();
    if (ended < 0) return;
    for (int index = 0; index < stage_count; index++) running -= stage_pids[index] == ended;
  }
}

// False if the rest of the line should be given up.
static bool run_pipeline(const struct token *first, const struct token *end) {
  bool in_background = end->kind == AMPERSAND, only_words = true;
  for (const struct token *token = first; token < end; token++) only_words &= token->kind == WORD;
  if (is_cd(first) && only_words && !in_background) {
    change_directory(first);
    return true;
  }

  // A background job that has ended holds its slot in the process table until it is collected.
  while (on_our_kernel() && try_wait() > 0) continue;
  bool started = start_pipeline(first);
  if (!started) print_error("sh: cannot start another process: too many, or out of memory\n");
  if (!in_background) wait_for_pipeline();
  return started;
}

void run_list(const struct token *token) {
  for (; !was_stopped(); token++) {
    const struct token *first = token;
    while (!ends_pipeline(token)) token = step_over(token);
    if (first != token && !run_pipeline(first, token)) return;
    if (ends_list(token)) return;
  }
}

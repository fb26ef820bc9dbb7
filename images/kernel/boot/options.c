#include "kernel/boot/options.h"

#include "common/text.h"
#include "kernel/console/print.h"
#include "kernel/sched/policy.h"

enum { MAX_PERIOD = 100000, MAX_TICK_MS = 10000, MAX_COUNT = 1000 };

struct policy policy = {
    .tick_ms = 100,
    .levels = 6,
    .quanta = {1, 2, 3, 4, 5, 6},
    .names = {"Q1", "Q2", "Q3", "Q4", "Q5", "Q6", "Q7", "Q8"},
    .boost_period = 12,
    .boost_order = HIGHEST_FIRST,
    .promote_times = UINT32_MAX,
};

static int names_given;

// Cuts the next piece off `*rest`, which becomes NULL after the last one.
static char *split(char **rest, char separator) {
  char *piece = *rest, *end = piece;
  while (*end != '\0' && *end != separator) end++;
  *rest = *end == '\0' ? NULL : end + 1;
  *end = '\0';
  return piece;
}

static uint32_t number(const char *option, const char *text, uint32_t least, uint32_t most) {
  uint32_t value;
  if (parse_count(text, &value) && value >= least && value <= most) return value;
  panic("The boot option %s takes whole numbers from %u to %u, not \"%s\".", option, least, most,
        text);
}

// Returns the position of `text` in `choices`, which reads like "keep|fresh".
static int choice(const char *option, const char *text, const char *choices) {
  char copy[32], *rest = copy;
  copy_text(copy, choices, sizeof copy);
  for (int position = 0; rest != NULL; position++) {
    if (same_text(split(&rest, '|'), text)) return position;
  }
  panic("The boot option %s takes %s, not \"%s\".", option, choices, text);
}

static bool is_queue_name(const char *name) {
  for (const char *at = name; *at != '\0'; at++) {
    bool letter = (*at >= 'a' && *at <= 'z') || (*at >= 'A' && *at <= 'Z');
    if (!letter && !text_contains("0123456789_-", *at)) return false;
  }
  return *name != '\0' && text_length(name) < QUEUE_NAME_SIZE;
}

static void set_quanta(char *list) {
  for (policy.levels = 0; list != NULL; policy.levels++) {
    if (policy.levels == MAX_LEVELS) panic("The boot option quanta takes at most 8 queues.");
    policy.quanta[policy.levels] = number("quanta", split(&list, ','), 1, MAX_PERIOD);
  }
}

static void set_names(char *list) {
  for (names_given = 0; list != NULL; names_given++) {
    const char *name = split(&list, ',');
    if (names_given == MAX_LEVELS || !is_queue_name(name)) {
      panic("The boot option names takes at most 8 names of 1 to 12 letters, digits, _ or -.");
    }
    copy_text(policy.names[names_given], name, QUEUE_NAME_SIZE);
  }
}

static void set_option(const char *key, char *value) {
  if (same_text(key, "quanta")) set_quanta(value);
  if (same_text(key, "names")) set_names(value);
  if (same_text(key, "tickms")) policy.tick_ms = number(key, value, 1, MAX_TICK_MS);
  if (same_text(key, "boost")) policy.boost_period = number(key, value, 0, MAX_PERIOD);
  if (same_text(key, "promoteafter")) policy.promote_after = number(key, value, 1, MAX_COUNT);
  if (same_text(key, "promotetimes")) policy.promote_times = number(key, value, 1, MAX_COUNT);
  if (same_text(key, "preempt")) policy.preempt = choice(key, value, "0|1");
  if (same_text(key, "wake")) policy.fresh_quantum_on_wake = choice(key, value, "keep|fresh");
  if (same_text(key, "order")) {
    policy.boost_order = choice(key, value, "highest-first|lowest-first|pid");
  }
}

void options_parse(const char *command_line) {
  char copy[4096], *rest = copy;
  if (text_length(command_line) >= sizeof copy) panic("The boot command line is too long.");
  copy_text(copy, command_line, sizeof copy);

  while (rest != NULL) {
    char *value = split(&rest, ' ');
    const char *key = split(&value, '=');
    if (value != NULL) set_option(key, value);
  }
  if (policy.levels == 1) policy.promote_after = 0; // there is nowhere to go up to
  if (names_given != 0 && names_given != policy.levels) {
    panic("The boot options give %d names for %d queues.", names_given, policy.levels);
  }
}

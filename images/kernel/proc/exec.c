#include "kernel/proc/exec.h"

#include "common/text.h"
#include "kernel/console/print.h"
#include "kernel/fs/inode.h"
#include "kernel/fs/path.h"
#include "kernel/memory/pages.h"
#include "kernel/proc/elf.h"

// The bottom of a new stack: what main(argc, argv) would find if it had been called.
struct main_call {
  uint32_t return_address, argc, argv;
  uint32_t pointers[];
};

enum { NOWHERE_TO_RETURN = -1, STACK_ALIGNMENT = 16 };

// Fills the page at `base` from its top: the strings, and below them a struct main_call.
// Returns the stack pointer, or 0 if it does not all fit.
static uint32_t build_stack(struct space *space, uint32_t base, const char *const *arguments,
                            int count) {
  uint32_t text_size = 0;
  for (int index = 0; index < count; index++) {
    text_size += text_length(arguments[index]) + 1;
  }
  uint32_t call_size = sizeof(struct main_call) + (count + 1) * sizeof(uint32_t);
  if (text_size + call_size + STACK_ALIGNMENT > PAGE_SIZE) return 0;

  uint32_t text = base + PAGE_SIZE - text_size;
  // Compilers expect the arguments of a call to be aligned, and the return address is below them.
  uint32_t stack = (text - call_size + 4) / STACK_ALIGNMENT * STACK_ALIGNMENT - 4;

  struct main_call *call = space_locate(space, stack);
  *call = (struct main_call){NOWHERE_TO_RETURN, count, stack + sizeof *call};
  for (int index = 0; index < count; index++) {
    uint32_t size = text_length(arguments[index]) + 1;
    memcpy(space_locate(space, text), arguments[index], size);
    call->pointers[index] = text;
    text += size;
  }
  return stack;
}

// The name goes into lines on the console and the event port, so it is kept printable.
static void name_after(struct proc *process, const char *path) {
  const char *last_part = path;
  for (; *path != '\0'; path++) {
    if (path[0] == '/' && path[1] != '/' && path[1] != '\0') last_part = path + 1;
  }
  copy_text(process->name, last_part, sizeof process->name);
  for (char *at = process->name; *at != '\0'; at++) {
    if (*at < ' ' || *at > '~') *at = '?';
  }
}

bool load_program(struct proc *process, const char *path, const char *const *arguments, int count) {
  struct program program;
  uint32_t inode = path_find(process->directory, path);
  if (inode == NO_INODE || !elf_inspect(inode, &program)) return false;

  struct space space;
  uint32_t guard_page = round_up_to_page(program.end), stack_page = guard_page + PAGE_SIZE;
  if (!space_create(&space, stack_page + PAGE_SIZE)) return false;
  uint32_t stack = build_stack(&space, stack_page, arguments, count);
  if (stack == 0) {
    space_destroy(&space);
    return false;
  }
  space_remove_page(&space, guard_page);
  elf_load(&program, &space);

  // `path` and `arguments` point into the old space, so that goes last.
  name_after(process, path);
  trap_frame_reset(process->frame, program.entry, stack);
  space_activate(&space);
  space_destroy(&process->space);
  process->space = space;
  return true;
}

void require_program(const char *path) {
  struct program program;
  uint32_t inode = path_find(ROOT_INODE, path);
  if (inode == NO_INODE) panic("The disk has no %s program, so the system cannot start.", path);
  if (!elf_inspect(inode, &program)) panic("The disk is damaged: %s is not a program.", path);
}

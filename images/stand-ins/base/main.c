#include "kernel/boot/multiboot.h"
#include "kernel/console/print.h"
#include "kernel/console/serial.h"
#include "kernel/cpu/apic.h"
#include "kernel/cpu/segments.h"
#include "kernel/fs/volume.h"
#include "kernel/memory/pages.h"
#include "kernel/proc/lifecycle.h"

_Noreturn void kernel_main(uint32_t boot_information) {
  segments_init();
  space_init();
  apic_init();
  serial_init();
  cprintf("stand-in kernel\n");
  pages_init(multiboot_memory_end(boot_information));
  volume_mount();
  start_init_process();

  // As late as in xv6, so that a fault while the first process is queued is a triple fault.
  trap_init();
  apic_start_timer();
  scheduler();
}

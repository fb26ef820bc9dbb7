// Every address space looks like this:
//
//   0            the program, a guard page, one page of stack, then the heap
//   KERNEL_BASE  all of physical memory, for the kernel only
//   DEVICE_BASE  the interrupt controllers, for the kernel only
#pragma once

#define KERNEL_BASE 0x80000000
#define DEVICE_BASE 0xFEC00000
#define KERNEL_LOAD 0x100000 // physical
#define MAX_MEMORY 0x20000000

#define PAGE_SIZE 4096
#define LARGE_PAGE_SIZE 0x400000

#define PAGE_PRESENT 0x001
#define PAGE_WRITABLE 0x002
#define PAGE_USER 0x004
#define PAGE_UNCACHED 0x010
#define PAGE_LARGE 0x080
#define PAGE_GLOBAL 0x100

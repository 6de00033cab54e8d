#define CAPACITY 5
#ifndef VERBOSE
#define VERBOSE 0
#endif

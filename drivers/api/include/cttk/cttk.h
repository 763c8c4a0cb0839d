/* Reads a cttk solution at any points. It makes no MPI call and uses no Kokkos, so any code can link it. */
#ifndef CTTK_CTTK_H
#define CTTK_CTTK_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a call returns. The numbers are the program's exit statuses. */
enum { CTTK_OK = 0, CTTK_FAILED = 1, CTTK_BAD_INPUT = 2, CTTK_NO_SOLUTION = 3 };

typedef struct cttk_solution cttk_solution;

/* Opens a converged solution.h5. On failure *solution is null. */
int cttk_open(const char* path, cttk_solution** solution);

/* Does nothing with a null pointer. */
void cttk_close(cttk_solution* solution);

/* The columns are those of `cttk sample` after x, y and z. A name lasts until cttk_close, and is null past
 * the last column. The index of an unknown name is -1. */
int cttk_column_count(const cttk_solution* solution);
const char* cttk_column_name(const cttk_solution* solution, int column);
int cttk_column_index(const cttk_solution* solution, const char* name);

/* The G of the run, or 0 for a null pointer. */
double cttk_newton_constant(const cttk_solution* solution);

/* points[3 * n + axis] is point n, and values[n * cttk_column_count(solution) + c] receives its column c.
 * Any number of threads may call this at once. A point beyond an open face is CTTK_BAD_INPUT. */
int cttk_evaluate(const cttk_solution* solution, size_t count, const double* points, double* values);

/* Finds the apparent horizons. *json receives an object with the list of `cttk horizons` under "horizons",
 * and its "warnings"; `surfaces` is that command's flag. The text lasts until this thread calls this again.
 */
int cttk_horizons(const cttk_solution* solution, int surfaces, const char** json);

/* Why this thread's last call failed. It lasts until the thread's next failure. */
const char* cttk_error(void);

#ifdef __cplusplus
}
#endif

#endif

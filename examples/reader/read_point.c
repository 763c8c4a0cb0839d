/* Prints a solution at one point.  cc read_point.c $(pkg-config --cflags --libs cttk) */
#include <cttk/cttk.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char** argv) {
  if (argc != 5) {
    fprintf(stderr, "usage: %s SOLUTION.h5 X Y Z\n", argv[0]);
    return CTTK_BAD_INPUT;
  }
  const double point[3] = {strtod(argv[2], NULL), strtod(argv[3], NULL), strtod(argv[4], NULL)};

  cttk_solution* solution = NULL;
  int status = cttk_open(argv[1], &solution);
  if (status == CTTK_OK) {
    const int columns = cttk_column_count(solution);
    double values[columns];
    status = cttk_evaluate(solution, 1, point, values);
    for (int c = 0; c < columns && status == CTTK_OK; ++c) {
      printf("%s = %.17g\n", cttk_column_name(solution, c), values[c]);
    }
  }
  if (status != CTTK_OK) fprintf(stderr, "%s\n", cttk_error());
  cttk_close(solution);
  return status;
}

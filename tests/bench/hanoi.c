#include <stdio.h>
static int readint(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }

static int hanoi(int n, int source, int target, int spare, int * pegs) {
  int moves = 0;
  if (n == 0) {
    return 0;
  }
  moves = hanoi(n - 1, source, spare, target, pegs);
  pegs[source] = pegs[source] - 1;
  pegs[target] = pegs[target] + 1;
  return moves + 1 + hanoi(n - 1, spare, target, source, pegs);
}

int main(void) {
  static int pegs[3];
  int n = 0;
  int moves = 0;
  n = readint();
  pegs[0] = n;
  pegs[1] = 0;
  pegs[2] = 0;
  moves = hanoi(n, 0, 2, 1, pegs);
  printf("%d\n", moves + pegs[2]);
  return 0;
}

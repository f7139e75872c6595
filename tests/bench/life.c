#include <stdio.h>
static int readint(void) { int n = 0; return scanf("%d", &n) == 1 ? n : 0; }

static int neighbours(int * grid, int n, int y, int x) {
  int dy = 0;
  int dx = 0;
  int count = 0;
  for (dy = -1; dy < 2; dy += 1) {
    for (dx = -1; dx < 2; dx += 1) {
      if (dy != 0 || dx != 0) {
        count = count + grid[(y + dy + n) % n * n + (x + dx + n) % n];
      }
    }
  }
  return count;
}

static void step(int * grid, int * fresh, int n) {
  int y = 0;
  int x = 0;
  int count = 0;
  int i = 0;
  for (y = 0; y < n; y += 1) {
    for (x = 0; x < n; x += 1) {
      count = neighbours(grid, n, y, x);
      if (count == 3 || (count == 2 && grid[y * n + x] == 1)) {
        fresh[y * n + x] = 1;
      }
      else {
        fresh[y * n + x] = 0;
      }
    }
  }
  for (i = 0; i < n * n; i += 1) {
    grid[i] = fresh[i];
  }
}

int main(void) {
  static int grid[10000];
  static int fresh[10000];
  int rounds = 0;
  int n = 0;
  int i = 0;
  int seed = 0;
  int r = 0;
  int total = 0;
  rounds = readint();
  n = 30 + rounds / 100;
  for (i = 0; i < n * n; i += 1) {
    seed = (seed * 1103 + 12345) % 1000003;
    grid[i] = seed / 7 % 2;
  }
  for (r = 0; r < rounds; r += 1) {
    step(grid, fresh, n);
    total = total + grid[r % (n * n)];
  }
  for (i = 0; i < n * n; i += 1) {
    total = total + grid[i];
  }
  printf("%d\n", total);
  return 0;
}
